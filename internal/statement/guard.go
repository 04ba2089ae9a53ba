package statement

import "strings"

// Refs are nodes to write to. The server reuses the id of a deleted node within seconds,
// so a write also tests the label, and the key.
//
// Without a key, a node passes if it has the caption that it had, or still has the
// neighbour with a given id. Where that id is negative or the neighbour is gone, it also
// passes if it has no caption and had none. Captions may be nil, if they are not known.
type Refs struct {
	IDs        []int64
	Keys       []string
	Neighbours []int64
	Captions   []string
}

// seek finds the node at position i of the refs, which it adds to the parameters, and
// keeps the variables that are bound before.
func (s Subgraph) seek(p params, nodes Refs, variable string, bound ...string) string {
	p["labels"], p[variable+"Ids"] = s.Labels, nodes.IDs
	find := "MATCH (" + variable + ")" + Where("id("+variable+") = $"+variable+"Ids[i]", when(len(s.Labels) > 0, guardLabel(variable)))
	if s.Key != "" {
		p[variable+"Keys"] = nodes.Keys
		return find + " AND " + asText(variable+"."+Quote(s.Key)) + " = $" + variable + "Keys[i]"
	}
	caption, sameCaption := "$"+variable+"Captions[i]", "true"
	if nodes.Captions != nil {
		p[variable+"Captions"], sameCaption = nodes.Captions, "coalesce("+s.Caption(variable)+", '') = "+caption
	}
	if len(s.Rels) == 0 {
		return find + " AND " + sameCaption
	}
	p[variable+"Neighbours"] = nodes.Neighbours
	other := variable + "Neighbour"
	return Lines(
		find,
		"OPTIONAL MATCH ("+other+") WHERE id("+other+") = $"+variable+"Neighbours[i]",
		"WITH "+strings.Join(append(bound, "i", variable, other), ", "),
		"WHERE CASE WHEN "+other+" IS NULL THEN "+sameCaption,
		when(nodes.Captions != nil, "  WHEN "+caption+" <> '' AND "+sameCaption+" THEN true"),
		"  ELSE "+Exists("("+variable+")-[:"+s.Types()+"]-("+other+")")+" END",
	)
}

// returnFound ends a write with the number of rows that it found, and their positions.
const returnFound = "RETURN count(*), collect(i)"

// Find writes nothing, and returns what a write to the nodes would.
func (s Subgraph) Find(nodes Refs) Statement {
	p := params{}
	return Statement{Lines("UNWIND range(0, size($nIds) - 1) AS i", s.seek(p, nodes, "n"), returnFound), p}
}
