package cypher

import (
	"errors"
	"fmt"
)

// The ways to store a tree.
const (
	AsRelationships = "relationships"
	AsProperties    = "properties"
)

// Names are the names under which a job stores its result, and the form of the stored tree.
type Names struct {
	Job             string
	TreeRel         string
	ClusterProperty string
	CactusProperty  string
	// TreeProperty starts the names of the tree's properties on the nodes. It is empty for a
	// tree that is only relationships.
	TreeProperty string
	// TreeAs is [AsProperties] for a tree without relationships.
	TreeAs string
}

// Check refuses names that cannot be stored.
func (n Names) Check() error {
	problems := []error{
		checkName("job name", n.Job),
		checkName("relationship type", n.TreeRel),
		checkName("property name", n.ClusterProperty),
		checkName("property name", n.CactusProperty),
	}
	if n.TreeProperty != "" || n.TreeAs == AsProperties {
		problems = append(problems, checkName("property name", n.TreeProperty))
	}
	if n.TreeAs != "" && n.TreeAs != AsRelationships && n.TreeAs != AsProperties {
		unknown := fmt.Errorf("--tree-as %q is unknown: use %s or %s", n.TreeAs, AsRelationships, AsProperties)
		problems = append(problems, unknown)
	}
	return errors.Join(problems...)
}
