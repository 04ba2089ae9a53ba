package job

import (
	"context"
	"encoding/json"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/job/drift"
	"ghsync/writeback"
)

// Damaged is the state of a part that someone has changed. [Runner.Status] also gives it to a tree
// that has lost or gained relationships since the last sync, and to a job whose node was edited.
const Damaged = writeback.Damaged

// Status is a job's record, and what has happened to its result since the last sync.
type Status struct {
	writeback.Job
	// TreeEdgesFound counts the relationships that a damaged tree has now. It is nil for any other tree.
	TreeEdgesFound *int `json:"tree_edges_found,omitempty"`
}

// Source returns the source that the job last read, or an empty one if its record is damaged.
func (s Status) Source() Source { return sourceOf(s.Job) }

// OptionFlags returns the flags of the options that the job remembers beside its source, such as
// "--max-size 50". It leaves out those that have their defaults.
func (s Status) OptionFlags() string {
	options := optionsOf(s.Job)
	usual := Solving{}.withDefaults()
	if options.Algorithm == usual.Algorithm {
		options.Algorithm = ""
	}
	if options.Objective == usual.Objective {
		options.Objective = ""
	}
	return flagsOf(asJSON(options))
}

// LastDrift returns what the job's last sync found changed, or nil if it had nothing to compare with.
func (s Status) LastDrift() *drift.Account { return driftOf(s.Job) }

func driftOf(job writeback.Job) *drift.Account {
	var account *drift.Account
	if json.Unmarshal(job.Drift, &account) != nil {
		return nil
	}
	return account
}

// Status lists the job of the given name, or all jobs if the name is empty. It does not read the graph.
func (r Runner) Status(ctx context.Context, name string) ([]Status, error) {
	jobs, err := r.storedJobs(ctx)
	if err != nil {
		return nil, err
	}
	list := []Status{}
	for _, job := range jobs {
		if name != "" && job.Name != name {
			continue
		}
		status, err := r.statusOf(ctx, job)
		if err != nil {
			return nil, err
		}
		list = append(list, status)
	}
	return list, nil
}

// statusOf counts the relationships of a complete tree, since deleting a node deletes some of them.
func (r Runner) statusOf(ctx context.Context, job writeback.Job) (Status, error) {
	status := Status{Job: job}
	if job.Edited && job.State == writeback.Complete {
		status.State = Damaged
	}
	if job.TreeState != writeback.Complete || job.TreeAs != cypher.AsRelationships || job.CheckFormat() != nil {
		return status, nil //nolint:nilerr // A job in an unknown format is listed as it is.
	}
	count, err := bolt.Count(ctx, r.DB, statement.CountRelationships(job.TreeRel))
	if err != nil {
		return status, err
	}
	found := int(count)
	if found == job.TreeEdges {
		return status, nil
	}

	status.TreeState = Damaged
	status.TreeEdgesFound = &found
	if status.State == writeback.Complete {
		status.State = Damaged
	}
	return status, nil
}
