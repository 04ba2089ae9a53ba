package question

import (
	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/solver/graph"
)

// findNodes returns the nodes that a user's arguments mean, in the whole graph that was read last.
func (e Env) findNodes(arguments []string, source job.Source) ([]graph.Node, error) {
	onlyIDs := source.Input == "" && source.Key == "" && e.Captions.All() == nil
	var nodes []graph.Node
	for _, text := range arguments {
		v, err := e.Captions.Find(text)
		if err != nil && onlyIDs {
			return nil, fault.Inputf(
				"no selected node has the id %q: to name nodes by a property, give --display or --key", text)
		}
		if err != nil {
			return nil, fault.Mark(fault.ErrInput, err)
		}
		nodes = append(nodes, v)
	}
	return nodes, nil
}
