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
	groups := Groups{}
	for _, row := range rows {
		if v, ok := g.Find(row[0]); ok {
			groups[v] = row[1]
		}
	}
	return groups, err
}

// AdjustedMutualInformation is 1 for the same partition, and about 0 for a random
// one (Vinh, Epps and Bailey, 2010). It divides by the mean of the two entropies.
func (groups Groups) AdjustedMutualInformation(cluster []int32) float64 {
	type cell struct {
		group   string
		cluster int32
	}
	rows, columns, cells := map[string]float64{}, map[int32]float64{}, map[cell]float64{}
	for v, group := range groups {
		rows[group]++
		columns[cluster[v]]++
		cells[cell{group, cluster[v]}]++
	}
	n := float64(len(groups))
	information := func(both, a, b float64) float64 { return both / n * math.Log(n*both/(a*b)) }
	var mutual, expected, entropy float64
	for c, both := range cells {
		mutual += information(both, rows[c.group], columns[c.cluster])
	}
	for _, a := range rows {
		entropy += information(a, a, a) / 2
		for _, b := range columns {
			for both := max(1, a+b-n); both <= min(a, b); both++ {
				expected += information(both, a, b) * math.Exp(logChoose(a, both)+logChoose(n-a, b-both)-logChoose(n, b))
			}
		}
	}
	for _, b := range columns {
		entropy += information(b, b, b) / 2
	}
	return (mutual - expected) / (entropy - expected)
}

func logChoose(n, k float64) float64 {
	all, _ := math.Lgamma(n + 1)
	chosen, _ := math.Lgamma(k + 1)
	rest, _ := math.Lgamma(n - k + 1)
	return all - chosen - rest
}
