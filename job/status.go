package job

import (
	"context"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/writeback"
)

// Damaged is the state of a tree that has lost or gained relationships since it was complete.
const Damaged writeback.State = "damaged"

// Status is a job's record, and what has happened to its result since.
type Status struct {
	writeback.Job
	// TreeEdgesFound counts the relationships that a damaged tree has now.
	TreeEdgesFound *int `json:"tree_edges_found,omitempty"`
}

// Status returns the named job, or all if the name is empty.
func (e Env) Status(ctx context.Context, name string) ([]Status, error) {
	jobs, err := writeback.Jobs(ctx, e.DB)
	all := []Status{}
	for _, job := range slices.DeleteFunc(jobs, func(j writeback.Job) bool { return name != "" && j.Name != name }) {
		s := Status{Job: job}
		if job.TreeState == writeback.Complete && job.TreeAs == cypher.AsRelationships && job.CheckFormat() == nil {
			found, err := bolt.Count(ctx, e.DB, statement.CountRelationships(job.TreeRel))
			if err != nil {
				return nil, err
			}
			if count := int(found); count != job.TreeEdges {
				if s.TreeState, s.TreeEdgesFound = Damaged, &count; s.State == writeback.Complete {
					s.State = Damaged
				}
			}
		}
		all = append(all, s)
	}
	return all, err
}
