package stcut

import "context"

// preflow is the first phase of the push-relabel method (Goldberg and Tarjan, 1988), first in
// first out, with global relabelling. The second phase is never needed: both the cuts and the
// paths can be read from a maximum preflow.
//
// A label is at most the residual distance to a sink. It is dead at the sources, and at the
// nodes that are known to reach no sink.
type preflow struct {
	*network
	excess  []int64
	label   []int32
	current []int32 // the first arc that may be admissible
	dead    int32
	// active holds the live inner nodes with excess that the next pass will discharge.
	active []int32
	queue  []int32 // of the global relabelling
	work   int     // since the last global relabelling, in arcs
}

func newPreflow(net *network) *preflow {
	n := len(net.roles)
	return &preflow{
		network: net, excess: make([]int64, n), label: make([]int32, n), current: make([]int32, n),
		dead: int32(n), queue: make([]int32, 0, n),
	}
}

// maximise continues from whatever flow the network holds.
func (f *preflow) maximise(ctx context.Context) error {
	for v, role := range f.roles {
		for a := f.first[v]; role == source && a < f.first[v+1]; a++ {
			if f.roles[f.head[a]] != source {
				f.push(int32(v), a, f.residual[a])
			}
		}
	}
	// A global relabelling is due once the local ones have cost about as much.
	budget := 2*len(f.roles) + len(f.head)
	var pass []int32
	for f.relabelAll(); len(f.active) > 0 && ctx.Err() == nil; {
		pass, f.active = f.active, pass[:0]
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
	f.active, f.work = f.active[:0], 0
	queue := f.queue[:0]
	for v, role := range f.roles {
		if f.label[v] = f.dead; role == sink {
			f.label[v], queue = 0, append(queue, int32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for a, end := f.first[v], f.first[v+1]; a < end; a++ {
			// No residual arc leads from a source to any other kind of node.
			if u := f.head[a]; f.label[u] == f.dead && f.residual[f.reverse[a]] > 0 {
				f.label[u], f.current[u], queue = f.label[v]+1, f.first[u], append(queue, u)
				if f.excess[u] > 0 {
					f.active = append(f.active, u)
				}
			}
		}
	}
}

func (f *preflow) push(v, a int32, amount int64) {
	f.residual[a] -= amount
	f.residual[f.reverse[a]] += amount
	f.excess[v] -= amount
	f.excess[f.head[a]] += amount
}

// discharge pushes and relabels until v has no excess, or is dead.
func (f *preflow) discharge(v int32) {
	for end := f.first[v+1]; f.label[v] < f.dead; f.relabel(v) {
		below := f.label[v] - 1
		for a := f.current[v]; a < end; a++ {
			w := f.head[a]
			if f.residual[a] == 0 || f.label[w] != below {
				continue
			}
			if f.excess[w] == 0 && below > 0 {
				f.active = append(f.active, w)
			}
			if f.push(v, a, min(f.excess[v], f.residual[a])); f.excess[v] == 0 {
				f.current[v] = a
				return
			}
		}
	}
}

func (f *preflow) relabel(v int32) {
	lowest := f.dead - 1
	for a, end := f.first[v], f.first[v+1]; a < end; a++ {
		if f.residual[a] > 0 && f.label[f.head[a]] < lowest {
			lowest, f.current[v] = f.label[f.head[a]], a
		}
	}
	const overhead = 4 // in arcs
	f.label[v], f.work = lowest+1, f.work+overhead+int(f.first[v+1]-f.first[v])
}
