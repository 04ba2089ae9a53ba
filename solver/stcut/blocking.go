package stcut

import (
	"context"
	"slices"
)

// blockingFlows is Dinitz's method with a bidirectional search (Bläsius, Friedrich and Weyand,
// 2021). Each phase sorts nodes into layers by their distance from the terminals, and then
// saturates all shortest paths.
//
// The search visits few nodes of a small-world graph, or of a graph with a small cut near a
// terminal. But the method may take very many phases, so it stops when its budget is spent.
type blockingFlows struct {
	*network
	// layer counts 1, 2, ... from the sources, and -1, -2, ... from the sinks.
	// It is 0 at a node that the search has not visited, and at a dead end.
	layer    []int32
	current  []int32 // per node, the first arc that may still lead to the next layer
	forward  frontier
	backward frontier
	path     []int32 // the arcs of the path that is being followed
	budget   int     // how many more arcs may be scanned
}

// frontier is one half of the bidirectional search.
type frontier struct {
	sign      int32   // 1 from the sources, and -1 from the sinks
	visited   []int32 // the nodes, layer after layer
	terminals int     // the size of the first layer, which holds the terminals
	last      int     // where the last layer starts in visited
	layer     int32   // the number of the last layer
	volume    int     // how many arcs leave the nodes of the last layer
}

// augment adds blocking flows to the network, and reports whether the flow is then maximum.
func (net *network) augment(ctx context.Context, budget int) (maximum bool) {
	b := blockingFlows{
		network:  net,
		layer:    make([]int32, len(net.roles)),
		current:  make([]int32, len(net.roles)),
		forward:  frontier{sign: 1},
		backward: frontier{sign: -1},
		budget:   budget,
	}
	for v, role := range net.roles {
		switch role {
		case source:
			b.forward.visited = append(b.forward.visited, int32(v))
		case sink:
			b.backward.visited = append(b.backward.visited, int32(v))
		}
	}
	b.forward.terminals = len(b.forward.visited)
	b.backward.terminals = len(b.backward.visited)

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
	b.restart(&b.forward)
	b.restart(&b.backward)
	for {
		// The half that is cheaper to expand goes next.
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

// restart takes a half of the search back to its terminals.
func (b *blockingFlows) restart(f *frontier) {
	b.forget(f, f.terminals)
	f.last = 0
	f.layer = f.sign
	f.volume = 0
	for _, v := range f.visited {
		b.layer[v] = f.sign
		b.current[v] = b.first[v]
		f.volume += b.degree(v)
	}
	b.budget -= f.terminals
}

// forget undoes the visits from a place in f.visited on.
func (b *blockingFlows) forget(f *frontier, from int) {
	for _, v := range f.visited[from:] {
		b.layer[v] = 0
	}
	f.visited = f.visited[:from]
}

// expand adds a layer, unless it finds that the last layer touches the other half of the search.
func (b *blockingFlows) expand(f *frontier) (met bool) {
	end := len(f.visited)
	volume := 0
	b.budget -= f.volume
	for _, v := range f.visited[f.last:end] {
		for a, stop := b.first[v], b.first[v+1]; a < stop; a++ {
			w := b.head[a]
			inThisHalf := b.layer[w]*f.sign > 0
			if inThisHalf {
				continue
			}
			towardSinks := a
			if f.sign < 0 {
				towardSinks = b.reverse[a]
			}
			if b.residual[towardSinks] == 0 {
				continue
			}
			if b.layer[w] != 0 {
				b.forget(f, end)
				return true
			}
			b.layer[w] = f.layer + f.sign
			b.current[w] = b.first[w]
			f.visited = append(f.visited, w)
			volume += b.degree(w)
		}
	}

	f.last = end
	f.layer += f.sign
	f.volume = volume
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
		default: // v is a dead end, so the search steps back.
			b.layer[v] = 0
			b.path = b.path[:len(b.path)-1]
		}

		v = s
		if len(b.path) > 0 {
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
	a := b.current[v]
	end := b.first[v+1]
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

	firstFull := slices.IndexFunc(b.path, func(a int32) bool { return b.residual[a] == 0 })
	b.path = b.path[:firstFull]
}
