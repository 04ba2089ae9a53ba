package statement

import (
	"slices"
	"strings"
)

// Refs are nodes to write to, in parallel lists.
//
// The server reuses the id of a deleted node within seconds. So a write also tests that the node
// has a selected label, and that it still has its key.
//
// Without a key, a node passes if it still has its caption, or is still linked to its
// neighbour. If the neighbour is gone, the node passes when its caption is unchanged, even if
// that caption is empty.
type Refs struct {
	IDs  []int64
	Keys []string
	// Neighbours has the id of one neighbour of each node, or a negative number.
	Neighbours []int64
	// Captions is nil if the captions are not known.
	Captions []string
}

// seek returns clauses that bind a variable to the node at position i of the refs, if that node
// passes the tests. It adds the refs to the parameters p. The bound variables stay in scope.
func (s Subgraph) seek(p params, nodes Refs, variable string, bound ...string) string {
	p["labels"] = s.Labels
	p[variable+"Ids"] = nodes.IDs
	hasID := "id(" + variable + ") = $" + variable + "Ids[i]"
	hasLabel := when(len(s.Labels) > 0, guardLabel(variable))
	find := "MATCH (" + variable + ")" + Where(hasID, hasLabel)

	if s.Key != "" {
		p[variable+"Keys"] = nodes.Keys
		key := asText(propertyOf(variable, s.Key))
		return find + " AND " + key + " = $" + variable + "Keys[i]"
	}

	oldCaption := "$" + variable + "Captions[i]"
	sameCaption := "true"
	if nodes.Captions != nil {
		p[variable+"Captions"] = nodes.Captions
		sameCaption = "coalesce(" + s.Caption(variable) + ", '') = " + oldCaption
	}
	if len(s.Rels) == 0 {
		return find + " AND " + sameCaption
	}

	p[variable+"Neighbours"] = nodes.Neighbours
	neighbour := variable + "Neighbour"
	inScope := slices.Concat(bound, []string{"i", variable, neighbour})
	stillLinked := Exists("(" + variable + ")-[:" + s.Types() + "]-(" + neighbour + ")")
	return Lines(
		find,
		"OPTIONAL MATCH ("+neighbour+") WHERE id("+neighbour+") = $"+variable+"Neighbours[i]",
		"WITH "+strings.Join(inScope, ", "),
		"WHERE CASE WHEN "+neighbour+" IS NULL THEN "+sameCaption,
		when(nodes.Captions != nil, "  WHEN "+oldCaption+" <> '' AND "+sameCaption+" THEN true"),
		"  ELSE "+stillLinked+" END",
	)
}

// The columns of a write that returns the rows that it found.
const (
	FoundCount     = iota // how many rows were found
	FoundPositions        // the positions of those rows in the statement's lists
)

// returnFound ends a write with the columns [FoundCount] and [FoundPositions].
const returnFound = "RETURN count(*), collect(i)"

// Find writes nothing. It returns the rows that a write to the nodes would find.
func (s Subgraph) Find(nodes Refs) Statement {
	p := params{}
	text := Lines(
		eachPosition("nIds"),
		s.seek(p, nodes, "n"),
		returnFound,
	)
	return Statement{Text: text, Params: p}
}
