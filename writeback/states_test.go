package writeback

import (
	"reflect"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/statement"
)

type states struct{ job, tree, clusters, cactus State }

var allComplete = states{job: Complete, tree: Complete, clusters: Complete, cactus: Complete}

func expectStates(t *testing.T, job Job, want states) {
	t.Helper()
	got := states{job: job.State, tree: job.TreeState, clusters: job.ClusterState, cactus: job.CactusState}
	if got != want {
		t.Errorf("the states are %+v, want %+v", got, want)
	}
}

func TestAFirstWriteLeavesTheOtherPartsAbsent(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		p := noValues().plan(t, target, only(path(t, 5, 2), treePart))
		expectStates(t, p.during, states{job: Unfinished, tree: Unfinished, clusters: Absent, cactus: Absent})
		expectStates(t, p.after, states{job: Complete, tree: Complete, clusters: Absent, cactus: Absent})

		// A run that dies must leave a record that owns what it has written.
		want := Target{TreeRel: target.TreeRel, TreeProperty: target.TreeProperty}
		if got := p.during.Stored(); got != want {
			t.Errorf("during the write the job owns %+v", got)
		}
	})
}

func TestOnlyAPartThatChangesIsUnfinished(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		r := path(t, 5, 2)
		v := valuesOf(t, target, r)
		v.set(idOf(0), "clusterFine", int64(77))

		p := v.plan(t, target, r)
		expectStates(t, p.during, states{job: Unfinished, tree: Complete, clusters: Unfinished, cactus: Complete})
		expectStates(t, p.after, allComplete)
	})
}

func TestAPartIsOutdatedUntilItsGraphComesBack(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		v := valuesOf(t, target, path(t, 5, 2))

		v.take(v.plan(t, target, only(path(t, 5, 3), treePart)))
		job := decodeJob(v.job)
		expectStates(t, job, states{job: Complete, tree: Complete, clusters: Outdated, cactus: Outdated})
		if !job.Fits(path(t, 5, 3)) || job.Fits(path(t, 5, 2)) {
			t.Error("the job does not fit just the graph of its last sync")
		}

		v.take(v.plan(t, target, only(path(t, 5, 2), treePart)))
		expectStates(t, decodeJob(v.job), allComplete)
	})
}

func TestCactiAloneOutdateNothing(t *testing.T) {
	v := valuesOf(t, asRelationships, path(t, 5, 2))
	p := v.plan(t, asRelationships, only(path(t, 2, 5), cactusPart))
	expectStates(t, p.after, allComplete)
}

func TestAnUnfinishedPartKeepsTheJobUnfinished(t *testing.T) {
	r := path(t, 5, 2)
	v := noValues()
	v.job = jobAsRead(v.plan(t, asRelationships, only(r, clusterPart)).during)

	p := v.plan(t, asRelationships, only(r, treePart))
	expectStates(t, p.after, states{job: Unfinished, tree: Complete, clusters: Unfinished, cactus: Absent})
}

func TestARemovalLeavesEachStoredPartUnfinished(t *testing.T) {
	v := valuesOf(t, asRelationships, only(path(t, 5, 2), treePart, cactusPart))
	p := v.stored(t, asRelationships).PlanRemoval()
	expectStates(t, p.during, states{job: Unfinished, tree: Unfinished, clusters: Absent, cactus: Unfinished})
	expectStates(t, p.after, states{job: Absent, tree: Absent, clusters: Absent, cactus: Absent})
}

func TestRelationshipsAreOwnedUntilTheyAreReplaced(t *testing.T) {
	r := path(t, 5, 2)
	p := valuesOf(t, asRelationships, r).plan(t, asProperties, r)

	expectChanges(t, p, Changes{Tree: 2 + 3})
	if !p.during.OwnsType("TREE") || p.after.OwnsType("TREE") || p.after.TreeAs != cypher.AsProperties {
		t.Errorf("the job is %+v during the write, and %+v after it", p.during, p.after)
	}
}

// inFormat1 takes from a job's record what format 1 does not have.
func inFormat1(v *values) *values {
	v.job["format"] = int64(1)
	for _, key := range []string{copyKey, "ownedProperties", "treeProperty"} {
		delete(v.job, key)
	}
	for _, layout := range layouts {
		delete(v.job, layout.digestKey())
		delete(v.job, layout.sealKey())
	}
	return v
}

func TestFormat1GoesByCountsAndByTheTree(t *testing.T) {
	v := inFormat1(valuesOf(t, asRelationships, path(t, 5, 2)))

	same := v.plan(t, asRelationships, only(path(t, 5, 2), treePart))
	expectChanges(t, same, Changes{TreeMarks: 3})
	expectStates(t, same.after, states{job: Complete, tree: Complete, clusters: Complete, cactus: Outdated})

	other := v.plan(t, asRelationships, only(path(t, 5, 3), treePart))
	expectStates(t, other.after, states{job: Complete, tree: Complete, clusters: Outdated, cactus: Outdated})
}

func TestAJobIsReadAsItWasWritten(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		job := noValues().plan(t, target, path(t, 5, 2)).after
		job.ClusterState = Outdated
		job.Labels = []string{"Person"}
		job.Memo = []byte(`{"a":1}`)

		stored := jobAsRead(job)
		if read := decodeJob(stored); !reflect.DeepEqual(read, job) {
			t.Errorf("wrote %+v, and read %+v", job, read)
		}

		// Queries that were printed for format 1 answer if they find "complete".
		wantTree := string(Complete)
		if target.TreeRel == "" {
			wantTree = statement.InProperties
		}
		if stored["treeState"] != wantTree || stored["clusterState"] != string(Complete) {
			t.Errorf("the stored states are %v and %v", stored["treeState"], stored["clusterState"])
		}
	})
}
