package job

// These tests cover what a sync decides from its options and from the jobs' records. They need no server.

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/writeback"
)

func mailOptions() SyncOptions {
	selection := cypher.Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}}
	return SyncOptions{Source: Source{Selection: selection}, Solving: Solving{}.withDefaults()}
}

func toJSON[T any](t *testing.T, value T) json.RawMessage {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// syncedJob returns the record that a sync with the options leaves, as far as decisions look at it.
func syncedJob(t *testing.T, opts SyncOptions) writeback.Job {
	job := writeback.NewJob(DefaultName)
	job.State = writeback.Complete
	job.TreeState = writeback.Complete
	job.ClusterState = writeback.Complete
	job.Selection = toJSON(t, opts.Source)
	job.Memo = toJSON(t, memo{
		Tree:       opts.treeSignature(),
		Clustering: opts.clusterSignature(),
		Clusters:   &ClusterSummary{},
	})
	return job
}

func TestWhenASyncMaySolveNothing(t *testing.T) {
	cases := []struct {
		name   string
		change func(*SyncOptions)
		want   bool
	}{
		{"the same options", func(*SyncOptions) {}, true},
		{"more workers", func(o *SyncOptions) { o.Workers++ }, true},
		{"a dry run", func(o *SyncOptions) { o.DryRun = true }, true},
		{"other captions", func(o *SyncOptions) { o.Display = []string{"email"} }, true},
		{"another seed", func(o *SyncOptions) { o.Seed++ }, false},
		{"another algorithm", func(o *SyncOptions) { o.Algorithm = "gusfield" }, false},
		{"another limit on clusters", func(o *SyncOptions) { o.MaxSize = 5 }, false},
		{"fresh clusters", func(o *SyncOptions) { o.Fresh = true }, false},
		{"another weight", func(o *SyncOptions) { o.Weight = "count" }, false},
		{"an output folder", func(o *SyncOptions) { o.Output = "out" }, false},
		{"a cactus", func(o *SyncOptions) { o.Cactus = &Narrowing{} }, false},
		{"another algorithm, but no tree", func(o *SyncOptions) {
			o.Algorithm = "gusfield"
			o.NoTree = true
		}, true},
		{"another limit, but no clusters", func(o *SyncOptions) {
			o.MaxSize = 5
			o.NoCluster = true
		}, true},
	}
	job := syncedJob(t, mailOptions())
	for _, c := range cases {
		opts := mailOptions()
		c.change(&opts)
		if got := mayBeUnchanged(job, opts); got != c.want {
			t.Errorf("%s: got %t, want %t", c.name, got, c.want)
		}
	}

	job.Memo = json.RawMessage(`{"tree": 7}`)
	if mayBeUnchanged(job, mailOptions()) {
		t.Error("a damaged memo lets a sync solve nothing")
	}
}

func TestAnInterruptedCactusIsBuiltAgain(t *testing.T) {
	job := syncedJob(t, mailOptions())
	job.CactusScope = json.RawMessage(`{"core": 3}`)

	job.CactusState = writeback.Complete
	if scope := pendingCactus(job); scope != nil {
		t.Errorf("a complete cactus is pending: %+v", scope)
	}

	job.CactusState = writeback.Unfinished
	if scope := pendingCactus(job); scope == nil || scope.Core != 3 {
		t.Errorf("got %+v, want the stored scope", scope)
	}
	if mayBeUnchanged(job, mailOptions()) {
		t.Error("a sync may skip the interrupted cactus")
	}
}

func TestOnlyAWholeSyncReplacesASelection(t *testing.T) {
	job := syncedJob(t, mailOptions())
	other := mailOptions()
	other.Rels = []string{"CALLED"}

	if replaces, err := replacesSelection(job, mailOptions()); replaces || err != nil {
		t.Errorf("the same selection: got %t, %v", replaces, err)
	}
	if replaces, err := replacesSelection(writeback.NewJob("new"), other); replaces || err != nil {
		t.Errorf("a new job: got %t, %v", replaces, err)
	}
	if replaces, err := replacesSelection(job, other); !replaces || err != nil {
		t.Errorf("another selection: got %t, %v", replaces, err)
	}

	other.NoTree = true
	other.NoCluster = true
	_, err := replacesSelection(job, other)
	if !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), "--label Person --rel MAILED") {
		t.Errorf("cacti of another selection: got %v", err)
	}
}

func assign(job writeback.Job, opts SyncOptions, others ...writeback.Job) (assignment, error) {
	return assignNames(job, others, opts, newNaming(opts.Names))
}

