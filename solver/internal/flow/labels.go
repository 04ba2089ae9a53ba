package flow

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// Charge notes the work of push-relabel on the present labels.
func (net *Network) Charge(work int) { net.charged += work }

// NeedsLabels reports whether the charged work has come to twice the cost of finding labels.
func (net *Network) NeedsLabels() bool {
	cost := cmp.Or(net.labelWork, len(net.arcs))
	return net.charged >= 2*cost
}

// UseLabels makes flows start from the labels that [Network.FindLabels] has just found.
func (net *Network) UseLabels() {
	net.labels, net.nextLabels = net.nextLabels, net.labels
	net.charged = 0
	net.updates++
}

// FindLabels finds each node's distance from the sinks. It searches only the nodes that
// the latest sinks have brought nearer, and may run beside flows. Stale labels, or none,
// cost time but change no cut.
func (net *Network) FindLabels() {
	labels, queue := net.labelNextToSinks()
	work := len(net.vertices)
	for i := 0; i < len(queue); i++ {
		at := net.vertices[queue[i]]
		label := labels[queue[i]] + 1
		work += int(at.end - at.live)
		for _, a := range net.arcs[at.live:at.end] {
			if labels[a.head] > label && labels[a.head] != dead {
				labels[a.head] = label
				queue = append(queue, a.head)
			}
		}
	}
	net.nextLabels = labels
	net.queue = queue
	net.labelWork = work
}

// labelNextToSinks copies the present labels, and gives the label 0 to each neighbour of a sink.
// It also returns the nodes whose label has become 0.
func (net *Network) labelNextToSinks() (labels []int32, lowered []graph.Node) {
	n := len(net.vertices)
	labels = slices.Grow(net.nextLabels[:0], n)[:n]
	copied := copy(labels, net.labels)
	for v := copied; v < n; v++ {
		labels[v] = int32(n)
	}
	lowered = slices.Grow(net.queue[:0], n)
	for v, at := range net.vertices {
		if at.toSinks == isSink {
			labels[v] = dead
		} else if at.toSinks > 0 && labels[v] > 0 {
			labels[v] = 0
			lowered = append(lowered, graph.Node(v))
		}
	}
	return labels, lowered
}

// loadLabels copies the network's labels, unless the copy is up to date.
func (p *pushRelabel) loadLabels() {
	if p.copyOf == p.net && p.updates == p.net.updates {
		return
	}
	n := p.net.NumNodes()
	if len(p.labels) < n {
		p.labels = make([]int32, n)
	}
	copied := copy(p.labels, p.net.labels)
	clear(p.labels[copied:n])
	p.copyOf = p.net
	p.updates = p.net.updates
}

// restoreLabels undoes what a flow did to the copy.
func (p *pushRelabel) restoreLabels() {
	for _, saved := range p.touched {
		p.labels[saved.node] = saved.label
		m := &p.marks[saved.node]
		m.current = 0
		m.pass = 0
		m.relabels = 0
		m.touched = false
	}
	p.touched = p.touched[:0]
}

// touch returns the mark of a node whose label or current arc is about to change.
func (p *pushRelabel) touch(v graph.Node) *mark {
	m := &p.marks[v]
	if !m.touched {
		m.touched = true
		p.touched = append(p.touched, savedLabel{v, p.labels[v]})
	}
	return m
}

func (p *pushRelabel) setLabel(v graph.Node, label int32) {
	p.touch(v)
	p.labels[v] = label
}
