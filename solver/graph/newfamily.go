package graph

import (
	"fmt"
	"slices"
)

// NewFamily builds the family with one node per name and the given windows, whose edges may
// be in any order. Within a window parallel edges add up, and self-loops are dropped. The
// Scale is 1, and may be set afterwards.
//
// It fails like [New]. It keeps no argument and takes linear time.
func NewFamily(names []string, windows []Window) (Family, error) {
	f := Family{Windows: slices.Clone(windows)}
	var all []Edge
	for t, w := range windows {
		if _, err := validate(len(names), w.Edges); err != nil {
			return Family{}, fmt.Errorf("window %d: %w", t, err)
		}
		f.Windows[t].Edges = Merge(len(names), slices.Clone(w.Edges), Sum)
		all = append(all, f.Windows[t].Edges...)
	}
	var err error
	f.Sum, err = New(names, all)
	if err != nil {
		return Family{}, err
	}
	return f, nil
}
