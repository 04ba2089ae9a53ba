package writeback

import (
	"slices"

	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// Target names the parts that a run means to write. An empty name leaves that
// part as it is.
type Target struct {
	TreeRel, ClusterProperty, CactusProperty string
	// TreeProperty starts the names of the tree's properties on the nodes. Without TreeRel
	// those hold the whole tree, and any relationships that the job has are removed.
	TreeProperty string
}

func (t Target) hasTree() bool { return t.TreeRel != "" || t.TreeProperty != "" }

// propertyFlags choose the names of each part's properties.
var propertyFlags = [parts]string{"--tree-property", "--cluster-property", "--cactus-property"}

// marks returns the properties of each part that the target names.
func (t Target) marks() (m [parts]statement.Marks) {
	if t.TreeProperty != "" {
		m[treePart] = statement.TreeMarks(t.TreeProperty)
	}
	if t.ClusterProperty != "" {
		m[clusterPart] = statement.ClusterMarks(t.ClusterProperty)
	}
	if t.CactusProperty != "" {
		m[cactusPart] = statement.Marks{t.CactusProperty}
	}
	return m
}

// Stored returns the target of the parts that the job has written to.
func (j Job) Stored() (t Target) {
	if j.ownsRel {
		t.TreeRel = j.TreeRel
	}
	if j.TreeState != Absent && slices.Contains(j.owned, j.TreeProperty) {
		t.TreeProperty = j.TreeProperty
	}
	if j.ClusterState != Absent {
		t.ClusterProperty = j.ClusterProperty
	}
	if j.CactusState != Absent {
		t.CactusProperty = j.CactusProperty
	}
	return t
}

// claimed returns the names that the job has written under, or is about to.
func (j Job) claimed() Target {
	if j.Running {
		return Target{j.TreeRel, j.ClusterProperty, j.CactusProperty, j.TreeProperty}
	}
	return j.Stored()
}

// OwnsType reports whether the job has written, or is about to write,
// relationships of a type.
func (j Job) OwnsType(relType string) bool { return relType != "" && relType == j.claimed().TreeRel }

// Adopt returns the job with the target's names. It refuses to rename a part that
// is stored, which would orphan it, and names that belong to another part or to another of the jobs.
func (j Job) Adopt(t Target, jobs []Job) (Job, error) {
	stored := j.Stored()
	for _, part := range []struct {
		flag, wanted, stored string
		name                 *string
	}{
		{"--tree-rel", t.TreeRel, stored.TreeRel, &j.TreeRel},
		{propertyFlags[treePart], t.TreeProperty, stored.TreeProperty, &j.TreeProperty},
		{propertyFlags[clusterPart], t.ClusterProperty, stored.ClusterProperty, &j.ClusterProperty},
		{propertyFlags[cactusPart], t.CactusProperty, stored.CactusProperty, &j.CactusProperty},
	} {
		if part.wanted == "" {
			continue
		}
		if part.stored != "" && part.stored != part.wanted {
			return j, fault.Inputf("job %q is stored with %s %s: keep that name, run clean first, or start another job with --name", j.Name, part.flag, part.stored)
		}
		*part.name = part.wanted
	}
	for _, other := range jobs {
		if other.Name == j.Name {
			continue
		}
		if other.OwnsType(t.TreeRel) {
			return j, fault.Takenf("--tree-rel", "the relationship type %s is in use by job %q: choose another", t.TreeRel, other.Name)
		}
		if err := j.checkApart(t, other.claimed(), other.Name); err != nil {
			return j, err
		}
	}
	if err := j.checkApart(t, stored, j.Name); err != nil {
		return j, err
	}
	return j, j.checkApart(t, t, j.Name)
}

// checkApart refuses new properties of t that a job has, or this one for another part.
func (j Job) checkApart(t, others Target, owner string) error {
	for part, wanted := range t.marks() {
		for otherPart, taken := range others.marks() {
			for _, property := range wanted {
				if slices.Contains(taken, property) && (owner != j.Name || part != otherPart) && !j.owns(part, property) {
					return fault.Takenf(propertyFlags[part], "the property %s is in use by job %q: choose another", property, owner)
				}
			}
		}
	}
	return nil
}

// owns reports whether the job has written a part under a property.
func (j Job) owns(part int, property string) bool {
	return slices.Contains(j.owned, property) && slices.Contains(j.Stored().marks()[part], property)
}
