package writeback

import (
	"cmp"
	"slices"

	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// Target names the parts that a run means to write. An empty name leaves that
// part as it is.
type Target struct {
	TreeRel, ClusterProperty, CactusProperty string
	// TreeProperty starts the names of the tree's properties on the nodes. Without TreeRel,
	// those properties hold the whole tree, and any relationships that the job has are removed.
	TreeProperty string
	// Supply says that the run also stores how the nodes depend on the sources. The names of
	// those properties follow from TreeProperty.
	Supply bool
}

func (t Target) hasTree() bool {
	return t.TreeRel != "" || t.TreeProperty != ""
}

// baseName returns the name that a part's marks start with.
func (t Target) baseName(p part) string {
	names := [numParts]string{
		treePart:    t.TreeProperty,
		clusterPart: t.ClusterProperty,
		cactusPart:  t.CactusProperty,
	}
	if t.Supply && t.TreeProperty != "" {
		names[supplyPart] = statement.SupplyProperty(t.TreeProperty)
	}
	return names[p]
}

// has reports whether the target names a part.
func (t Target) has(p part) bool {
	return t.baseName(p) != "" || layouts[p].mayHaveEdges && t.TreeRel != ""
}

// with returns the target with the names of any other parts that a second target has.
func (t Target) with(other Target) Target {
	if !t.hasTree() {
		t.TreeRel = other.TreeRel
	}
	t.TreeProperty = cmp.Or(t.TreeProperty, other.TreeProperty)
	t.ClusterProperty = cmp.Or(t.ClusterProperty, other.ClusterProperty)
	t.CactusProperty = cmp.Or(t.CactusProperty, other.CactusProperty)
	t.Supply = t.Supply || other.Supply
	return t
}

// marks returns the names of a part's properties, or nil if the target does not name them.
func (t Target) marks(p part) statement.Marks {
	base := t.baseName(p)
	if base == "" {
		return nil
	}
	return layouts[p].columns.Named(base)
}

// Stored returns the target of the parts that the job has written to.
func (j Job) Stored() Target {
	var t Target
	if j.ownsRel {
		t.TreeRel = j.TreeRel
	}
	// A tree in format 1 has no properties.
	if j.TreeState != Absent && slices.Contains(j.owned, j.TreeProperty) {
		t.TreeProperty = j.TreeProperty
	}
	if j.ClusterState != Absent {
		t.ClusterProperty = j.ClusterProperty
	}
	if j.CactusState != Absent {
		t.CactusProperty = j.CactusProperty
	}
	t.Supply = j.SupplyState != Absent
	return t
}

// claimed returns the names that the job has written under, or is about to.
func (j Job) claimed() Target {
	if !j.Running {
		return j.Stored()
	}
	return Target{
		TreeRel:         j.TreeRel,
		TreeProperty:    j.TreeProperty,
		ClusterProperty: j.ClusterProperty,
		CactusProperty:  j.CactusProperty,
		Supply:          j.supplyProperty != "",
	}
}

// OwnsType reports whether the job has written, or is about to write,
// relationships of a type.
func (j Job) OwnsType(relType string) bool {
	return relType != "" && relType == j.claimed().TreeRel
}

// owns reports whether the job has written a part under a property.
func (j Job) owns(p part, property string) bool {
	return slices.Contains(j.owned, property) && slices.Contains(j.Stored().marks(p), property)
}

// Adopt returns the job with the target's names.
//
// It refuses to rename a part that is stored, since nothing would own the old data. It also
// refuses names that belong to another part of this job, or to another of the jobs.
func (j Job) Adopt(t Target, jobs []Job) (Job, error) {
	stored := j.Stored()
	if err := j.rename(t, stored); err != nil {
		return j, err
	}

	for _, other := range jobs {
		if other.Name == j.Name {
			continue
		}
		if other.OwnsType(t.TreeRel) {
			return j, fault.Takenf(treeRelFlag, "the relationship type %s is in use by job %q: choose another",
				t.TreeRel, other.Name)
		}
		if err := j.checkApart(t, other.claimed(), other.Name); err != nil {
			return j, err
		}
	}

	// A part must also keep clear of the job's other parts, whether stored or wanted.
	if err := j.checkApart(t, stored, j.Name); err != nil {
		return j, err
	}
	return j, j.checkApart(t, t, j.Name)
}

// rename gives the job each name that is wanted, unless another name is stored in its place.
func (j *Job) rename(wanted, stored Target) error {
	if err := j.setName(&j.TreeRel, treeRelFlag, wanted.TreeRel, stored.TreeRel); err != nil {
		return err
	}
	for p := range numParts {
		if err := j.setName(j.baseName(p), layouts[p].flag, wanted.baseName(p), stored.baseName(p)); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) setName(field *string, flag, wanted, stored string) error {
	if wanted == "" {
		return nil
	}
	if stored != "" && stored != wanted {
		return fault.Inputf("job %q is stored with %s %s: "+
			"keep that name, run clean first, or start another job with --name", j.Name, flag, stored)
	}

	*field = wanted
	return nil
}

// checkApart refuses a wanted property that is among the taken ones, which belong to the job
// named owner. That may be j itself. A property that j has written already stays its own.
func (j Job) checkApart(wanted, taken Target, owner string) error {
	for p := range numParts {
		for other := range numParts {
			isSamePart := owner == j.Name && p == other
			if isSamePart {
				continue
			}

			for _, property := range wanted.marks(p) {
				if slices.Contains(taken.marks(other), property) && !j.owns(p, property) {
					return fault.Takenf(layouts[p].flag, "the property %s is in use by job %q: choose another",
						property, owner)
				}
			}
		}
	}
	return nil
}
