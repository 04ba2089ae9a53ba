package cypher

import (
	"slices"
	"time"

	"ghsync/internal/statement"
)

// This file offers some of the statements that connector and writeback send. It exists only
// so that programs that call it keep working.

// Statement is Cypher text with its parameters. Its text, parameters and columns belong to
// connector and writeback, and change with them; the queries of [Queries] do not.
//
// Deprecated: Use [Queries] to ask about a result, and the packages connector and writeback to
// read and write.
type Statement struct {
	Text   string
	Params map[string]any
}

// Shard is one of several statements that together scan once.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
type Shard struct{ Index, Count int64 }

// Shards splits a scan of about the given number of rows.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func Shards(rows int64) (shards []Shard) {
	const rowsPerShard = 200_000
	for _, shard := range statement.Shards(rows/rowsPerShard + 1) {
		shards = append(shards, Shard(shard))
	}
	return shards
}

// Catalog returns one record with the labels, relationship types and property keys.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func Catalog() Statement { return Statement(statement.Catalog()) }

// CreateJobConstraint makes job names unique.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func CreateJobConstraint() Statement { return Statement(statement.CreateJobConstraint()) }

// DropJobConstraint undoes [CreateJobConstraint].
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func DropJobConstraint() Statement { return Statement(statement.DropJobConstraint()) }

// Jobs returns each job's properties, and whether its lease is running, by name.
//
// Deprecated: Use the query "state" of [Queries], or the command ghsync status.
func Jobs() Statement { return Statement(statement.Jobs()) }

// CountNodes returns a count for each label, or one for all nodes if there are no labels.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func CountNodes(labels []string) Statement {
	return Statement(statement.CountNodes(labels))
}

// CountRelationships returns how many relationships have the type.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func CountRelationships(relType string) Statement {
	return Statement(statement.CountRelationships(relType))
}

// Lease is one run's hold on a job.
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
type Lease struct {
	Job, Owner string
	Duration   time.Duration
}

// Take returns the job's properties, or no record while another lease runs.
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
func (l Lease) Take(initial map[string]any) Statement {
	return Statement(statement.Lease(l).Take(initial))
}

// Renew extends the lease. It counts 1, or 0 if the lease is lost.
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
func (l Lease) Renew() Statement { return Statement(statement.Lease(l).Renew()) }

// Update sets the job's properties and extends the lease.
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
func (l Lease) Update(properties map[string]any) Statement {
	return Statement(statement.Lease(l).Update(properties))
}

// Release ends the lease, if it is still held, and counts like [Lease.Renew].
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
func (l Lease) Release() Statement { return Statement(statement.Lease(l).Release()) }

// DeleteEmptyJob deletes the job if it has nothing stored and the lease is still held.
//
// Deprecated: Use package writeback, which takes and releases the lease itself.
func (l Lease) DeleteEmptyJob() Statement {
	return Statement(statement.Lease(l).DeleteEmptyJob())
}

// NodeRefs are nodes to write to, with their keys or else the id of a neighbour.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
type NodeRefs struct {
	IDs        []int64
	Keys       []string
	Neighbours []int64
}

func (r NodeRefs) refs() statement.Refs {
	return statement.Refs{IDs: r.IDs, Keys: r.Keys, Neighbours: r.Neighbours}
}

// CountRelationships returns counts that add up to at least the selected relationships.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func (s Selection) CountRelationships() Statement {
	return Statement(statement.Subgraph(s).CountRelationships())
}

// Nodes lists the ids of the selected nodes.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func (s Selection) Nodes(shard Shard) Statement {
	return Statement(statement.Subgraph(s).ScanNodes(statement.Shard(shard)))
}

// Relationships returns the relationships that start at the given nodes, as one record of lists.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func (s Selection) Relationships(starts []int64, shard Shard, withTypes bool) Statement {
	extras := statement.Extras{Types: withTypes}
	return Statement(statement.Subgraph(s).Relationships(starts, statement.Shard(shard), extras))
}

// Describe returns a record for each relationship from one node to another.
//
// Deprecated: Use connector.Database.Read, which reads a whole selection.
func (s Selection) Describe(start, end int64) Statement {
	return Statement(statement.Subgraph(s).Describe(start, end))
}

// CreateNodes creates a node per key, and returns one record with their ids in order.
//
// Deprecated: Use the command ghsync load.
func (s Selection) CreateNodes(keys []string) Statement {
	return Statement(statement.Subgraph(s).CreateNodes(keys))
}

