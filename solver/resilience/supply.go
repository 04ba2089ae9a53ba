package resilience

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// Supply tells which nodes of a network lose their sources when links or nodes fail.
//
// A failure cuts off the other nodes that reached a source before it and no longer do. Any source
// will do for any node, and a source can fail too. In a network without sources, the heaviest
// remaining piece of each component stands in for them. That is the piece with the most load.
// Among equals it is the one with the most nodes, and then the one with the lowest node.
//
// The methods are safe for concurrent use.
type Supply struct {
	net graph.Network
	// tree is grown at its first use, so that other work can run beside that.
	tree func() supplyTree
}

// NewSupply prepares the questions about a network. The caller must not change the network afterwards.
//
// It fails without links, on a source that is not a node, on loads that are negative or not one
// per node, and with [graph.ErrOverflow] if the loads add up to more than [graph.MaxTotalWeight].
func NewSupply(net graph.Network) (*Supply, error) {
	if net.Links == nil {
		return nil, errors.New("the network has no Links")
	}
	if err := checkNodes(net.Links, net.Sources); err != nil {
		return nil, fmt.Errorf("sources: %w", err)
	}
	if err := checkLoads(net); err != nil {
		return nil, err
	}
	return newSupply(net), nil
}

func newSupply(net graph.Network) *Supply {
	grow := func() supplyTree { return growSupplyTree(net) }
	return &Supply{net: net, tree: sync.OnceValue(grow)}
}

func checkNodes(g *graph.Graph, nodes []graph.Node) error {
	for _, v := range nodes {
		if v < 0 || int(v) >= g.NumNodes() {
			return fmt.Errorf("there is no node %d among %d nodes", v, g.NumNodes())
		}
	}
	return nil
}

func checkLoads(net graph.Network) error {
	if net.Loads != nil && len(net.Loads) != net.Links.NumNodes() {
		return fmt.Errorf("there are %d loads for %d nodes", len(net.Loads), net.Links.NumNodes())
	}
	var total int64
	for v, load := range net.Loads {
		if load < 0 {
			return fmt.Errorf("node %d has the negative load %d", v, load)
		}
		if load > graph.MaxTotalWeight-total {
			return fmt.Errorf("loads: %w", graph.ErrOverflow)
		}
		total += load
	}
	return nil
}

func (s *Supply) hasSources() bool { return len(s.net.Sources) > 0 }

// Unsupplied returns the nodes that reach no source although nothing has failed, in rising order.
// No failure is blamed for these nodes. A network without sources has none.
func (s *Supply) Unsupplied() []graph.Node {
	var nodes []graph.Node
	for node, number := range s.tree().Number {
		if number == palm.None {
			nodes = append(nodes, graph.Node(node))
		}
	}
	return nodes
}

// Dominators returns for each node the nearest other node whose failure cuts it off, or -1 if
// there is none. These entries form a forest, in which a node's failure cuts off exactly its
// descendants. It takes linear time.
func (s *Supply) Dominators() []graph.Node {
	t := s.tree()
	dominators := slices.Repeat([]graph.Node{palm.None}, len(t.Number))
	for v := int32(1); v < t.Len(); v++ {
		if t.Parent[v] == palm.Root {
			continue
		}
		parent := t.Node[t.Parent[v]]
		if t.fallsWithParent(v) {
			dominators[t.Node[v]] = parent
		} else {
			dominators[t.Node[v]] = dominators[parent]
		}
	}
	return dominators
}

// TwoRoutes reports for each node whether it has two routes to the sources with no link in
// common. So a node has two routes if it is supplied, and no single link's failure cuts it off.
// A source counts as having two. It takes linear time.
func (s *Supply) TwoRoutes() []bool {
	t := s.tree()
	twoRoutes := make([]bool, len(t.Number))
	for v := int32(1); v < t.Len(); {
		if t.HangsOnLink(v) {
			v = t.End[v]
			continue
		}
		twoRoutes[t.Node[v]] = true
		v++
	}
	return twoRoutes
}
