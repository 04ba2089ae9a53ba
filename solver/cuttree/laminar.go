package cuttree

import "ghsync/solver/graph"

// outermost is the set of all nodes. What no other set holds stays with the pivot.
const outermost = 0

// laminar is a family of node sets of which any two are nested or disjoint. A set
// is added after those it contains, so its number is above theirs, except that of
// the outermost.
type laminar struct {
	sets  []cutSet
	owner []int32 // the smallest set around each node
	top   []int32 // the largest set that enclose has put each node in
	// enclosed counts the nodes in any set but the outermost.
	enclosed int
}

// cutSet is one side of a cut.
type cutSet struct {
	parent int32 // the smallest set around it
	value  int64 // the weight of the cut
}

func newLaminar(nodes, capacity int) laminar {
	return laminar{
		sets:  make([]cutSet, 1, 1+capacity),
		owner: make([]int32, nodes),
		top:   make([]int32, nodes),
	}
}

// count returns the number of sets inside the outermost.
func (l *laminar) count() int { return len(l.sets) - 1 }

// add starts an empty set whose boundary has the given weight.
func (l *laminar) add(value int64) int32 {
	l.sets = append(l.sets, cutSet{parent: outermost, value: value})
	return int32(l.count())
}

// enclose puts v, with any set that holds it, into the newest set.
func (l *laminar) enclose(set int32, v graph.Node) {
	switch top := l.top[v]; top {
	case set: // v is in it already
	case outermost:
		l.owner[v] = set
		l.enclosed++
	default:
		l.sets[top].parent = set
	}
	l.top[v] = set
}

// addSide adds a set that holds the nodes, and any sets that hold those.
func (l *laminar) addSide(value int64, nodes []graph.Node) {
	set := l.add(value)
	for _, v := range nodes {
		l.enclose(set, v)
	}
}

// extend adds a set that holds the last one, if any, and more nodes. After it, no
// set can be added in another way.
func (l *laminar) extend(value int64, nodes []graph.Node) {
	l.addSide(value, nodes)
	if l.count() > 1 {
		l.sets[l.count()-1].parent = int32(l.count())
	}
}
