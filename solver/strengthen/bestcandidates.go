package strengthen

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/strengthen/internal/cover"
)

// bestCandidates returns up to n candidates that protect much, and a gain that no n candidates exceed.
// The caller gives the most that any n links can gain.
func (t task) bestCandidates(ctx context.Context, b bridgeForest, n int, mostGain int64) ([]Link, int64, error) {
	useful, joinsComponents := t.usefulCandidates(b)
	paths := make([][]int32, len(useful))
	var entries int64
	for i, l := range useful {
		paths[i] = slices.Collect(b.path(b.pieceOf[l.U], b.pieceOf[l.V]))
		entries += int64(len(paths[i]))
		if err := t.checkMemory(entries, bytesPerEntry, "pairs of a candidate and a protected link"); err != nil {
			return nil, 0, err
		}
	}

	chosen, bound := cover.Heaviest(ctx, b.weight, paths, n)
	if ctx.Err() != nil {
		return nil, 0, ctx.Err()
	}
	links := make([]Link, len(chosen))
	for i, column := range chosen {
		links[i] = useful[column]
	}

	// Several candidates can form a route through another component. Such routes are not tried,
	// so then only the caller's limit is proven.
	if joinsComponents && n > 1 {
		return links, mostGain, nil
	}
	return links, min(mostGain, bound), nil
}

// usefulCandidates returns the cheapest candidate for each two pieces of one component, the cheapest first.
// It also reports whether any candidate joins two components.
func (t task) usefulCandidates(b bridgeForest) (useful []Link, joinsComponents bool) {
	byCost := slices.Clone(t.Candidates)
	slices.SortStableFunc(byCost, func(a, b Link) int { return cmp.Compare(a.Cost, b.Cost) })

	isJoined := map[[2]int32]bool{}
	for _, l := range byCost {
		pieces := [2]int32{min(b.pieceOf[l.U], b.pieceOf[l.V]), max(b.pieceOf[l.U], b.pieceOf[l.V])}
		switch {
		case b.component[pieces[0]] != b.component[pieces[1]]:
			joinsComponents = true
		case pieces[0] != pieces[1] && !isJoined[pieces]:
			isJoined[pieces] = true
			useful = append(useful, Link{U: l.U, V: l.V, Cost: l.Cost})
		}
	}
	return useful, joinsComponents
}
