// Package writeback stores a job's result in Neo4j. It compares the result with
// what is there and writes only the difference. docs/data-model.md describes what
// is stored, and how the package tells its own data from the user's.
package writeback

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/bolt"
)

// format is the version of the stored data that this package writes.
const format = 1

// Database opens sessions that see each other's writes, as a connector's does.
type Database interface {
	Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext
}

// State says whether a job's result, or one part of it, can be relied on.
type State string

// A part is absent until its first write. It is unfinished from the first
// transaction of a write to the last.
const (
	Absent     State = "absent"
	Unfinished State = "unfinished"
	Complete   State = "complete"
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

// Job is the record of a stored result.
type Job struct {
	Name   string `json:"name"`
	Format int    `json:"format"`
	// State is Complete when no part is unfinished.
	State           State  `json:"state"`
	TreeState       State  `json:"tree_state"`
	ClusterState    State  `json:"cluster_state"`
	CactusState     State  `json:"cactus_state"`
	TreeRel         string `json:"tree_rel,omitempty"`
	ClusterProperty string `json:"cluster_property,omitempty"`
	CactusProperty  string `json:"cactus_property,omitempty"`
	// CactusScope is the [Cacti.Scope] of the last write of that part.
	CactusScope json.RawMessage `json:"cactus_scope,omitempty"`
	// Selection is the [Result.Description] of the last write.
	Selection json.RawMessage `json:"selection,omitempty"`
	Counts
	LastSync time.Time `json:"last_sync,omitzero"`
	// Running says whether a run holds the job's lease.
	Running bool `json:"running"`

	// How many nodes have the marks of each part, when that is complete.
	clustered, placed int
	cactusWindows     []string
	nextCluster       int64
}

// NewJob returns the record of a job that has stored nothing yet.
func NewJob(name string) Job {
	return Job{Name: name, Format: format, State: Absent, TreeState: Absent, ClusterState: Absent, CactusState: Absent}
}

// Jobs returns the stored jobs, ordered by name.
func Jobs(ctx context.Context, db Database) ([]Job, error) {
	return bolt.Read(ctx, db, cypher.Jobs(), func(r bolt.Record) (Job, error) {
		job := decodeJob(r[0])
		job.Running = bolt.As[bool](r[1])
		return job, nil
	})
}

func decodeJob(properties any) Job {
	p := bolt.As[map[string]any](properties)
	text := func(key string) string { return bolt.As[string](p[key]) }
	number := func(key string) int { return int(bolt.As[int64](p[key])) }
	job := Job{
		Name: text("name"), Format: number("format"),
		State: State(text("state")), TreeState: State(text("treeState")), ClusterState: State(text("clusterState")),
		TreeRel: text("treeRel"), ClusterProperty: text("clusterProperty"),
		CactusState: State(text("cactusState")), CactusProperty: text("cactusProperty"),
		cactusWindows: bolt.ListOf[string](p["cactusWindows"]), CactusScope: validJSON(text("cactusScope")),
		Selection: validJSON(text("selection")),
		Counts: Counts{
			Nodes: number("nodes"), Edges: number("edges"), Windows: number("windows"),
			Components: number("components"), TreeEdges: number("treeEdges"), Clusters: number("clusters"),
		},
		LastSync:  bolt.As[time.Time](p["lastSync"]).UTC(),
		clustered: number("clusteredNodes"), placed: number("cactusNodes"), nextCluster: bolt.As[int64](p["nextCluster"]),
	}
	return job
}

func validJSON(text string) json.RawMessage {
	if !json.Valid([]byte(text)) {
		return nil
	}
	return json.RawMessage(text)
}

// properties returns all of the record but its name and its lease.
func (j Job) properties() map[string]any {
	p := map[string]any{
		"format": j.Format, "state": string(j.State), "treeState": string(j.TreeState), "clusterState": string(j.ClusterState),
		"treeRel": j.TreeRel, "clusterProperty": j.ClusterProperty, "selection": string(j.Selection),
		"nodes": j.Nodes, "edges": j.Edges, "windows": j.Windows,
		"components": j.Components, "treeEdges": j.TreeEdges, "clusters": j.Clusters,
		"clusteredNodes": j.clustered, "nextCluster": j.nextCluster,
		"cactusState": string(j.CactusState), "cactusProperty": j.CactusProperty, "cactusScope": string(j.CactusScope),
		"cactusWindows": append([]string{}, j.cactusWindows...), "cactusNodes": j.placed,
	}
	if !j.LastSync.IsZero() {
		p["lastSync"] = j.LastSync
	}
	return p
}

// CheckFormat refuses a job that this release cannot read, and must not touch.
func (j Job) CheckFormat() error {
	switch {
	case j.Format > format:
		return fmt.Errorf("job %q is stored in format %d, and this ghsync knows formats up to %d: upgrade ghsync", j.Name, j.Format, format)
	case j.Format < 1:
		return fmt.Errorf("the GhsyncJob node %q has no format version, so ghsync did not write it: choose another --name", j.Name)
	}
	return nil
}

// Names returns the names under which the job stores its result.
func (j Job) Names() cypher.Names {
	return cypher.Names{Job: j.Name, TreeRel: j.TreeRel, ClusterProperty: j.ClusterProperty, CactusProperty: j.CactusProperty}
}

func (j *Job) parts() []*State { return []*State{&j.TreeState, &j.ClusterState, &j.CactusState} }
