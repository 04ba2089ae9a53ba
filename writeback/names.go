package writeback

import (
	"slices"

	"ghsync/internal/fault"
)

// Target names the parts that a run means to write. An empty name leaves that
// part as it is.
type Target struct {
	TreeRel, ClusterProperty, CactusProperty string
}

// Stored returns the target of the parts that the job has written to.
func (j Job) Stored() (t Target) {
	if j.TreeState != Absent {
		t.TreeRel = j.TreeRel
	}
	if j.ClusterState != Absent {
		t.ClusterProperty = j.ClusterProperty
	}
	if j.CactusState != Absent {
		t.CactusProperty = j.CactusProperty
	}
	return t
}

// owned returns the names that the job has written under, or is about to.
func (j Job) owned() Target {
	if j.Running {
		return Target{j.TreeRel, j.ClusterProperty, j.CactusProperty}
	}
	return j.Stored()
}

// OwnsType reports whether the job has written, or is about to write,
// relationships of a type.
func (j Job) OwnsType(relType string) bool { return relType != "" && relType == j.owned().TreeRel }

func (t Target) properties() (names []string) {
	if t.ClusterProperty != "" {
		names = Job{ClusterProperty: t.ClusterProperty}.Names().Clusters().Properties()
	}
	if t.CactusProperty != "" {
		names = append(names, t.CactusProperty)
	}
	return names
}

// Adopt returns the job with the target's names. It refuses to rename a part that
// is stored, which would orphan it, and names that belong to another of the jobs.
func (j Job) Adopt(t Target, jobs []Job) (Job, error) {
	for _, part := range []struct {
		flag, wanted string
		name         *string
		state        State
	}{
		{"--tree-rel", t.TreeRel, &j.TreeRel, j.TreeState},
		{"--cluster-property", t.ClusterProperty, &j.ClusterProperty, j.ClusterState},
		{"--cactus-property", t.CactusProperty, &j.CactusProperty, j.CactusState},
	} {
		if part.wanted == "" {
			continue
		}
		if part.state != Absent && *part.name != part.wanted {
			return j, fault.Inputf("job %q is stored with %s %s: keep that name, run clean first, or start another job with --name", j.Name, part.flag, *part.name)
		}
		*part.name = part.wanted
	}
	for _, other := range jobs {
		if other.Name == j.Name {
			continue
		}
		if other.OwnsType(t.TreeRel) {
			return j, fault.Inputf("the relationship type %s is in use by job %q: choose another with --tree-rel", t.TreeRel, other.Name)
		}
		for _, property := range t.properties() {
			if slices.Contains(other.owned().properties(), property) {
				return j, fault.Inputf("the property %s is in use by job %q: choose another with %s", property, other.Name, t.flagFor(property))
			}
		}
	}
	return j, nil
}

func (t Target) flagFor(property string) string {
	if property == t.CactusProperty {
		return "--cactus-property"
	}
	return "--cluster-property"
}
