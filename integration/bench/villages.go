package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"ghsync/internal/atomicfile"
)

// villages is a made-up rural network. Each node lies at a random place in its cell of a square grid.
// It is linked to the cell on its left or the cell above, and one node in twenty is linked to both.
type villages struct {
	side  int
	x, y  []float64
	links [][2]int
}

func newVillages(nodes int) villages {
	rng := rand.New(rand.NewPCG(1, uint64(nodes)))
	v := villages{side: int(math.Sqrt(float64(nodes)))}
	for node := range v.side * v.side {
		column := node % v.side
		line := node / v.side
		v.x = append(v.x, float64(column)+rng.Float64())
		v.y = append(v.y, float64(line)+rng.Float64())

		toBoth := rng.IntN(20) == 0
		toLeft := line == 0 || rng.IntN(2) == 0
		if column > 0 && (toBoth || toLeft) {
			v.links = append(v.links, [2]int{node, node - 1})
		}
		if line > 0 && (toBoth || !toLeft || column == 0) {
			v.links = append(v.links, [2]int{node, node - v.side})
		}
	}
	return v
}

func (v villages) writeLinks(path string) error {
	return writeEdges(path, len(v.links), func(i int) string { return fmt.Sprint(v.links[i][0], ",", v.links[i][1]) })
}

// write also offers each two nodes that are up to two cells apart. A candidate costs its length, or else 1.
func (v villages) write(linksPath, candidatesPath string, unitCosts bool) error {
	if err := v.writeLinks(linksPath); err != nil {
		return err
	}
	const reach, costPerCell = 2, 100
	return atomicfile.Write(candidatesPath, func(w io.Writer) error {
		fmt.Fprintln(w, "source,target,cost")
		for a := range v.x {
			for b := a + 1; b < min(len(v.x), a+(reach+1)*v.side); b++ {
				length := math.Hypot(v.x[a]-v.x[b], v.y[a]-v.y[b])
				if length > reach {
					continue
				}
				cost := int(math.Ceil(costPerCell * length))
				if unitCosts {
					cost = 1
				}
				fmt.Fprintf(w, "%d,%d,%d\n", a, b, cost)
			}
		}
		return nil
	})
}
