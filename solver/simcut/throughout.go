package simcut

import (
	"context"
	"slices"

	"ghsync/solver/graph"
)

// ConnectedThroughout returns the largest sets of two or more nodes that are connected in every
// window, the largest first. Each window of such a set has a cactus, as [MostSimilar] requires.
//
// It splits the nodes by the components of a window, and repeats that on each part until no
// window splits a part. It fails on an invalid window, and when ctx ends.
func ConnectedThroughout(ctx context.Context, whole graph.Subfamily) ([]graph.Subfamily, error) {
	var done []graph.Subfamily
	open, _ := whole.ConnectedParts()
	for len(open) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		part := open[len(open)-1]
		open = open[:len(open)-1]
		if len(part.Windows) < len(whole.Windows) {
			continue // the part has no edge at all in some window
		}

		component, count, err := firstDisconnected(part.Family)
		if err != nil {
			return nil, err
		}
		if count == 1 {
			done = append(done, part)
		} else {
			open = append(open, part.Parts(component, count)...)
		}
	}
	slices.SortStableFunc(done, func(a, b graph.Subfamily) int { return len(b.Nodes) - len(a.Nodes) })
	return done, nil
}

// firstDisconnected returns the components of the first window that has several.
// If every window is connected, the count is 1.
func firstDisconnected(f graph.Family) (component []int32, count int, err error) {
	for window := range f.Windows {
		g, err := f.WindowGraph(window)
		if err != nil {
			return nil, 0, err
		}
		component, count = g.Components()
		if count > 1 {
			return component, count, nil
		}
	}
	return nil, 1, nil
}
