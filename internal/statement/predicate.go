package statement

import "ghsync/internal/userquery"

// A pattern in a user's predicate, such as EXISTS { (n)-[:AT]->(a) }, takes over any variable a
// that is in scope. So wherever a predicate stands, our variables get names that it does not use.

// endVariable returns the variable for one end of the relationship r, beside a predicate on r.
// The usual variable is n for the start, and m for the end. A predicate that uses that variable
// without introducing it means that end, and gets it.
func endVariable(usual, predicate string) string {
	if userquery.Borrows(predicate, usual) {
		return usual
	}
	return userquery.Fresh(usual, predicate)
}
