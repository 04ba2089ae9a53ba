package statement

import "ghsync/internal/userquery"

// A pattern in a user's predicate, such as EXISTS { (n)-[:AT]->(a) }, takes over any variable a
// that is in scope. So wherever a predicate stands, our variables get names that it does not use.

// LinkVariables name the ends of the relationship r in a statement that holds predicates on r.
type LinkVariables struct {
	Start, End string
}

// LinkVariablesFor returns names that are apart from the predicates' own. A predicate that uses
// n or m without binding it means the start or the end of r, and gets that.
func LinkVariablesFor(predicates ...string) LinkVariables {
	choose := func(usual string) string {
		for _, predicate := range predicates {
			if userquery.Borrows(predicate, usual) {
				return usual
			}
		}
		return userquery.Fresh(usual, predicates...)
	}
	return LinkVariables{Start: choose("n"), End: choose("m")}
}
