// Package writeback stores a job's result in Neo4j. It compares the result with what is there,
// and writes only the difference.
//
// A write takes four steps:
//
//  1. [Claim] takes the lease on the job, so that no other run writes it.
//  2. [ReadWhole] or [ReadStored] reads what the job has stored.
//  3. [Stored.Plan] compares that with a [Result]. It needs no database.
//  4. [Writer.Apply] carries out the plan.
//
// The file parts.go describes what is stored, and all steps follow that description. The page
// docs/data-model.md has it for users, and says how the package tells its own data from theirs.
package writeback

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

const (
	// format is the version of the stored data that this package writes.
	format = 3
	// firstSealedFormat is the first with seals, and with a copy of the job's record.
	firstSealedFormat = 3
)

// Database opens sessions that see each other's writes, as a connector's does.
type Database interface {
	Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext
}

// State says whether a job's result, or one part of it, can be relied on.
type State string

const (
	// Absent is the state of a part until its first write.
	Absent State = "absent"
	// Unfinished is the state of a part from the first transaction of a write to the last.
	Unfinished State = "unfinished"
	// Complete is the state of a part that answers for the graph of the last sync.
	Complete State = "complete"
	// Outdated is the state of a part that a sync has left as it was, though the graph had changed.
	Outdated State = "outdated"
	// Damaged is the state of a part that a sync has left as it was, though someone had changed its data.
	Damaged State = "damaged"
)

// Counts describe the graph and the result of a job's last sync.
type Counts struct {
	Nodes      int `json:"nodes"`
	Edges      int `json:"edges"`
	Windows    int `json:"windows"`
	Components int `json:"components"`
	TreeEdges  int `json:"tree_edges"`
	Clusters   int `json:"clusters"`
}

// sameSize reports whether two graphs have as many nodes, edges and windows.
func (c Counts) sameSize(other Counts) bool {
	return c.Nodes == other.Nodes && c.Edges == other.Edges && c.Windows == other.Windows
}

// Job is the record of a stored result.
type Job struct {
	Name   string `json:"name"`
	Format int    `json:"format"`
	// State is Complete when no part is unfinished.
	State           State  `json:"state"`
	TreeState       State  `json:"tree_state"`
	ClusterState    State  `json:"cluster_state"`
	CactusState     State  `json:"cactus_state"`
	SupplyState     State  `json:"supply_state"`
	TreeAs          string `json:"tree_as,omitempty"`
	TreeRel         string `json:"tree_rel,omitempty"`
	TreeProperty    string `json:"tree_property,omitempty"`
	ClusterProperty string `json:"cluster_property,omitempty"`
	CactusProperty  string `json:"cactus_property,omitempty"`
	// CactusScope is the [Cacti.Scope] of the last write of that part.
	CactusScope json.RawMessage `json:"cactus_scope,omitempty"`
	// Selection is the [Result.Description] of the last write, and Labels are those of its
	// [Result.Selection].
	Selection json.RawMessage `json:"selection,omitempty"`
	Labels    []string        `json:"-"`
	// Options are the [Result.Options] of the last sync.
	Options json.RawMessage `json:"options,omitempty"`
	Counts
	// Significant says whether the clusters are better than chance, if that is known.
	Significant *bool `json:"significant,omitempty"`
	// Drift and Memo are those of the last [Result] that had them.
	Drift    json.RawMessage `json:"drift,omitempty"`
	Memo     json.RawMessage `json:"-"`
	LastSync time.Time       `json:"last_sync,omitzero"`
	// Running says whether a run holds the job's lease.
	Running bool `json:"running"`
	// Edited says that someone has changed the job's node. The other fields are as ghsync wrote
	// them, and the next [Claim] puts them back.
	Edited bool `json:"edited,omitempty"`

	// The job owns its relationship type, and each of its properties on the user's nodes, from
	// the first transaction that may write them. Until then, a name in the record is only reserved.
	ownsRel bool
	owned   []string

	// marked says for each complete part how many nodes have its marks.
	marked [numParts]int
	// digests identify the graph that each part was computed from. Format 1 has none.
	digests [numParts]string

	// seals say what the data of each part should add up to. Formats 1 and 2 have none.
	seals [numParts]*seal

	decimalsInFormat2 int      // the number of decimal places in the weights of a part without a seal
	supplyProperty    string   // the base name of the supply's marks
	cactusWindows     []string // the label of each window that has a cactus
	nextCluster       int64    // the lowest cluster number that the job has never used
}

// NewJob returns the record of a job that has stored nothing yet.
func NewJob(name string) Job {
	return Job{
		Name:         name,
		Format:       format,
		State:        Absent,
		TreeState:    Absent,
		ClusterState: Absent,
		CactusState:  Absent,
		SupplyState:  Absent,
	}
}

// state points to the field that holds a part's state.
func (j *Job) state(p part) *State {
	fields := [numParts]*State{
		treePart:    &j.TreeState,
		clusterPart: &j.ClusterState,
		cactusPart:  &j.CactusState,
		supplyPart:  &j.SupplyState,
	}
	return fields[p]
}

// baseName points to the field that holds the base name of a part's marks.
func (j *Job) baseName(p part) *string {
	fields := [numParts]*string{
		treePart:    &j.TreeProperty,
		clusterPart: &j.ClusterProperty,
		cactusPart:  &j.CactusProperty,
		supplyPart:  &j.supplyProperty,
	}
	return fields[p]
}

// Jobs returns the stored jobs, ordered by name.
func Jobs(ctx context.Context, db Database) ([]Job, error) {
	return bolt.Read(ctx, db, statement.Jobs(), func(r bolt.Record) (Job, error) {
		job := decodeJob(bolt.As[properties](r[statement.JobProperties]))
		job.Running = bolt.As[bool](r[statement.JobRunning])
		return job, nil
	})
}

// CheckFormat refuses a job that this release cannot read, and must not touch.
func (j Job) CheckFormat() error {
	switch {
	case j.Format > format:
		return fmt.Errorf("job %q is stored in format %d, and this ghsync knows formats up to %d: upgrade ghsync",
			j.Name, j.Format, format)
	case j.Format < 1:
		return fmt.Errorf("the GhsyncJob node %q has no format version, so ghsync did not write it: "+
			"choose another --name", j.Name)
	}
	return nil
}

// Names returns the names under which the job stores its result.
//
// Deprecated: Use [Job.Stored], which leaves out the names that are only reserved.
func (j Job) Names() cypher.Names {
	return cypher.Names{
		Job:             j.Name,
		TreeAs:          j.TreeAs,
		TreeRel:         j.TreeRel,
		TreeProperty:    j.TreeProperty,
		ClusterProperty: j.ClusterProperty,
		CactusProperty:  j.CactusProperty,
	}
}
