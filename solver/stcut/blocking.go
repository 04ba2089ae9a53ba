package stcut

import (
	"context"
	"slices"
)

// blockingFlows is Dinitz's method with a bidirectional search (Bläsius, Friedrich and Weyand,
// 2021). It sees little of a small-world graph, or of one with a small cut near a terminal, and
// its paths are short. But it may take very many phases, so it stops when a budget is spent.
type blockingFlows struct {
	*network
	// layer counts from 1 at the sources, and from -1 at the sinks. It is 0 elsewhere.
	layer             []int32
	current           []int32
	forward, backward frontier
	path              []int32 // of arcs
	budget            int     // in arcs
}

// frontier is one half of the search.
type frontier struct {
	sign      int32
	terminals int     // how many of visited
	visited   []int32 // by layer
	last      int     // where the last layer starts in visited
	layer     int32   // the last
	volume    int     // its arcs
}

// augment adds blocking flows to the network, and reports whether the flow is then maximum.
func (net *network) augment(ctx context.Context, budget int) (maximum bool) {
	b := blockingFlows{
		network: net, layer: make([]int32, len(net.roles)), current: make([]int32, len(net.roles)),
		forward: frontier{sign: 1}, backward: frontier{sign: -1}, budget: budget,
	}
	for v, role := range net.roles {
		switch role {
		case source:
			b.forward.visited = append(b.forward.visited, int32(v))
		case sink:
			b.backward.visited = append(b.backward.visited, int32(v))
		}
	}
	b.forward.terminals, b.backward.terminals = len(b.forward.visited), len(b.backward.visited)
	for b.budget > 0 && ctx.Err() == nil {
		if !b.search() {
			return true
		}
		for _, s := range b.forward.visited[:b.forward.terminals] {
			b.block(s)
		}
	}
	return false
}

// search lays out the shortest residual paths, and reports whether there is any.
func (b *blockingFlows) search() bool {
	for _, f := range []*frontier{&b.forward, &b.backward} {
		b.forget(f, f.terminals)
		f.last, f.layer, f.volume = 0, f.sign, 0
		for _, v := range f.visited {
			b.layer[v], b.current[v] = f.sign, b.first[v]
			f.volume += int(b.first[v+1] - b.first[v])
		}
		b.budget -= f.terminals
	}
	for {
		f := &b.forward
		if b.backward.volume < f.volume {
			f = &b.backward
		}
		if f.volume == 0 {
			return false
		}
		if b.expand(f) {
			return true
		}
	}
}

func (b *blockingFlows) forget(f *frontier, from int) {
	for _, v := range f.visited[from:] {
		b.layer[v] = 0
	}
	f.visited = f.visited[:from]
}

// expand adds a layer, unless it finds that the last one touches the other half.
func (b *blockingFlows) expand(f *frontier) (met bool) {
	end, volume := len(f.visited), 0
	b.budget -= f.volume
	for _, v := range f.visited[f.last:end] {
		for a, stop := b.first[v], b.first[v+1]; a < stop; a++ {
			w, along := b.head[a], a
			if b.layer[w]*f.sign > 0 {
				continue
			}
			if f.sign < 0 {
				along = b.reverse[a]
			}
			if b.residual[along] == 0 {
				continue
			}
			if b.layer[w] != 0 {
				b.forget(f, end)
				return true
			}
			b.layer[w], b.current[w], f.visited = f.layer+f.sign, b.first[w], append(f.visited, w)
			volume += int(b.first[w+1] - b.first[w])
		}
	}
	f.last, f.layer, f.volume = end, f.layer+f.sign, volume
	return false
}

// block saturates the shortest paths from a source, by a depth-first search.
func (b *blockingFlows) block(s int32) {
	b.path = b.path[:0]
	for v := s; b.budget > 0; {
		switch {
		case b.roles[v] == sink:
			b.saturate()
		case b.advance(v):
			b.path = append(b.path, b.current[v])
		case v == s:
			return
		default:
			b.layer[v], b.path = 0, b.path[:len(b.path)-1]
		}
		if v = s; len(b.path) > 0 {
			v = b.head[b.path[len(b.path)-1]]
		}
	}
}

// advance moves the current arc of v to one that leads a layer on, if there is one.
func (b *blockingFlows) advance(v int32) bool {
	next := b.layer[v] + 1
	if b.layer[v] == b.forward.layer {
		next = b.backward.layer
	}
	a, end := b.current[v], b.first[v+1]
	for a < end && (b.layer[b.head[a]] != next || b.residual[a] == 0) {
		a++
	}
	b.current[v] = a
	return a < end
}

// saturate augments along the path, and cuts it back to before its first full arc.
func (b *blockingFlows) saturate() {
	amount := b.residual[b.path[0]]
	for _, a := range b.path {
		amount = min(amount, b.residual[a])
	}
	for _, a := range b.path {
		b.residual[a] -= amount
		b.residual[b.reverse[a]] += amount
	}
	b.budget -= len(b.path)
	b.path = b.path[:slices.IndexFunc(b.path, func(a int32) bool { return b.residual[a] == 0 })]
}
