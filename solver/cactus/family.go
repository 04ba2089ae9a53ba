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
// Where windows differ little it builds one cactus, for the graph that has each pair's
// largest weight, and reaches each window from that by lightening edges, which never
// calls for a new build. Windows that differ more are built alone.
func OfWindows(ctx context.Context, f graph.Family) ([]*Cactus, error) {
	n, windows := f.Sum.NumNodes(), f.AllWindows()
	union, cacti := windows[0].Edges, make([]*Cactus, len(windows))
	shared := len(windows) > 1
	for t := 1; shared && t < len(windows); t++ {
		union = heavierOf(union, windows[t].Edges)
		shared = len(union)-len(windows[t].Edges) <= worthEditing(union)
	}
	var d *Dynamic
	for t, w := range windows {
		var edits []edit
		if shared {
			edits = lighterThan(w.Edges, union)
		}
		var err error
		if shared && len(edits) <= worthEditing(union) {
			if d == nil {
				d = &Dynamic{graph: newMutable(n, union)}
			}
			cacti[t], err = d.visit(ctx, edits)
		} else {
			cacti[t], err = build(ctx, shrink.New(n, w.Edges))
		}
		if err != nil && !errors.Is(err, ErrDisconnected) {
			return nil, err
		}
	}
	return cacti, nil
}

// worthEditing is about the number of edits that cost as much as a build.
func worthEditing(edges []graph.Edge) int { return 8 + int(math.Sqrt(float64(len(edges)))) }

// edit lightens an edge to a weight.
type edit struct {
	graph.Edge
	to int64
}

// visit returns the cactus after the edits, and takes them back.
func (d *Dynamic) visit(ctx context.Context, edits []edit) (*Cactus, error) {
	base, err := d.Cactus(ctx)
	if err != nil {
		return nil, err
	}
	defer func() {
		for _, e := range edits {
			d.graph.set(e.U, e.V, e.Weight)
		}
		d.cactus = base
	}()
	for _, e := range edits {
		if err := d.SetWeight(ctx, e.U, e.V, e.to); err != nil {
			return nil, err
		}
	}
	return d.Cactus(ctx)
}

func pairKey(e graph.Edge) int64 { return int64(e.U)<<32 | int64(e.V) }

// heavierOf merges two sorted lists of edges, and keeps the larger weight of each pair.
func heavierOf(a, b []graph.Edge) []graph.Edge {
	union := make([]graph.Edge, 0, max(len(a), len(b))+32)
	for len(a) > 0 && len(b) > 0 {
		switch e := a[0]; {
		case pairKey(e) < pairKey(b[0]):
			union, a = append(union, e), a[1:]
		case pairKey(e) > pairKey(b[0]):
			union, b = append(union, b[0]), b[1:]
		default:
			e.Weight = max(e.Weight, b[0].Weight)
			union, a, b = append(union, e), a[1:], b[1:]
		}
	}
	return append(append(union, a...), b...)
}

// lighterThan returns the edits that turn a union into one of its windows.
func lighterThan(window, union []graph.Edge) (edits []edit) {
	for _, e := range union {
		var weight int64
		if len(window) > 0 && pairKey(window[0]) == pairKey(e) {
			weight, window = window[0].Weight, window[1:]
		}
		if weight < e.Weight {
			edits = append(edits, edit{e, weight})
		}
	}
	return edits
}
