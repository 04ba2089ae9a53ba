package stcut

import "context"

// preflow is the first phase of the push-relabel method (Goldberg and Tarjan, 1988), first in
// first out, with global relabelling. The second phase is never needed: both the cuts and the
// paths can be read from a maximum preflow.
//
// A node's label is at most its residual distance to a sink. The sources have the label dead,
// and so have the nodes that are known to reach no sink.
type preflow struct {
	*network
	excess  []int64
	label   []int32
	current []int32 // per node, the first arc that may be admissible
	dead    int32   // a label above every distance
	// active holds the live inner nodes with excess that the next pass will discharge.
	active []int32
	queue  []int32 // room for the search of the global relabelling
	work   int     // the cost of the relabellings since the last global one, in arcs
}

// relabelOverhead is what a relabelling costs beside the scan of its node's arcs, counted in arcs.
const relabelOverhead = 4

func newPreflow(net *network) *preflow {
	n := len(net.roles)
	return &preflow{
		network: net,
		excess:  make([]int64, n),
		label:   make([]int32, n),
		current: make([]int32, n),
		dead:    int32(n),
		queue:   make([]int32, 0, n),
	}
}

// saturateSources fills every arc that leads out of the set of sources.
func (f *preflow) saturateSources() {
	for v, role := range f.roles {
		if role != source {
			continue
		}
		for a := f.first[v]; a < f.first[v+1]; a++ {
			if f.roles[f.head[a]] != source {
				f.push(int32(v), a, f.residual[a])
			}
		}
	}
}

// maximise makes the preflow maximum. It continues from whatever flow the network holds.
func (f *preflow) maximise(ctx context.Context) error {
	f.saturateSources()
	f.relabelAll()

	// A global relabelling is due once the local ones have cost about as much.
	budget := 2*len(f.roles) + len(f.head)
	var pass []int32
	for len(f.active) > 0 && ctx.Err() == nil {
		spare := pass[:0]
		pass = f.active
		f.active = spare
		for _, v := range pass {
			f.discharge(v)
		}
		if f.work > budget {
			f.relabelAll()
		}
	}
	return ctx.Err()
}

// relabelAll sets each label to the residual distance, by a search back from the sinks.
func (f *preflow) relabelAll() {
	f.active = f.active[:0]
	f.work = 0
	queue := f.queue[:0]
	for v, role := range f.roles {
		f.label[v] = f.dead
		if role == sink {
			f.label[v] = 0
			queue = append(queue, int32(v))
		}
	}

	// The sources stay dead, because no residual arc leads from a source to another kind of node.
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for a, end := f.first[v], f.first[v+1]; a < end; a++ {
			u := f.head[a]
			if f.label[u] != f.dead || f.residual[f.reverse[a]] == 0 {
				continue
			}
			f.label[u] = f.label[v] + 1
			f.current[u] = f.first[u]
			queue = append(queue, u)
			if f.excess[u] > 0 {
				f.active = append(f.active, u)
			}
		}
	}
}

// push sends an amount from v along its arc a.
func (f *preflow) push(v, a int32, amount int64) {
	f.residual[a] -= amount
	f.residual[f.reverse[a]] += amount
	f.excess[v] -= amount
	f.excess[f.head[a]] += amount
}

// discharge pushes and relabels until v has no excess, or is dead.
func (f *preflow) discharge(v int32) {
	end := f.first[v+1]
	for f.label[v] < f.dead {
		below := f.label[v] - 1
		for a := f.current[v]; a < end; a++ {
			w := f.head[a]
			if f.residual[a] == 0 || f.label[w] != below {
				continue
			}
			if f.excess[w] == 0 && below > 0 {
				f.active = append(f.active, w)
			}
			f.push(v, a, min(f.excess[v], f.residual[a]))
			if f.excess[v] == 0 {
				f.current[v] = a
				return
			}
		}
		f.relabel(v)
	}
}

// relabel lifts v to one above the lowest node that it can still push to.
func (f *preflow) relabel(v int32) {
	lowest := f.dead - 1
	for a, end := f.first[v], f.first[v+1]; a < end; a++ {
		if f.residual[a] > 0 && f.label[f.head[a]] < lowest {
			lowest = f.label[f.head[a]]
			f.current[v] = a
		}
	}
	f.label[v] = lowest + 1
	f.work += relabelOverhead + f.degree(v)
}
