package resilience

import (
	"slices"

	"ghsync/solver/graph"
)

// nearFactor is by how much the loads of two nested sides may differ in near-duplicates.
// [forest.nearDuplicates] relies on its being no more than 2.
const nearFactor = 2

// nearDuplicates marks, by their Inside, the links that have a near-duplicate ahead of them.
// It also marks the links whose side has fewer than minSize nodes. Those hide no others.
//
// A node's heavy child is the one with the heaviest subtree, and a heavy path leads from heavy
// child to heavy child. A subtree that holds at least half of another lies on that other's
// heavy path. So it is enough to compare each link with the nearest one, up and down its heavy
// path, that ranks ahead of it. A stack finds those in linear time.
func (f *forest) nearDuplicates(minSize int) []bool {
	heavyChild := f.heavyChildren()
	hidden := make([]bool, len(f.up))
	var stack []Link // each link ranks ahead of those that were pushed after it
	for top, parent := range f.up {
		startsPath := parent != none && heavyChild[parent] != graph.Node(top)
		if !startsPath {
			continue
		}
		stack = stack[:0]
		for v := graph.Node(top); v != none; v = heavyChild[v] {
			if int(f.size[v]) < minSize {
				hidden[v] = true
				continue
			}
			stack = f.pushLink(stack, f.link(v), hidden)
		}
	}
	return hidden
}

// heavyChildren returns each node's heavy child. A root has none, as it has no link to compare.
func (f *forest) heavyChildren() []graph.Node {
	heavy := slices.Repeat([]graph.Node{none}, len(f.up))
	for v, parent := range f.up {
		if parent == none || f.up[parent] == none {
			continue
		}
		if heavy[parent] == none || f.loadBelow(graph.Node(v)) > f.loadBelow(heavy[parent]) {
			heavy[parent] = graph.Node(v)
		}
	}
	return heavy
}

// pushLink pops the links that rank behind inner, and then pushes inner. Wherever it compares
// two near-duplicates, it hides the one that ranks behind.
func (f *forest) pushLink(stack []Link, inner Link, hidden []bool) []Link {
	for len(stack) > 0 {
		outer := stack[len(stack)-1]
		near := f.loadBelow(outer.Inside) <= nearFactor*f.loadBelow(inner.Inside)
		if f.compare(outer, inner) < 0 {
			hidden[inner.Inside] = near
			break
		}
		if near {
			hidden[outer.Inside] = true
		}
		stack = stack[:len(stack)-1]
	}
	return append(stack, inner)
}

// sortedLinks returns the links that are not hidden, the worst first.
//
// Most links have the same load and value as many others. So it sorts one link of each such
// class, and places the others by a counting sort.
func (f *forest) sortedLinks(hidden []bool) []Link {
	type class struct {
		value int64
		load  int64
	}
	numbers := map[class]int32{}
	classOf := make([]int32, len(hidden)) // by a link's Inside
	var firsts []Link                     // the first link of each class
	var counts []int
	for l := range f.links() {
		if hidden[l.Inside] {
			continue
		}
		key := class{value: l.Value, load: f.loadBelow(l.Inside)}
		number, known := numbers[key]
		if !known {
			number = int32(len(firsts))
			numbers[key] = number
			firsts = append(firsts, l)
			counts = append(counts, 0)
		}
		classOf[l.Inside] = number
		counts[number]++
	}

	slices.SortFunc(firsts, f.compare)
	next := make([]int, len(counts)) // where the next link of each class goes
	total := 0
	for _, l := range firsts {
		number := classOf[l.Inside]
		next[number] = total
		total += counts[number]
	}

	links := make([]Link, total)
	for l := range f.links() {
		if !hidden[l.Inside] {
			number := classOf[l.Inside]
			links[next[number]] = l
			next[number]++
		}
	}
	return links
}
