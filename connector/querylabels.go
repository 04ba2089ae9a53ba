package connector

import (
	"cmp"
	"maps"
	"slices"

	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/userquery"
)

// refuseOwnNodes refuses the records that ghsync itself keeps in the database.
func refuseOwnNodes(nodes []nodeRow) error {
	for _, n := range nodes {
		for _, label := range n.labels {
			if slices.Contains(statement.OwnLabels, label) {
				return fault.Inputf("--query returns a %s node, which is ghsync's own and never input: "+
					"give source and target labels", label)
			}
		}
	}
	return nil
}

// coveringLabels returns a few labels such that each node has one of them, or nil if some node
// has no label. The stored result is later looked for under these labels.
//
// It is a greedy set cover: it takes the best label, and goes on with the nodes that lack it.
func coveringLabels(nodes []nodeRow, s statement.Subgraph) []string {
	var uncovered [][]string // the labels of each node that no chosen label covers yet
	for _, n := range nodes {
		if n.labels == nil {
			return nil
		}
		uncovered = append(uncovered, n.labels)
	}

	var chosen []string
	for len(uncovered) > 0 {
		best := bestLabel(uncovered, s)
		chosen = append(chosen, best)
		uncovered = slices.DeleteFunc(uncovered, func(labels []string) bool {
			return slices.Contains(labels, best)
		})
	}
	slices.Sort(chosen)
	return chosen
}

// bestLabel returns the label that the most nodes have. A label that the user names beats
// every other label, and a tie goes to the first in the alphabet.
func bestLabel(nodes [][]string, s statement.Subgraph) string {
	score := map[string]int{}
	for _, labels := range nodes {
		for _, label := range labels {
			score[label]++
		}
	}
	for label := range score {
		if slices.Contains(s.Labels, label) || userquery.Mentions(s.Query, label) {
			score[label] += len(nodes)
		}
	}

	candidates := slices.Sorted(maps.Keys(score))
	return slices.MaxFunc(candidates, func(a, b string) int { return cmp.Compare(score[a], score[b]) })
}
