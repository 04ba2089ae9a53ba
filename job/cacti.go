package job

import (
	"context"
	"encoding/json"
	"errors"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// BuildCacti returns the cactus of a part of a graph, and then that of each of its windows.
// A disconnected graph or window gets a cactus for each component. Nodes are numbered as in f.
func BuildCacti(ctx context.Context, f graph.Family, scope Narrowing) (*writeback.Cacti, error) {
	part, err := scope.Part(f)
	if err != nil {
		return nil, err
	}
	scopeText, err := json.Marshal(scope)
	if err != nil {
		return nil, err
	}
	whole, err := cactiOfSum(ctx, part)
	if err != nil {
		return nil, err
	}
	windows, err := cactiOfWindows(ctx, part)
	if err != nil {
		return nil, err
	}
	return &writeback.Cacti{Scope: scopeText, Windows: append([]writeback.CactusWindow{whole}, windows...)}, nil
}

func cactiOfSum(ctx context.Context, part graph.Subfamily) (writeback.CactusWindow, error) {
	c, err := cactus.Build(ctx, part.Sum)
	if errors.Is(err, cactus.ErrDisconnected) {
		return cactiOfComponents(ctx, graph.WholeLabel, part.Sum, part.Nodes)
	}
	return connectedWindow(graph.WholeLabel, c, part.Nodes), err
}

func cactiOfWindows(ctx context.Context, part graph.Subfamily) ([]writeback.CactusWindow, error) {
	if len(part.Windows) == 0 {
		return nil, nil
	}
	cacti, err := cactus.OfWindows(ctx, part.Family)
	if err != nil {
		return nil, err
	}
	windows := make([]writeback.CactusWindow, len(cacti))
	for t, c := range cacti {
		label := part.Windows[t].Label
		if c != nil {
			windows[t] = connectedWindow(label, c, part.Nodes)
			continue
		}
		disconnected, err := part.WindowGraph(t)
		if err != nil {
			return nil, err
		}
		windows[t], err = cactiOfComponents(ctx, label, disconnected, part.Nodes)
		if err != nil {
			return nil, err
		}
	}
	return windows, nil
}

func connectedWindow(label string, c *cactus.Cactus, nodes []graph.Node) writeback.CactusWindow {
	return writeback.CactusWindow{Label: label, Components: []writeback.CactusComponent{{Nodes: nodes, Cactus: c}}}
}

// cactiOfComponents builds a cactus for each component of g that has two or more nodes.
// Node v of g is nodes[v] in the whole graph.
func cactiOfComponents(
	ctx context.Context, label string, g *graph.Graph, nodes []graph.Node,
) (writeback.CactusWindow, error) {
	window := writeback.CactusWindow{Label: label}
	components, _ := graph.Subfamily{Family: graph.Family{Sum: g}, Nodes: nodes}.ConnectedParts()
	for _, component := range components {
		c, err := cactus.Build(ctx, component.Sum)
		if err != nil {
			return window, err
		}
		window.Components = append(window.Components, writeback.CactusComponent{Nodes: component.Nodes, Cactus: c})
	}
	return window, nil
}
