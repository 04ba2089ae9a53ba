package statement

import "strconv"

// Lookup finds nodes by what people call them.
type Lookup struct {
	Subgraph
	// Mark is a property that a sync has put on each node of its graph. If it is empty, every node
	// of the selected labels counts as one of that graph.
	Mark string
}

// The columns of the statements of a [Lookup], which return a record for each node.
const (
	LookupName    = iota // the node's key, or else its id
	LookupCaption        // null if the node has none
	LookupSynced         // whether the node was in the graph at the last sync
)

// ByName finds the nodes whose name is the text, or the integer that the text spells.
func (l Lookup) ByName(text string) Statement {
	names := []any{text}
	number, err := strconv.ParseInt(text, 10, 64)
	if err == nil && strconv.FormatInt(number, 10) == text {
		names = append(names, number)
	}
	if l.Key == "" {
		names = names[1:] // an id is never text
	}
	return Statement{
		Text:   Lines("UNWIND $names AS wanted", l.nodes(l.name()+" = wanted")),
		Params: params{"names": names},
	}
}

// ByCaption finds the nodes whose caption is the text. The subgraph must have captions.
func (l Lookup) ByCaption(text string) Statement {
	return Statement{Text: l.nodes(l.Caption("n") + " = $caption"), Params: params{"caption": text}}
}

// All lists the nodes of the last sync.
func (l Lookup) All() Statement {
	return Statement{Text: l.nodes(l.wasSynced())}
}

func (l Lookup) nodes(predicate string) string {
	caption := l.Caption("n")
	if caption == "" {
		caption = "null"
	}
	return Lines(
		"MATCH (n)"+Where(HasLabel("n", l.Labels), predicate),
		"RETURN "+l.name()+" AS name, "+caption+" AS caption, "+l.wasSynced()+" AS synced",
	)
}

func (l Lookup) name() string {
	if l.Key == "" {
		return "id(n)"
	}
	return propertyOf("n", l.Key)
}

func (l Lookup) wasSynced() string {
	if l.Mark == "" {
		return "true"
	}
	return propertyOf("n", l.Mark) + " IS NOT NULL"
}
