package writeback

import (
	"encoding/json"
	"slices"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
)

// Cacti are the cacti of a graph and of its windows.
type Cacti struct {
	// Scope, which is JSON, is kept with the job to say how the graph was narrowed.
	Scope   json.RawMessage
	Windows []CactusWindow
}

// CactusWindow holds a cactus for each connected component of two or more nodes.
type CactusWindow struct {
	Label      string
	Components []CactusComponent
}

// CactusComponent is the cactus of some nodes: its graph's node i is Nodes[i].
type CactusComponent struct {
	Nodes  []graph.Node
	Cactus *cactus.Cactus
}

// place numbers a cactus node within its window.
func place(component int, node int32) int64 { return int64(component)<<32 | int64(node) }

// rows returns each node's one property: its place in every window, -1 where it has none.
func (c *Cacti) rows(n int) func(graph.Node) []any {
	width := len(c.Windows)
	all := slices.Repeat([]int64{-1}, n*width)
	for t, w := range c.Windows {
		for i, component := range w.Components {
			for local, v := range component.Nodes {
				all[int(v)*width+t] = place(i, component.Cactus.NodeOf[local])
			}
		}
	}
	return func(v graph.Node) []any { return []any{all[int(v)*width:][:width]} }
}

var cycleKeys = recordKeys{weight: "value", others: []string{"window", "places"}}

func (c *Cacti) records(scale graph.Scale) (all []properties) {
	for t, w := range c.Windows {
		first := len(all)
		for i, component := range w.Components {
			for _, cycle := range component.Cactus.Cycles {
				places := make([]any, len(cycle))
				for j, x := range cycle {
					places[j] = place(i, x)
				}
				all = append(all, properties{
					"id": place(t, int32(len(all)-first)), "window": w.Label, "value": Weight(scale, component.Cactus.Value), "places": places,
				})
			}
		}
	}
	return all
}

func (c *Cacti) labels() (labels []string) {
	for _, w := range c.Windows {
		labels = append(labels, w.Label)
	}
	return labels
}