func TestASecondJobGetsNamesOfItsOwn(t *testing.T) {
	first, err := assign(writeback.NewJob(DefaultName), mailOptions())
	want := writeback.Target{TreeRel: "CUT_TREE", TreeProperty: "cutTree", ClusterProperty: "cutCluster"}
	if err != nil || first.target != want {
		t.Fatalf("the first job: got %+v, %v", first.target, err)
	}
	first.job.Running = true // A running job's names are reserved.

	second, err := assign(writeback.NewJob("last year"), mailOptions(), first.job)
	want = writeback.Target{
		TreeRel:         "CUT_TREE_LAST_YEAR",
		TreeProperty:    "cutTreeLastYear",
		ClusterProperty: "cutClusterLastYear",
	}
	if err != nil || second.target != want {
		t.Errorf("the second job: got %+v, %v", second.target, err)
	}

	insisting := mailOptions()
	insisting.Names.TreeRel = "CUT_TREE"
	if _, err := assign(writeback.NewJob("last year"), insisting, first.job); !errors.Is(err, ErrInput) {
		t.Errorf("a given name that is taken: got %v", err)
	}
}

func TestTheTargetHasJustTheWrittenParts(t *testing.T) {
	opts := mailOptions()
	opts.NoCluster = true
	opts.Names.TreeAs = cypher.AsProperties
	opts.Cactus = &Narrowing{}
	got, err := assign(writeback.NewJob(DefaultName), opts)
	want := writeback.Target{TreeProperty: "cutTree", CactusProperty: "cutCactus"}
	if err != nil || got.target != want {
		t.Errorf("got %+v, %v", got.target, err)
	}
}

func TestATreeIsNeverItsOwnInput(t *testing.T) {
	byType := mailOptions()
	byType.Rels = []string{"CUT_TREE"}
	byQuery := SyncOptions{}
	byQuery.Query = "MATCH (source)--(target) RETURN source, target"
	for _, opts := range []SyncOptions{byType, byQuery} {
		if _, err := assign(writeback.NewJob(DefaultName), opts); !errors.Is(err, ErrInput) {
			t.Errorf("%s: got %v", opts.Flags(), err)
		}
		opts.Names.TreeAs = cypher.AsProperties
		if _, err := assign(writeback.NewJob(DefaultName), opts); err != nil {
			t.Errorf("%s, as properties: got %v", opts.Flags(), err)
		}
	}
}

func TestWhichNamesGiveWayToTheUsersData(t *testing.T) {
	cases := []struct {
		job, flag string
		want      bool
	}{
		{DefaultName, treeRelFlag, false},
		{DefaultName, clusterPropertyFlag, false},
		{DefaultName, treePropertyFlag, true},
		{"weekly", treeRelFlag, true},
	}
	for _, c := range cases {
		l := lease{naming: newNaming(cypher.Names{})}
		l.job = writeback.NewJob(c.job)
		l.naming.choose(l.job)
		taken := fault.Takenf(c.flag, "the name is in use")
		if got := l.passOver(taken); got != c.want {
			t.Errorf("job %s, %s: got %t, want %t", c.job, c.flag, got, c.want)
		}
		if l.passOver(errors.New("the server is gone")) {
			t.Errorf("job %s passes over a name after an error that is not about one", c.job)
		}
	}
}

func TestDerivedNames(t *testing.T) {
	cases := []struct {
		usual, job string
		position   int
		want       string
	}{
		{"cutTree", "last year", 0, "cutTree"},
		{"cutTree", "last year", 2, "cutTreeLastYear2"},
		{"CUT_TREE", "été-24", 1, "CUT_TREE_ÉTÉ_24"},
		{"CUT_TREE", "???", 1, "CUT_TREE_1"},
	}
	for _, c := range cases {
		if got := derivedName(c.usual, c.job, c.position); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestBadOptionsAreRefusedBeforeAnythingIsRead(t *testing.T) {
	changes := map[string]func(*SyncOptions){
		"--algorithm": func(o *SyncOptions) { o.Algorithm = "fast" },
		"--tree-as":   func(o *SyncOptions) { o.Names.TreeAs = "labels" },
		"--previous":  func(o *SyncOptions) { o.Previous = "clusters.csv" },
		"Runner.DB":   func(*SyncOptions) {},
		"nothing to do": func(o *SyncOptions) {
			o.NoTree = true
			o.NoCluster = true
		},
	}
	for phrase, change := range changes {
		opts := mailOptions()
		change(&opts)
		_, err := Runner{}.Sync(t.Context(), opts)
		if !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want an error with %q", err, phrase)
		}
	}
}
