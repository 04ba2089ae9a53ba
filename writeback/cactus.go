package writeback

import (
	"encoding/json"
	"slices"

	"ghsync/internal/statement"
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

// pack stores two numbers in one, as high * 2^32 + low. A place in a window packs a component
// and a node of its cactus. The id of a cycle packs a window and the cycle's number within it.
func pack(high int, low int32) int64 {
	return int64(high)<<32 | int64(low)
}

// rows gives each of n nodes its place in every window. The place is -1 in a window where the
// node has no edge.
func (c *Cacti) rows(n int) rowSource {
	windows := len(c.Windows)
	table := slices.Repeat([]int64{none}, n*windows)
	placesOf := func(v graph.Node) []int64 {
		first := int(v) * windows
		return table[first : first+windows]
	}

	for t, window := range c.Windows {
		for i, component := range window.Components {
			for local, v := range component.Nodes {
				placesOf(v)[t] = pack(i, component.Cactus.NodeOf[local])
			}
		}
	}
	return func(v graph.Node) row {
		return row{statement.CactusPlaces: placesOf(v)}
	}
}

// records returns a record for each cycle of each cactus.
func (c *Cacti) records(job string, scale graph.Scale) []properties {
	var all []properties
	for t, window := range c.Windows {
		var number int32
		for i, component := range window.Components {
			for _, cycle := range component.Cactus.Cycles {
				all = append(all, properties{
					"job":    job,
					"id":     pack(t, number),
					"window": window.Label,
					"value":  Weight(scale, component.Cactus.Value),
					"places": placesAround(i, cycle),
				})
				number++
			}
		}
	}
	return all
}

func placesAround(component int, cycle []int32) []any {
	places := make([]any, len(cycle))
	for i, node := range cycle {
		places[i] = pack(component, node)
	}
	return places
}

func (c *Cacti) labels() []string {
	var labels []string
	for _, window := range c.Windows {
		labels = append(labels, window.Label)
	}
	return labels
}
