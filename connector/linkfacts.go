package connector

import (
	"cmp"
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// asksAboutLinks reports whether the links need tags. A link then has a cell for each test of
// FailLinksWhere, and one more if EachLink is set.
func (q Inquiry) asksAboutLinks() bool { return len(q.FailLinksWhere) > 0 || q.EachLink != "" }

// linkJudge applies one of the tests on links. It takes the test's position, and the cell that each
// tag has for the test. It says for each tag whether its links pass.
type linkJudge func(test int, cells []string) ([]bool, error)

// describeLinks fills in all that an inquiry asks about the links of the graph.
func (g *Graph) describeLinks(inquiry Inquiry, judge linkJudge) error {
	tagged := g.tagged
	if tagged == nil {
		return nil
	}
	g.tagged = nil

	matched, err := tagged.passingAny(inquiry.FailLinksWhere, judge)
	if err != nil {
		return err
	}
	g.Matched.Links = tagged.count(matched)

	if inquiry.EachLink == "" {
		return nil
	}
	g.Groups = tagged.groups(len(inquiry.FailLinksWhere))
	if len(g.Groups) == 0 {
		return fault.Inputf("--each %q: no link of the graph has a value for this property", inquiry.EachLink)
	}
	return nil
}

// passingAny returns the links that pass any of the tests. It refuses a test that no link passes.
func (t *taggedLinks) passingAny(tests []string, judge linkJudge) ([]taggedLink, error) {
	matches := make([]bool, len(t.links))
	for position, test := range tests {
		passes, err := judge(position, t.table.cells(position))
		if err != nil {
			return nil, blameFlag("--fail-links-where", test, err)
		}
		found := false
		for i, link := range t.links {
			if passes[link.tag] {
				matches[i] = true
				found = true
			}
		}
		if !found {
			return nil, fault.Inputf("--fail-links-where %q: no link of the graph passes this test", test)
		}
	}
	return keepRows(slices.Clone(t.links), func(i int) bool { return matches[i] }), nil
}

// groups makes a group for each value among the cells at a position.
func (t *taggedLinks) groups(position int) []Group {
	var valuesOfTag [][]string
	for _, cell := range t.table.cells(position) {
		valuesOfTag = append(valuesOfTag, groupValues(cell))
	}

	members := map[string][]taggedLink{}
	for _, link := range t.links {
		for _, value := range valuesOfTag[link.tag] {
			members[value] = append(members[value], link)
		}
	}

	var groups []Group
	for value, links := range members {
		groups = append(groups, Group{Value: value, Links: t.count(links)})
	}
	sortGroups(groups)
	return groups
}

// count returns [Group.Links] for some links. It changes their order.
func (r linkRules) count(links []taggedLink) []graph.Edge {
	slices.SortFunc(links, comparePairAndWindow)

	var edges []graph.Edge
	for len(links) > 0 {
		length := 1
		for length < len(links) && comparePairAndWindow(links[0], links[length]) == 0 {
			length++
		}
		edge := links[0].pair()
		edge.Weight = r.countInWindow(links[:length])
		edges = append(edges, edge)
		links = links[length:]
	}

	if r.onePerPair {
		return appendMerged(edges[:0], edges, heavier)
	}
	return appendMerged(edges[:0], edges, graph.Sum)
}

// countInWindow returns how many links some rows are that share their pair and their window.
func (r linkRules) countInWindow(links []taggedLink) int64 {
	var rising, falling int64
	for _, link := range links {
		if link.u < link.v {
			rising++
		} else {
			falling++
		}
	}

	switch {
	case r.onePerPair:
		return 1
	case r.bothWaysOnce:
		return max(rising, falling)
	}
	return rising + falling
}

// pair returns the ends of the link, the lesser first.
func (l taggedLink) pair() graph.Edge { return graph.Edge{U: min(l.u, l.v), V: max(l.u, l.v)} }

func comparePairAndWindow(a, b taggedLink) int {
	first := a.pair()
	second := b.pair()
	return cmp.Or(cmp.Compare(first.U, second.U), cmp.Compare(first.V, second.V), cmp.Compare(a.window, b.window))
}
