package writeback

import (
	"errors"
	"strings"
	"testing"

	"ghsync/internal/fault"
)

// storedJob returns a job that has written all parts under the names of asRelationships.
func storedJob(t *testing.T) Job {
	t.Helper()
	return decodeJob(valuesOf(t, asRelationships, path(t, 5, 2)).job)
}

func TestAdoptTakesNewNamesAndKeepsTheOthers(t *testing.T) {
	job, err := NewJob("new").Adopt(Target{TreeRel: "A", ClusterProperty: "b"}, []Job{storedJob(t)})
	must(t, err)

	// A name that is only reserved can still change.
	job, err = job.Adopt(Target{ClusterProperty: "c"}, nil)
	must(t, err)
	if job.TreeRel != "A" || job.ClusterProperty != "c" || job.Stored() != (Target{}) {
		t.Errorf("got %+v", job)
	}
}

func TestAdoptAcceptsTheStoredNames(t *testing.T) {
	job := storedJob(t)
	inBothForms(t, func(t *testing.T, target Target) {
		_, err := job.Adopt(target, []Job{job})
		must(t, err)
	})
}

func TestAdoptRefusesToRenameAStoredPart(t *testing.T) {
	targets := map[string]Target{
		"--tree-rel TREE":            {TreeRel: "OTHER"},
		"--tree-property tree":       {TreeProperty: "other"},
		"--cluster-property cluster": {ClusterProperty: "other"},
		"--cactus-property cactus":   {CactusProperty: "other"},
	}
	for advice, target := range targets {
		_, err := storedJob(t).Adopt(target, nil)
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), advice) {
			t.Errorf("%+v: got %v", target, err)
		}
	}
}

func TestAdoptRefusesTheNamesOfAnotherJob(t *testing.T) {
	targets := map[string]Target{
		"--tree-rel":         {TreeRel: "TREE"},
		"--tree-property":    {TreeProperty: "cactus"},
		"--cluster-property": {ClusterProperty: "cluster"},
		"--cactus-property":  {CactusProperty: "treeUp"},
	}
	for flag, target := range targets {
		_, err := NewJob("new").Adopt(target, []Job{storedJob(t)})
		expectTaken(t, err, flag)
	}
}

func TestAReservationHoldsOnlyWhileItsJobRuns(t *testing.T) {
	other, err := NewJob("other").Adopt(asRelationships, nil)
	must(t, err)
	_, err = NewJob("new").Adopt(asRelationships, []Job{other})
	must(t, err)

	other.Running = true
	_, err = NewJob("new").Adopt(asRelationships, []Job{other})
	expectTaken(t, err, "--tree-rel")
}

func TestAdoptKeepsTheJobsOwnPartsApart(t *testing.T) {
	_, err := NewJob("new").Adopt(Target{ClusterProperty: "a", CactusProperty: "aPath"}, nil)
	expectTaken(t, err, "--cluster-property")

	withTree := noValues().plan(t, asProperties, only(path(t, 5, 2), treePart)).after
	_, err = withTree.Adopt(Target{CactusProperty: "treeWeights"}, nil)
	expectTaken(t, err, "--cactus-property")
}

func TestEachPartFitsInAColumnSet(t *testing.T) {
	for _, l := range layouts {
		if len(l.columns) > mostColumns {
			t.Errorf("%s has %d columns", l.flag, len(l.columns))
		}
	}
}
