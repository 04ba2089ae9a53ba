package job

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/internal/userquery"
	"ghsync/writeback"
)

// Source says which graph to read. As JSON it is stored with the job.
type Source struct {
	// Input is a file, or - for standard input. If it is empty the database is read.
	Input string `json:"input,omitempty"`
	cypher.Selection
	connector.Rules
	connector.Dialect
}

// SourceOf returns the source that a job last read, which is empty if its record is damaged.
func SourceOf(job writeback.Job) (s Source) {
	if json.Unmarshal(job.Selection, &s) != nil {
		return Source{}
	}
	return s
}

// sameGraph reports whether two sources choose the same graph, at whatever time and
// however they name its nodes.
func (s Source) sameGraph(other Source) bool {
	other.Key, other.Display = s.Key, s.Display
	return s.Flags() == other.Flags()
}

// Amended returns the source with the fields that are set in another, which has no labels or types.
func (s Source) Amended(by Source) Source {
	by.Labels, by.Rels = s.Labels, s.Rels
	text, _ := json.Marshal(by) // which holds only text and numbers, and leaves out the empty ones
	_ = json.Unmarshal(text, &s)
	return s
}

var shellWord = regexp.MustCompile(`^[\w./:@+-]+$`)

// Flags returns the command line that chooses the source, on one line.
func (s Source) Flags() string {
	s.AsOf = 0
	var fields map[string]json.RawMessage
	text, _ := json.Marshal(s) // as in Amended
	_ = json.Unmarshal(text, &fields)
	first := []string{"input", "labels", "rels", "query"}
	var words []string
	for _, name := range slices.Concat(first, slices.DeleteFunc(slices.Sorted(maps.Keys(fields)), func(name string) bool { return slices.Contains(first, name) })) {
		flag := "--" + strings.ReplaceAll(cmp.Or(map[string]string{"labels": "label", "rels": "rel"}[name], name), "_", "-")
		values := make([]string, 1)
		if field := fields[name]; field == nil {
			continue
		} else if json.Unmarshal(field, &values[0]) != nil && json.Unmarshal(field, &values) != nil {
			values = []string{string(field)}
		}
		for _, value := range values {
			if !shellWord.MatchString(value) && value != "" {
				value = "'" + strings.ReplaceAll(strings.Join(strings.Fields(value), " "), "'", `'\''`) + "'"
			}
			if value != "" {
				words = append(words, flag, value)
			}
		}
	}
	return strings.Join(words, " ")
}

// Title names the graph in a few words.
func (s Source) Title() string {
	switch {
	case s.Input == "-":
		return "Standard input"
	case s.Input != "":
		return filepath.Base(s.Input)
	case s.Query != "":
		return cmp.Or(strings.Join(userquery.Kinds(s.Query), " · "), "A query")
	}
	return strings.Join(s.Labels, ", ") + " · " + strings.Join(s.Rels, ", ")
}

// checkInput refuses a query that could read a job's tree, which has relationships of the
// type unless that is empty. Each sync would then change the graph of the next.
func (s Source) checkInput(treeRel, job string) error {
	if s.Query == "" || treeRel == "" {
		return nil
	}
	how := userquery.Reach(s.Query, treeRel)
	if how == "" {
		return nil
	}
	return fault.Mark(fault.ErrInput, fmt.Errorf("--query %s, so it could read the %s relationships of job %q, which are ghsync's own and never input: "+
		"name the types that you mean, as in -[:KNOWS]-, or leave that one out, as in -[:!%[2]s]-, or store trees with --tree-as properties, after clean if there is one", how, treeRel, job))
}
