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

// Marks are the properties that one part of a result puts on the selected nodes.
type Marks struct {
	// List is the property that holds a list of integers.
	List string
	// Last is the property that holds the last item of the list. It is empty if there is none.
	Last string
}

// Clusters returns the properties for a node's path and its cluster.
func (n Names) Clusters() Marks {
	return Marks{List: n.ClusterProperty + "Path", Last: n.ClusterProperty}
}

// Cactus returns the property for a node's place in each window's cactus.
func (n Names) Cactus() Marks { return Marks{List: n.CactusProperty} }

// Properties lists the names in use.
func (m Marks) Properties() []string {
	if m.Last == "" {
		return []string{m.List}
	}
	return []string{m.Last, m.List}
}
