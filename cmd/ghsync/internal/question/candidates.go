package question

import (
	"context"
	"fmt"
	"os"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/graph"
	"ghsync/solver/strengthen"
)

// bytesPerCandidate is about what a candidate takes while the file is read and a plan is made.
const bytesPerCandidate = 400

// candidateList collects the rows of a file of candidates.
type candidateList struct {
	env    Env
	source job.Source
	// nodeOf starts with the names of all nodes, and learns the captions that the file uses.
	nodeOf map[string]graph.Node

	links    []strengthen.Link
	costs    []graph.Decimal
	isListed map[[2]graph.Node]bool
}

// readCandidates returns the links of a file, with their costs in units of the scale.
func (e Env) readCandidates(
	ctx context.Context, path string, g *graph.Graph, source job.Source,
) ([]strengthen.Link, graph.Scale, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, graph.Scale{}, fault.Inputf("--candidates: %w", err)
	}
	defer file.Close()

	list := candidateList{
		env:      e,
		source:   source,
		nodeOf:   make(map[string]graph.Node, g.NumNodes()),
		links:    []strengthen.Link{},
		isListed: map[[2]graph.Node]bool{},
	}
	for v := range graph.Node(g.NumNodes()) {
		list.nodeOf[g.Name(v)] = v
	}
	if err := connector.ReadCandidates(ctx, file, path, list.add); err != nil {
		return nil, graph.Scale{}, fmt.Errorf("%s: %w", path, err)
	}

	costs, scale, err := graph.Quantize(list.costs)
	if err != nil {
		return nil, scale, fault.Inputf("%s: the costs cannot be added up exactly: give them in a larger unit, "+
			"and leave out the links that cannot be built", path)
	}
	for i, cost := range costs {
		list.links[i].Cost = cost
	}
	return list.links, scale, nil
}

func (l *candidateList) add(c connector.Candidate) error {
	if most := l.env.MaxMemory / bytesPerCandidate; most > 0 && uint64(len(l.links)) >= most {
		return l.env.outOfMemory("more candidates", "offer fewer")
	}
	u, err := l.find(c.Source)
	if err != nil {
		return err
	}
	v, err := l.find(c.Target)
	if err != nil {
		return err
	}

	pair := [2]graph.Node{min(u, v), max(u, v)}
	switch {
	case u == v:
		return fmt.Errorf("the candidate joins %q with itself: remove the row", c.Source)
	case l.isListed[pair]:
		return fmt.Errorf("the candidate between %q and %q is repeated: keep one row for the pair", c.Source, c.Target)
	}
	l.isListed[pair] = true
	l.links = append(l.links, strengthen.Link{U: u, V: v})
	l.costs = append(l.costs, c.Cost)
	return nil
}

func (l *candidateList) find(name string) (graph.Node, error) {
	if v, known := l.nodeOf[name]; known {
		return v, nil
	}
	nodes, err := l.env.findNodes([]string{name}, l.source)
	if err != nil {
		return 0, err
	}
	l.nodeOf[name] = nodes[0]
	return nodes[0], nil
}
