package strengthen

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// groups is the hierarchy that forms as the edges of a cut tree are joined, by falling weight.
// The first groups are the classes. Each further one is the union of two earlier ones.
//
// Every set of classes holds a group that has no more links leaving it than the set has.
// So to give every set K links, it is enough to look at the groups (Naor, Gusfield and Martel, 1997).
type groups struct {
	// parent is none for the last group, which is the whole network.
	parent []int32
	// leaving counts the links that leave each group.
	leaving []int64

	// The joins form a shallow tree on the classes. A class that is no root was put under
	// leader[class] when the group joinedIn[class] was formed.
	leader, joinedIn []int32
}

func newGroups(c classes, cutTree []graph.Edge) groups {
	g := groups{
		parent:   slices.Repeat([]int32{none}, c.count),
		leader:   slices.Repeat([]int32{none}, c.count),
		joinedIn: slices.Repeat([]int32{math.MaxInt32}, c.count),
	}
	joins := slices.Clone(cutTree)
	slices.SortStableFunc(joins, func(a, b graph.Edge) int { return cmp.Compare(b.Weight, a.Weight) })
	for class := range int32(c.count) {
		joins = append(joins, graph.Edge{U: 0, V: class}) // These join the components.
	}
	g.join(joins)

	g.leaving = append(c.degrees(), make([]int64, c.count-1)...)
	for _, e := range c.edges {
		g.leaving[g.smallestWith(e.U, e.V)] -= 2 * e.Weight
	}
	for group, parent := range g.parent[:g.whole()] {
		g.leaving[parent] += g.leaving[group]
	}
	return g
}

func (g *groups) join(joins []graph.Edge) {
	size := slices.Repeat([]int32{1}, len(g.leader))
	groupOf := make([]int32, len(g.leader)) // by root
	for class := range groupOf {
		groupOf[class] = int32(class)
	}

	for _, e := range joins {
		larger := g.rootOf(e.U)
		smaller := g.rootOf(e.V)
		if larger == smaller {
			continue
		}
		if size[larger] < size[smaller] {
			larger, smaller = smaller, larger
		}
		union := int32(len(g.parent))
		g.parent = append(g.parent, none)
		g.parent[groupOf[larger]] = union
		g.parent[groupOf[smaller]] = union
		g.leader[smaller] = larger
		g.joinedIn[smaller] = union
		size[larger] += size[smaller]
		groupOf[larger] = union
	}
}

func (g *groups) rootOf(class int32) int32 {
	for g.leader[class] != none {
		class = g.leader[class]
	}
	return class
}

// whole returns the group of all classes. Each other group has a lower number than its parent.
func (g *groups) whole() int { return len(g.parent) - 1 }

// smallestWith returns the smallest group that holds two classes, in logarithmic time.
func (g *groups) smallestWith(a, b int32) int32 {
	group := a
	for a != b {
		if g.joinedIn[a] > g.joinedIn[b] {
			a, b = b, a
		}
		group = g.joinedIn[a]
		a = g.leader[a]
	}
	return group
}

// largestAmong returns for each class the largest of the chosen groups that holds it, or else itself.
func (g *groups) largestAmong(chosen func(group int) bool) []int32 {
	largest := slices.Repeat([]int32{none}, len(g.parent))
	for group := g.whole() - 1; group >= 0; group-- {
		largest[group] = largest[g.parent[group]]
		isClass := group < len(g.leader)
		if largest[group] == none && (isClass || chosen(group)) {
			largest[group] = int32(group)
		}
	}
	return largest[:len(g.leader)]
}
