package packing

import (
	"slices"

	"ghsync/solver/graph"
)

// mend tests whether few trails enter a set of white nodes only because of the
// pairing. If so it changes the pairing so that one more enters, and returns true.
// If not, it returns the black nodes that complete the set to a cut of the graph.
func (p *packer) mend(whites []graph.Node) (blacks []graph.Node, mended bool) {
	for {
		d := detour{trails: p.trails, whites: whites, via: map[graph.Node]turn{}, walked: map[int32]bool{}}
		first, last, found := d.search()
		if !found {
			return d.blacks, false
		}
		p.withdraw(p.trailOf[first.inner])
		p.withdraw(p.trailOf[first.other])
		p.swap(first.inner, first.other)
		if last {
			return nil, true
		}
	}
}

// detour looks for a black node where a trail within the set can be crossed with a
// trail outside it. The inner trail may get there along others: forwards on one
// that enters the set, backwards on one that leaves it, or around a closed run.
type detour struct {
	*trails
	whites []graph.Node // in rising order
	blacks []graph.Node // as reached
	via    map[graph.Node]turn
	walked map[int32]bool
}

// turn is the first swap on the way to a black node: two arcs into one black node,
// the first on an inner trail. The second is none if no swap is needed.
type turn struct{ inner, other int32 }

func (d *detour) inside(v graph.Node) bool {
	_, found := slices.BinarySearch(d.whites, v)
	return found
}

// search returns the first swap of a shortest detour, and whether it is also the last.
func (d *detour) search() (first turn, last, found bool) {
	for _, v := range d.whites {
		for _, in := range d.in[v] {
			for a := d.prev[in]; a != none && d.inside(d.start(d.trailOf[in])); a = d.prev[a] {
				d.reach(a, turn{a, none})
			}
		}
	}
	for i := 0; i < len(d.blacks); i++ {
		for _, a := range d.in[d.blacks[i]] {
			first = d.via[d.blacks[i]]
			last = first.other == none
			if last {
				first.other = a
			}
			step := d.next
			if trail := d.trailOf[a]; trail != none && !d.inside(d.end[trail]) {
				step = d.prev
				if !d.inside(d.start(trail)) {
					return first, last, true
				}
			}
			for ; a != none && d.next[a] != none && !d.walked[a]; a = step[a] {
				d.reach(a, first)
			}
		}
	}
	return turn{}, false, false
}

// reach visits the black node that an arc enters.
func (d *detour) reach(a int32, first turn) {
	d.walked[a] = true
	b := d.black[d.head[a]]
	if _, seen := d.via[b]; !seen {
		d.via[b] = first
		d.blacks = append(d.blacks, b)
	}
}
