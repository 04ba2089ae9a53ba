package cypher

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/internal/statement"
)

// Selection chooses a subgraph of a database.
type Selection struct {
	// Labels and Rels choose the nodes that have any of the labels, and the
	// relationships of any of the types between them.
	Labels []string `json:"labels"`
	Rels   []string `json:"rels"`
	// NodeWhere and RelWhere are optional predicates on n and on r.
	NodeWhere string `json:"node_where,omitempty"`
	RelWhere  string `json:"rel_where,omitempty"`
	// Key is the optional property that names a node; Weight and Time are optional
	// properties of a relationship, or columns of Query.
	Key    string `json:"key,omitempty"`
	Weight string `json:"weight,omitempty"`
	Time   string `json:"time,omitempty"`
	// Query may stand in for Rels. It returns a row per link, with the nodes source and
	// target, and optionally weight, time and type. Labels then add nodes without a link.
	Query string `json:"query,omitempty"`
	// Display lists properties. The first one that a node has is the node's caption.
	// If Display and Key are both empty, the properties are name and title.
	Display []string `json:"display,omitempty"`
}

// Check refuses a selection that chooses no links, or has an unusable name.
func (s Selection) Check() error {
	switch {
	case s.Query == "" && (len(s.Labels) == 0 || len(s.Rels) == 0):
		return errors.New("choose a graph with --label and --rel, or with --query, or a file with --input")
	case s.Query != "" && (len(s.Rels) > 0 || s.RelWhere != ""):
		return errors.New("--query chooses the links by itself: put what --rel and --rel-where say into the query")
	case s.Query != "" && s.NodeWhere != "":
		return errors.New("--node-where does not filter the rows of --query: put the predicate into the query")
	}
	return s.checkNames()
}

// checkNames refuses the labels of ghsync's own nodes, and names that cannot be quoted.
func (s Selection) checkNames() error {
	var problems []error
	for _, label := range s.Labels {
		if slices.Contains(statement.OwnLabels, label) {
			return fmt.Errorf("the label %s marks ghsync's own records and cannot be selected", label)
		}
		problems = append(problems, checkName("label", label))
	}
	for _, rel := range s.Rels {
		problems = append(problems, checkName("relationship type", rel))
	}
	for _, property := range []string{s.Key, s.Weight, s.Time} {
		if property != "" {
			problems = append(problems, checkName("property name", property))
		}
	}
	for _, property := range s.Display {
		problems = append(problems, checkName("property name", property))
	}
	return errors.Join(problems...)
}