// CreateRelationships links each source to its target, and returns how many it linked.
//
// Deprecated: Use the command ghsync load.
func (s Selection) CreateRelationships(sources, targets NodeRefs, weights, times []any) Statement {
	return Statement(statement.Subgraph(s).CreateRelationships(sources.refs(), targets.refs(), weights, times))
}

func (n Names) tree() statement.Tree {
	return statement.Tree{Job: n.Job, Type: n.TreeRel}
}

// StoredTree lists the ids of the nodes at which a relationship of the tree's type starts.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) StoredTree(shard Shard) Statement {
	return Statement(n.tree().Scan(statement.Shard(shard)))
}

// CreateTreeEdges links each child to its parent, and counts the rows that it found.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) CreateTreeEdges(s Selection, children, parents NodeRefs, weights []any) Statement {
	return Statement(n.tree().Create(statement.Subgraph(s), children.refs(), parents.refs(), weights))
}

// ReweighTreeEdges sets the weights of the job's relationships with the given ids.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) ReweighTreeEdges(ids []int64, weights []any) Statement {
	return Statement(n.tree().Reweigh(nil, ids, weights))
}

// DeleteTreeEdges deletes the job's relationships with the given ids.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) DeleteTreeEdges(ids []int64) Statement {
	return Statement(n.tree().Delete(nil, ids))
}

// Marks are the properties that one part of a result puts on the selected nodes.
//
// Deprecated: Use [Queries] to ask about a result, and package writeback to store one.
type Marks struct {
	// List is the property that holds a list of integers.
	List string
	// Last is the property that holds the last item of the list. It is empty if there is none.
	Last string
}

// Clusters returns the properties for a node's path and its cluster.
//
// Deprecated: Use [Queries] to ask about a result, and package writeback to store one.
func (n Names) Clusters() Marks {
	return Marks{List: n.ClusterProperty + "Path", Last: n.ClusterProperty}
}

// Cactus returns the property for a node's place in each window's cactus.
//
// Deprecated: Use [Queries] to ask about a result, and package writeback to store one.
func (n Names) Cactus() Marks { return Marks{List: n.CactusProperty} }

// Properties lists the names in use.
//
// Deprecated: Use [Queries] to ask about a result, and package writeback to store one.
func (m Marks) Properties() []string {
	if m.Last == "" {
		return []string{m.List}
	}
	return []string{m.Last, m.List}
}

// listFirst returns the properties in the order that package statement expects.
func (m Marks) listFirst() statement.Marks {
	properties := m.Properties()
	slices.Reverse(properties)
	return properties
}

// Stored lists the ids of the nodes that have any of the properties.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (m Marks) Stored(labels []string, shard Shard) Statement {
	return Statement(m.listFirst().Scan(labels, statement.Shard(shard)))
}

// Set stores a list on each node, and counts the rows that it found.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (m Marks) Set(s Selection, nodes NodeRefs, lists [][]int64) Statement {
	wholeLists := make([]any, len(lists))
	lastItems := make([]any, len(lists))
	for i, list := range lists {
		wholeLists[i] = list
		if len(list) > 0 {
			lastItems[i] = list[len(list)-1]
		}
	}
	values := [][]any{wholeLists, lastItems}
	return Statement(m.listFirst().Set(statement.Subgraph(s), nodes.refs(), values, nil))
}

// Remove takes the properties off the nodes that still have the lists.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (m Marks) Remove(ids []int64, lists [][]int64) Statement {
	signatures := make([]any, len(lists))
	for i, list := range lists {
		signatures[i] = list
	}
	return Statement(m.listFirst().Remove(ids, signatures))
}

// Records are the nodes of one label that a job owns.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
type Records struct{ Label, Job string }

// ClusterRecords hold the measures of each cluster.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) ClusterRecords() Records {
	return Records{Label: statement.ClusterLabel, Job: n.Job}
}

// CactusRecords hold the cycles of the cacti.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (n Names) CactusRecords() Records {
	return Records{Label: statement.CycleLabel, Job: n.Job}
}

// Stored lists the ids of the nodes.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (r Records) Stored(shard Shard) Statement {
	return Statement(statement.Records(r).Scan(statement.Shard(shard)))
}

// Create adds a node for each map of properties.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (r Records) Create(maps []any) Statement {
	return Statement(statement.Records(r).Create(maps))
}

// Replace sets the given properties of the nodes with the given ids.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (r Records) Replace(ids []int64, maps []any) Statement {
	return Statement(statement.Records(r).Update(ids, maps, ""))
}

// Delete deletes the nodes with the given ids. It fails on one that someone has linked to.
//
// Deprecated: Use package writeback, which stores and removes a whole result.
func (r Records) Delete(ids []int64) Statement {
	return Statement(statement.Records(r).Delete(ids))
}
