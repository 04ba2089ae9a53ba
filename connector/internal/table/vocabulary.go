package table

import (
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/role"
)

// endWords are the words of which people make the names for a source and a target.
var endWords = strings.Fields(`
	id ids name names node nodes vertex key title label code number num email address account user users
	person people member customer client employee manager actor author character student player team company
	file message item product movie film book paper page url site domain word gene protein drug
	airport station city country caller callee follower followee followed following friend parent child
	head tail left right first second ego alter subject object citing cited buyer seller lender borrower
	payer payee winner loser predecessor successor source target from to src dst tgt sender receiver recipient
	origin destination start end col column var`)

// detailNames are names of columns that say something about an edge or a node, and hold no end.
var detailNames = strings.Fields(`
	score amount cost distance dist length duration freq frequency n total sum rating price quantity year
	label labels`)

func namesDetail(cell string) bool {
	return slices.Contains(detailNames, role.Simplify(cell))
}

// namesColumn reports whether a cell reads like the name of a column of ends:
// user_id, Person A, a.name or id(n).
func namesColumn(cell string) bool {
	words := role.Words(cell)
	var known, unknown int
	for _, word := range words {
		if slices.Contains(endWords, word) {
			known++
		} else if len(word) > 1 {
			unknown++
		}
	}
	if known == 0 {
		return false
	}
	last := words[len(words)-1]
	return unknown == 0 || last == "id" || last == "name"
}

// namesRole reports whether a cell is a usual name of any role.
func namesRole(cell string) bool {
	return role.OfName(withoutVariable(cell)) != role.None
}

// cypherProperty matches a column of a Cypher query, such as r.weight.
var cypherProperty = regexp.MustCompile(`^\w+\.\w+$`)

// withoutVariable returns "weight" for Cypher's "r.weight", and so for all roles but the ends.
func withoutVariable(name string) string {
	_, key, _ := strings.Cut(name, ".")
	if cypherProperty.MatchString(name) && role.OfName(key).IsDetail() {
		return key
	}
	return name
}

// stem is what "user_1" and "user_2", or "a.id" and "b.id", have in common.
func stem(name string) string {
	isLetter := func(word string) bool { return len(word) == 1 }
	words := slices.DeleteFunc(role.Words(name), isLetter)
	return strings.Join(words, "")
}

// isNodeTable is true of the header of a table of nodes, such as Gephi's "Id,Label".
func isNodeTable(header []string) bool {
	if role.FindName(header, "id") == 0 && role.FindName(header, "label") == 1 {
		return true
	}
	hasID := role.FindName(header, "id", "nodeid", "node") != role.Absent
	hasProperty := role.FindName(header, "name", "group", "cluster", "community", "class") != role.Absent
	return len(header) == 2 && hasID && hasProperty
}
