// Package packing finds minimum cuts by packing spanning trees, with no flows.
//
// Take each edge as two opposite arcs. Every node is k-connected to a root exactly
// when there are k arc-disjoint spanning trees that together enter each other node
// k times (Edmonds). Gabow (1995) adds one tree at a time, and where a node cannot
// get its k-th arc, the nodes that the search has reached are a cut of k-1. Bhalgat,
// Hariharan, Kavitha and Panigrahi (2007) go on from there: they contract that cut
// to a black node, which leaves the trees and only serves as a passage.
//
// This departs from the papers in two ways, which keep their results but not their
// time bounds. The trees grow by one search at a time, not in rounds of one search
// per component. And a black node is split off at once by an arbitrary pairing of
// its arcs, which is mended where a search shows the need, not by degree balancing.
package packing

import (
	"context"

	"ghsync/solver/graph"
)

const none = -1

// Problem is a connected graph with small weights, whose first nodes are terminals.
type Problem struct {
	Nodes, Terminals int
	Edges            []graph.Edge
	// Root is a terminal.
	Root graph.Node
}

// packer holds k forests on the white nodes, those not yet contracted. Their edges
// are trails: runs of arcs from one white node through black ones to the next.
//
// Invariant: no white node is entered by more than k trails of the forests, and
// each is connected to the root with k-1 or more.
type packer struct {
	Problem
	*trails
	forests
	k       int
	lacking []graph.Node // holds every white node that is entered fewer than k times
}

// Cuts packs up to limit trees and returns how many. It calls found, by rising value,
// with nested or disjoint sides that together hold each terminal whose connectivity to
// the root is below limit. Each is a minimum cut between the root and the terminals
// that are new in it. So the first is a Steiner cut of the terminals, and if all nodes
// are terminals its value is the edge connectivity.
func Cuts(ctx context.Context, problem Problem, limit int, found func(value int64, side []graph.Node)) (trees int) {
	p := &packer{Problem: problem, trails: newTrails(problem.Nodes, problem.Edges)}
	p.forests = newForests(p.trails)
	open := p.Terminals - 1 // the terminals that no cut has parted from the root
	for open > 0 && p.k < limit && ctx.Err() == nil {
		p.addForest()
		for len(p.lacking) > 0 && open > 0 && ctx.Err() == nil {
			v := p.lacking[len(p.lacking)-1]
			if !p.isWhite(v) || p.entered[v] == p.k {
				p.lacking = p.lacking[:len(p.lacking)-1]
				continue
			}
			whites, blacks := p.enter(v)
			if whites == nil {
				continue
			}
			terminals := p.countTerminals(whites)
			side := p.contract(whites, blacks)
			if terminals > 0 {
				open -= terminals
				found(int64(p.k-1), side)
			}
		}
	}
	return p.k
}

func (p *packer) addForest() {
	p.k++
	p.rooted = append(p.rooted, 0)
	for v := graph.Node(p.Nodes - 1); v >= 0; v-- {
		if p.isWhite(v) {
			p.places[v] = append(p.places[v], place{up: none})
			if v != p.Root {
				p.lacking = append(p.lacking, v)
			}
		}
	}
}

// enter gives v one more trail and returns nil, or returns the cut that prevents it.
//
// A search that fails has found the smallest tight set around v. If the pairing is
// to blame, mending it lets one more trail in, keeps every other set as loose as the
// forests need, and so leaves a larger tight set or none. Hence the loop ends.
func (p *packer) enter(v graph.Node) (whites, blacks []graph.Node) {
	for !p.augment(v) {
		whites = p.closure(v)
		blacks, mended := p.mend(whites)
		if !mended {
			return whites, blacks
		}
		for _, w := range p.takeOrphans() {
			p.augment(w) // succeeds, as no set has become too tight
		}
	}
	return nil, nil
}

// contract turns a cut into one black node, and returns all the nodes in it.
func (p *packer) contract(whites, blacks []graph.Node) []graph.Node {
	side := p.merge(whites, blacks, p.withdraw)
	p.lacking = append(p.lacking, p.takeOrphans()...)
	return side
}

func (p *packer) countTerminals(nodes []graph.Node) int {
	count := 0
	for _, v := range nodes {
		if int(v) < p.Terminals {
			count++
		}
	}
	return count
}
