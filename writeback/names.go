package writeback

import (
	"ghsync/cypher"
	"ghsync/internal/fault"
)

// Target names the parts that a run means to write. An empty name leaves that
// part as it is.
type Target struct {
	TreeRel, ClusterProperty string
}

// Adopt returns the job with the target's names. It refuses to rename a part that
// is stored, which would orphan it, and names that belong to another of the jobs.
func (j Job) Adopt(t Target, jobs []Job) (Job, error) {
	if t.TreeRel != "" {
		if j.TreeState != Absent && j.TreeRel != t.TreeRel {
			return j, renameError(j, "--tree-rel", j.TreeRel)
		}
		j.TreeRel = t.TreeRel
	}
	if t.ClusterProperty != "" {
		if j.ClusterState != Absent && j.ClusterProperty != t.ClusterProperty {
			return j, renameError(j, "--cluster-property", j.ClusterProperty)
		}
		j.ClusterProperty = t.ClusterProperty
	}
	for _, other := range jobs {
		switch {
		case other.Name == j.Name:
		case t.TreeRel != "" && other.OwnsType(t.TreeRel):
			return j, fault.Inputf("the relationship type %s is in use by job %q: choose another with --tree-rel", t.TreeRel, other.Name)
		case t.ClusterProperty != "" && (other.ownsProperty(t.ClusterProperty) || other.ownsProperty(j.Names().PathProperty())):
			return j, fault.Inputf("the property %s is in use by job %q: choose another with --cluster-property", t.ClusterProperty, other.Name)
		}
	}
	return j, nil
}

func renameError(j Job, flag, stored string) error {
	return fault.Inputf("job %q is stored with %s %s: keep that name, run clean first, or start another job with --name", j.Name, flag, stored)
}

// OwnsType reports whether the job has written, or is about to write,
// relationships of a type.
func (j Job) OwnsType(relType string) bool {
	return relType == j.TreeRel && (j.TreeState != Absent || j.Running)
}

func (j Job) ownsProperty(property string) bool {
	names := cypher.Names{ClusterProperty: j.ClusterProperty}
	return j.ClusterProperty != "" && (property == j.ClusterProperty || property == names.PathProperty()) &&
		(j.ClusterState != Absent || j.Running)
}
