package question

import (
	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/graph"
)

// findNodes returns the nodes that a user's arguments mean, in the whole graph that was read last.
func (e Env) findNodes(arguments []string, source job.Source) (nodes []graph.Node, err error) {
	for _, text := range arguments {
		v, err := e.Captions.Find(text)
		switch {
		case err == nil:
			nodes = append(nodes, v)
		case source.Input == "" && source.Key == "" && e.Captions.All() == nil:
			return nil, fault.Inputf("no selected node has the id %q: to name nodes by a property, give --display or --key", text)
		default:
			return nil, fault.Mark(fault.ErrInput, err)
		}
	}
	return nodes, nil
}
