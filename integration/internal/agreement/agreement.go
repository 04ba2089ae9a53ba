// Package agreement scores a clustering against known groups, or against an earlier one.
package agreement

import (
	"encoding/csv"
	"math"
	"os"

	"ghsync/solver/graph"
)

// Groups holds a label for some of a graph's nodes.
type Groups map[graph.Node]string

// ReadGroups reads a file of node,group rows, and ignores nodes that g lacks.
func ReadGroups(path string, g *graph.Graph) (Groups, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}

	groups := Groups{}
	for _, row := range rows {
		name, group := row[0], row[1]
		if v, ok := g.Find(name); ok {
			groups[v] = group
		}
	}
	return groups, nil
}

// AdjustedMutualInformation compares the groups with each node's cluster. It is 1 for the same
// partition, and about 0 for a random one (Vinh, Epps and Bailey, 2010). It divides by the mean of
// the two entropies.
func (groups Groups) AdjustedMutualInformation(cluster []int32) float64 {
	t := newTable(groups, cluster)
	expected := t.expectedInformation()
	return (t.mutualInformation() - expected) / (t.meanEntropy() - expected)
}

// table is a contingency table: it counts the nodes in each group, in each cluster, and in both.
type table struct {
	nodes     float64
	inGroup   map[string]float64
	inCluster map[int32]float64
	inBoth    map[cell]float64
}

type cell struct {
	group   string
	cluster int32
}

func newTable(groups Groups, cluster []int32) table {
	t := table{
		nodes:     float64(len(groups)),
		inGroup:   map[string]float64{},
		inCluster: map[int32]float64{},
		inBoth:    map[cell]float64{},
	}
	for v, group := range groups {
		t.inGroup[group]++
		t.inCluster[cluster[v]]++
		t.inBoth[cell{group: group, cluster: cluster[v]}]++
	}
	return t
}

// information returns the term for a group of a nodes and a cluster of b nodes that share some.
func (t table) information(shared, a, b float64) float64 {
	return shared / t.nodes * math.Log(t.nodes*shared/(a*b))
}

func (t table) mutualInformation() (sum float64) {
	for c, shared := range t.inBoth {
		sum += t.information(shared, t.inGroup[c.group], t.inCluster[c.cluster])
	}
	return sum
}

// meanEntropy uses that a partition's entropy is its mutual information with itself.
func (t table) meanEntropy() float64 {
	var sum float64
	for _, a := range t.inGroup {
		sum += t.information(a, a, a)
	}
	for _, b := range t.inCluster {
		sum += t.information(b, b, b)
	}
	return sum / 2
}

// expectedInformation returns the mean mutual information of random partitions with these sizes.
// The number of nodes that a group shares with a cluster then has a hypergeometric distribution.
func (t table) expectedInformation() (sum float64) {
	n := t.nodes
	for _, a := range t.inGroup {
		for _, b := range t.inCluster {
			for shared := max(1, a+b-n); shared <= min(a, b); shared++ {
				logChance := logChoose(a, shared) + logChoose(n-a, b-shared) - logChoose(n, b)
				sum += t.information(shared, a, b) * math.Exp(logChance)
			}
		}
	}
	return sum
}

// logChoose returns the logarithm of the binomial coefficient.
func logChoose(n, k float64) float64 {
	all, _ := math.Lgamma(n + 1)
	chosen, _ := math.Lgamma(k + 1)
	rest, _ := math.Lgamma(n - k + 1)
	return all - chosen - rest
}
