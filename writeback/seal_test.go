package writeback

import (
	"maps"
	"reflect"
	"testing"
)

func TestEitherHalfOfTheJobsRecordRestoresTheOther(t *testing.T) {
	stored := valuesOf(t, supplied(asRelationships), withSupply(path(t, 5, 2), 1)).job
	want := decodeJob(stored)
	if want.Edited {
		t.Fatal("a record counts as edited as it was written")
	}
	want.Edited = true

	for key, value := range stored {
		for _, other := range []any{nil, "other", int64(-7), []any{"other"}} {
			if key == "name" || value == nil && other == nil {
				continue
			}
			edited := maps.Clone(stored)
			edited[key] = other
			if got := decodeJob(edited); !reflect.DeepEqual(got, want) {
				t.Errorf("with %s = %v, the job is %+v", key, other, got)
			}
		}
	}
}

func TestMarksWithoutTheirSignatureAreMendedAndRemoved(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		r := path(t, 5, 2)
		for _, signature := range []string{"tree", "clusterPath", "cactus"} {
			for _, broken := range []any{nil, "text", []any{}} {
				v := valuesOf(t, target, r)
				v.set(idOf(1), signature, broken)

				s := v.stored(t, target)
				must(t, s.CheckUnused(r.IDs))
				if changes := s.Plan(r).Changes; changes.Total() == 0 {
					t.Errorf("%s = %v needs no change", signature, broken)
				}
				v.take(s.PlanRemoval())
				if len(v.nodes) > 0 {
					t.Errorf("with %s = %v, a removal leaves %v", signature, broken, v.nodes)
				}
			}
		}
	})
}

func TestAnEditedPartThatIsLeftOutIsDamagedUntilItIsWritten(t *testing.T) {
	r := path(t, 5, 2)
	v := valuesOf(t, asRelationships, r)
	v.set(idOf(0), "clusterFine", int64(77))

	for range 2 {
		v.take(v.plan(t, asRelationships, only(r, treePart)))
		clusters := v.stored(t, asRelationships).Conditions(r).Clusters
		if clusters.State != Damaged || clusters.Altered || clusters.OfGraph {
			t.Errorf("the clusters are %+v", clusters)
		}
	}

	v.take(v.plan(t, asRelationships, r))
	expectStates(t, decodeJob(v.job), allComplete)
}
