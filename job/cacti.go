package job

import (
	"context"
	"encoding/json"
	"errors"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// SyncCacti is a sync of the cacti alone. It returns them, and the family whose nodes they are on.
func (e Env) SyncCacti(ctx context.Context, opts SyncOptions, n Narrowing) (graph.Family, *writeback.Cacti, *Summary, error) {
	opts.NoTree, opts.NoCluster, opts.cactus = true, true, &n
	r, err := e.sync(ctx, opts)
	if err != nil {
		return graph.Family{}, nil, nil, err
	}
	return r.graph.Family, r.result.Cacti, &r.summary, nil
}

// BuildCacti returns the cacti of the narrowed sum and its windows, on the nodes of f.
func BuildCacti(ctx context.Context, f graph.Family, n Narrowing) (*writeback.Cacti, error) {
	p, err := n.Part(f)
	if err != nil {
		return nil, err
	}
	cacti := &writeback.Cacti{}
	if cacti.Scope, err = json.Marshal(n); err != nil {
		return nil, err
	}
	add := func(label string, whole *cactus.Cactus, sum func() (*graph.Graph, error)) (err error) {
		w := writeback.CactusWindow{Label: label, Components: []writeback.CactusComponent{{Nodes: p.Nodes, Cactus: whole}}}
		if whole == nil {
			w.Components, err = cactiOfComponents(ctx, p.Nodes, sum)
		}
		cacti.Windows = append(cacti.Windows, w)
		return err
	}
	whole, err := cactus.Build(ctx, p.Sum)
	if err == nil || errors.Is(err, cactus.ErrDisconnected) {
		err = add(graph.WholeLabel, whole, func() (*graph.Graph, error) { return p.Sum, nil })
	}
	if err != nil || len(p.Windows) == 0 {
		return cacti, err
	}
	each, err := cactus.OfWindows(ctx, p.Family)
	for t := 0; t < len(each) && err == nil; t++ {
		err = add(p.Windows[t].Label, each[t], func() (*graph.Graph, error) { return WindowGraph(p.Family, t) })
	}
	return cacti, err
}

// WindowGraph returns a window as a graph of its own, without names.
func WindowGraph(f graph.Family, t int) (*graph.Graph, error) {
	return graph.New(make([]string, f.Sum.NumNodes()), f.Windows[t].Edges)
}

func cactiOfComponents(ctx context.Context, nodes []graph.Node, sum func() (*graph.Graph, error)) (cacti []writeback.CactusComponent, err error) {
	g, err := sum()
	if err != nil {
		return nil, err
	}
	components, _ := ComponentsOf(graph.Subfamily{Family: graph.Family{Sum: g}, Nodes: nodes})
	for _, component := range components {
		c, err := cactus.Build(ctx, component.Sum)
		if err != nil {
			return nil, err
		}
		cacti = append(cacti, writeback.CactusComponent{Nodes: component.Nodes, Cactus: c})
	}
	return cacti, nil
}
