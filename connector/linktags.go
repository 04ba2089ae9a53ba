package connector

import (
	"strings"
	"sync"

	"ghsync/solver/graph"
)

// tagTable holds what an [Inquiry] asks about links. Each link has a few cells, such as its duct
// and its owner. Most links share their cells with many others, so each different list of cells
// is held once. Its number is the tag of those links.
//
// A tagTable is safe for concurrent use.
type tagTable struct {
	lock  sync.Mutex
	lists typeTable
}

// cellSeparator stands between the cells of a list.
const cellSeparator = "\x00"

// tag returns the tag of a list of cells.
func (t *tagTable) tag(cells []string) int32 {
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(cell, cellSeparator, "")
	}
	list := strings.Join(cells, cellSeparator)

	t.lock.Lock()
	defer t.lock.Unlock()
	return int32(t.lists.number(list))
}

// cells returns, for each tag, the cell at a position of its list.
func (t *tagTable) cells(position int) []string {
	cells := make([]string, len(t.lists.names))
	for tag, list := range t.lists.names {
		cells[tag] = strings.Split(list, cellSeparator)[position]
	}
	return cells
}

// tagLast gives the last row its tag. It does nothing if no tags are asked for, or if the last row
// has a tag already, as it does after a row was dropped.
func (r *rules) tagLast(to *rows, cells func() []string) {
	if r.tags != nil && len(to.tags) < len(to.edges) {
		to.tags = append(to.tags, r.tags.tag(cells()))
	}
}

// taggedLink is a link from u to v.
type taggedLink struct {
	u, v   graph.Node
	window int32
	tag    int32
}

// taggedLinks holds the links of a graph until the [Inquiry] is answered.
type taggedLinks struct {
	linkRules
	table *tagTable
	links []taggedLink
}

// keepTagged returns the links among the rows, or nil if no tags are asked for. The rows must have
// been split into windows, so that their slots are the numbers of those windows.
func (r *rules) keepTagged(all rows) *taggedLinks {
	if r.tags == nil {
		return nil
	}
	tagged := &taggedLinks{linkRules: *r.links, table: r.tags}
	for i, e := range all.edges {
		if e.Weight == 0 {
			continue
		}
		link := taggedLink{u: e.U, v: e.V, tag: all.tags[i]}
		if len(all.slots) > 0 {
			link.window = int32(all.slots[i])
		}
		tagged.links = append(tagged.links, link)
	}
	return tagged
}
