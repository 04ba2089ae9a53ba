package job

import (
	"context"
	"encoding/json"
	"strconv"
	"strings"

	"ghsync/writeback"
)

// rememberedOptions are those options of a sync that shape its result. A job stores them as JSON,
// beside its source, its names and the form of its tree. Each key is the name of a flag.
type rememberedOptions struct {
	Algorithm       string  `json:"algorithm,omitempty"`
	Orderings       bool    `json:"orderings,omitempty"`
	Seed            uint64  `json:"seed,omitempty"`
	Objective       string  `json:"objective,omitempty"`
	Resolution      float64 `json:"resolution,omitempty"`
	MaxSize         int     `json:"max_size,omitempty"`
	MinConnectivity string  `json:"min_connectivity,omitempty"`
	Budget          int64   `json:"budget,omitempty"`
	NoTree          bool    `json:"no_tree,omitempty"`
	NoCluster       bool    `json:"no_cluster,omitempty"`
}

func (o SyncOptions) remembered() rememberedOptions {
	return rememberedOptions{
		Algorithm:       o.Algorithm,
		Orderings:       o.Orderings,
		Seed:            o.Seed,
		Objective:       o.Objective,
		Resolution:      o.Resolution,
		MaxSize:         o.MaxSize,
		MinConnectivity: o.MinConnectivity,
		Budget:          o.Budget,
		NoTree:          o.NoTree,
		NoCluster:       o.NoCluster,
	}
}

func (o rememberedOptions) syncOptions() SyncOptions {
	solving := Solving{
		Algorithm:       o.Algorithm,
		Orderings:       o.Orderings,
		Seed:            o.Seed,
		Objective:       o.Objective,
		Resolution:      o.Resolution,
		MaxSize:         o.MaxSize,
		MinConnectivity: o.MinConnectivity,
		Budget:          o.Budget,
	}
	return SyncOptions{Solving: solving, NoTree: o.NoTree, NoCluster: o.NoCluster}
}

// Options returns the options that repeat a stored job's last sync, as of now. To change one thing
// about the job, change that field and pass the options to [Runner.Sync].
//
// A job remembers its source, and all that shapes its result. It does not remember what concerns
// only one run: Workers, Fresh, Output, DryRun and the Limits.
func (r Runner) Options(ctx context.Context, name string) (SyncOptions, error) {
	job, err := r.requireJob(ctx, name)
	if err != nil {
		return SyncOptions{}, err
	}

	opts := optionsOf(job).syncOptions()
	opts.Names.Job = name
	opts.Source, err = requireSource(job)
	opts.AsOf = 0
	return opts, err
}

// optionsOf returns the options in a job's record. For a job in an older format, it infers them.
func optionsOf(job writeback.Job) rememberedOptions {
	var o rememberedOptions
	if json.Unmarshal(job.Options, &o) == nil {
		return o
	}

	// A part that the last sync left out is absent, or is outdated if the graph had changed.
	isLeftOut := func(state writeback.State) bool { return state == writeback.Absent || state == writeback.Outdated }
	if isLeftOut(job.TreeState) != isLeftOut(job.ClusterState) {
		o.NoTree = isLeftOut(job.TreeState)
		o.NoCluster = isLeftOut(job.ClusterState)
	}

	last := memoOf(job)
	o.readClusterSignature(last.Clustering)
	o.readTreeSignature(last.Tree)
	return o
}

// readTreeSignature undoes [Solving.treeSignature].
func (o *rememberedOptions) readTreeSignature(signature string) {
	words := wordsOf(signature)
	if len(words) != 3 {
		return
	}
	o.Algorithm = words[0]
	o.Orderings = words[1] == "true"
	if !o.NoTree {
		o.Seed, _ = strconv.ParseUint(words[2], 10, 64)
	}
}

// readClusterSignature undoes [Solving.clusterSignature].
func (o *rememberedOptions) readClusterSignature(signature string) {
	words := wordsOf(signature)
	if len(words) != 6 {
		return
	}
	o.Objective = words[0]
	o.Resolution, _ = strconv.ParseFloat(words[1], 64)
	o.MaxSize, _ = strconv.Atoi(words[2])
	o.MinConnectivity = words[3]
	o.Budget, _ = strconv.ParseInt(words[4], 10, 64)
	o.Seed, _ = strconv.ParseUint(words[5], 10, 64)
}

// wordsOf splits a signature. An empty option is an empty word.
func wordsOf(signature string) []string {
	return strings.Split(strings.TrimSuffix(signature, "\n"), " ")
}
