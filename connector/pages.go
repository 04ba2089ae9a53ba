package connector

import "ghsync/internal/statement"

// Relationships are read in pages. A page arrives as one record of flat lists, because the
// driver's cost is per record. The limits keep a page small in the server's memory.
const (
	// pageNodes is the most nodes whose relationships share a page.
	pageNodes = 5000
	// pageRelationships is the most relationships on a shared page. A node that has more is a hub.
	pageRelationships = 25_000
	// hubPageRelationships is about the most relationships on a page of a hub. It is higher,
	// because the server walks all of the hub's relationships for each of these pages.
	hubPageRelationships = 200_000
)

// page is the relationships that one statement reads.
type page struct {
	// starts holds the ids of the nodes at which the relationships start.
	starts []int64
	// shard selects a part of a hub's relationships. It is zero on a shared page.
	shard statement.Shard
	// relationships is the expected number, which serves to report progress.
	relationships int
}

// planPages divides the nodes' relationships into pages by the nodes' degrees.
// It also returns the total of those degrees.
func planPages(starts []nodeRow) (pages []page, total int) {
	var shared page
	for _, n := range starts {
		degree := int(n.degree)
		total += degree
		if degree > pageRelationships {
			pages = append(pages, hubPages(n)...)
			continue
		}

		if len(shared.starts) == pageNodes || shared.relationships+degree > pageRelationships {
			pages = append(pages, shared)
			shared = page{}
		}
		shared.starts = append(shared.starts, n.id)
		shared.relationships += degree
	}
	if len(shared.starts) > 0 {
		pages = append(pages, shared)
	}
	return pages, total
}

// hubPages returns the pages that a hub has to itself.
func hubPages(hub nodeRow) []page {
	var pages []page
	for _, shard := range statement.Shards(hub.degree/hubPageRelationships + 1) {
		// Adding the index spreads the remainder, so that the shares add up to the degree.
		share := (hub.degree + shard.Index) / shard.Count
		pages = append(pages, page{starts: []int64{hub.id}, shard: shard, relationships: int(share)})
	}
	return pages
}
