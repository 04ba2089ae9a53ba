package question

import (
	"context"
	"encoding/json"

	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/graph"
)

// networkPart is the part of a graph that a question is about, with its links, sources and loads.
type networkPart struct {
	graph.Subfamily
	network graph.Network
}

func (e Env) readNetworkPart(ctx context.Context, source job.Source, narrowing job.Narrowing) (networkPart, error) {
	g, err := e.Read(ctx, source)
	if err != nil {
		return networkPart{}, err
	}
	part, err := narrowing.Part(g.Family)
	if err != nil {
		return networkPart{}, err
	}

	whole := g.Network()
	if len(part.Nodes) == g.Sum.NumNodes() {
		return networkPart{Subfamily: part, network: whole}, nil
	}
	network := whole.Among(part.Nodes)
	if len(whole.Sources) > 0 && len(network.Sources) == 0 {
		return networkPart{}, fault.Inputf("no source is left after --core and --largest-component: leave them out")
	}
	return networkPart{Subfamily: part, network: network}, nil
}

// hasSupply reports whether the network has sources or loads.
func (p networkPart) hasSupply() bool { return len(p.network.Sources) > 0 || p.network.Loads != nil }

// load returns a load as it is printed. It is empty for a network without sources and loads.
func (p networkPart) load(units int64) json.Number {
	if !p.hasSupply() {
		return ""
	}
	return loadIn(p.network, units)
}
