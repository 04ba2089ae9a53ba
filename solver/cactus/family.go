package cactus

import (
	"context"
	"errors"
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// OfWindows returns the cactus of each window, or nil for one that is disconnected.
//
// A window that differs little from the one before is reached by editing a [Dynamic]
// cactus, and any other is built alone. The published method starts each window from
// the union of all, by deletions alone; but those are the costly edits, and more of them.
func OfWindows(ctx context.Context, f graph.Family) ([]*Cactus, error) {
	n, windows := f.Sum.NumNodes(), f.AllWindows()
	cacti := make([]*Cactus, len(windows))
	var d *Dynamic
	for t, w := range windows {
		var edits []graph.Edge
		few := t > 0 && cacti[t-1] != nil
		if few {
			edits, few = difference(windows[t-1].Edges, w.Edges)
		}
		var err error
		if !few {
			d = nil
			cacti[t], err = build(ctx, shrink.New(n, w.Edges))
		} else {
			if d == nil {
				d = &Dynamic{graph: newMutable(n, windows[t-1].Edges)}
				d.adopt(cacti[t-1])
			}
			cacti[t], err = d.after(ctx, edits)
		}
		if err != nil && !errors.Is(err, ErrDisconnected) {
			return nil, err
		}
	}
	return cacti, nil
}

func (d *Dynamic) after(ctx context.Context, edits []graph.Edge) (*Cactus, error) {
	for _, e := range edits {
		if err := d.SetWeight(ctx, e.U, e.V, e.Weight); err != nil {
			return nil, err
		}
	}
	return d.Cactus(ctx)
}

// difference returns the new weights that turn one sorted list of edges into another,
// the lighter ones first, or false if making them would cost about as much as a build.
func difference(from, to []graph.Edge) (edits []graph.Edge, few bool) {
	const edgesPerEdit = 200
	var heavier []graph.Edge
	for limit := 8 + len(to)/edgesPerEdit; len(from)+len(to) > 0; {
		old, now := pairOf(from), pairOf(to)
		switch {
		case len(edits)+len(heavier) > limit:
			return nil, false
		case old < now:
			edits = append(edits, graph.Edge{U: from[0].U, V: from[0].V})
		case old > now || from[0].Weight < to[0].Weight:
			heavier = append(heavier, to[0])
		case from[0].Weight > to[0].Weight:
			edits = append(edits, to[0])
		}
		if old <= now {
			from = from[1:]
		}
		if old >= now {
			to = to[1:]
		}
	}
	return append(edits, heavier...), true
}

// pairOf orders the first edge of a list, and puts an empty list last.
func pairOf(edges []graph.Edge) int64 {
	if len(edges) == 0 {
		return math.MaxInt64
	}
	return int64(edges[0].U)<<32 | int64(edges[0].V)
}
