package main

import (
	"fmt"
	"slices"

	"ghsync/job/drift"
)

// driftShown is how many changes of each kind the text gives.
const driftShown = 3

// drift prints what has changed since the sync before, in the columns of a sync's summary.
func (p *printer) drift(d *drift.Account) {
	heading := "Drift"
	for _, line := range describeDrift(d) {
		p.line("%-9s %s", heading, line)
		heading = ""
	}
}

// describeDrift returns a line for each change. Without an account it returns no line.
func describeDrift(d *drift.Account) (lines []string) {
	if d == nil {
		return nil
	}
	if d.Empty() {
		return []string{"none"}
	}

	if d.Routes != nil {
		lines = append(lines, routeDrift(d.Routes)...)
	}
	if d.Bottlenecks != nil {
		lines = append(lines, bottleneckDrift(d.Bottlenecks)...)
	}
	if d.Clusters != nil {
		lines = append(lines, clusterDrift(d.Clusters)...)
	}
	if d.Moved > 0 {
		lines = append(lines, describeMoves(d))
	}
	return lines
}

func describeMoves(d *drift.Account) string {
	moves := firstOf(d.Moved, min(len(d.Moves), driftShown), func(i int) string {
		move := d.Moves[i]
		return fmt.Sprintf("%s (cluster %d to %d)", plain(move.Shown()), move.From, move.To)
	})
	return count(d.Moved, "node") + " moved: " + moves
}

// nameSome names the first few nodes of a group of the given size, as in "a, b, c, and 7 more".
func nameSome(nodes []drift.Node, size int) string {
	return firstOf(size, min(len(nodes), driftShown), func(i int) string { return plain(nodes[i].Shown()) })
}

// groupOf describes a group by its size and its busiest nodes.
func groupOf(busiest []drift.Node, size int) string {
	if len(busiest) == 0 {
		return count(size, "node")
	}
	return count(size, "node") + " (" + nameSome(busiest, size) + ")"
}

func routeDrift(c *drift.RouteChanges) (lines []string) {
	if c.Lost > 0 {
		lines = append(lines, count(c.Lost, "node")+" lost a second route: "+nameSome(c.LostNodes, c.Lost))
	}
	if c.Gained > 0 {
		lines = append(lines, count(c.Gained, "node")+" gained a second route: "+nameSome(c.GainedNodes, c.Gained))
	}
	return lines
}

// driftLines describes the first of a total number of changes of one kind.
func driftLines[T any](kind string, changes []T, total int, describe func(T) string) (lines []string) {
	for _, change := range changes[:min(len(changes), driftShown)] {
		lines = append(lines, kind+": "+describe(change))
	}
	if total > len(lines) {
		lines = append(lines, fmt.Sprintf("%s: %d more", kind, total-len(lines)))
	}
	return lines
}

func bottleneckDrift(c *drift.BottleneckChanges) []string {
	return slices.Concat(
		driftLines("bottleneck weakened", c.Weakened, len(c.Weakened), describeChangedBottleneck),
		driftLines("bottleneck appeared", c.Appeared, len(c.Appeared), describeDriftBottleneck),
		driftLines("bottleneck went", c.Went, len(c.Went), describeDriftBottleneck),
		driftLines("bottleneck strengthened", c.Strengthened, len(c.Strengthened), describeChangedBottleneck),
	)
}

func describeDriftBottleneck(b drift.Bottleneck) string {
	if b.Value == "0" {
		return groupOf(b.Busiest, b.Size) + " cut off"
	}
	return groupOf(b.Busiest, b.Size) + " behind a cut of weight " + string(b.Value)
}

func describeChangedBottleneck(b drift.Change) string {
	return fmt.Sprintf("%s; before, %s behind weight %s",
		describeDriftBottleneck(b.Bottleneck), count(b.OldSize, "node"), b.OldValue)
}

func clusterDrift(c *drift.ClusterChanges) []string {
	merger := func(r drift.Regrouping) string { return describeDriftCluster(r.Cluster) + " from " + partsOf(r) }
	split := func(r drift.Regrouping) string { return describeDriftCluster(r.Cluster) + " into " + partsOf(r) }
	lines := slices.Concat(
		driftLines("cluster born", c.Born, c.Counts.Born, describeDriftCluster),
		driftLines("cluster merged", c.Merged, c.Counts.Merged, merger),
		driftLines("cluster split", c.Split, c.Counts.Split, split),
		driftLines("cluster ended", c.Ended, c.Counts.Ended, describeDriftCluster),
	)

	if c.Joined+c.Left > 0 {
		lines = append(lines, fmt.Sprintf("%s joined the graph, and %d left", count(c.Joined, "node"), c.Left))
	}
	return lines
}

func describeDriftCluster(c drift.Cluster) string {
	return fmt.Sprintf("%d with %s", c.ID, groupOf(c.Busiest, c.Size))
}

func partsOf(r drift.Regrouping) string {
	return firstOf(r.PartCount, len(r.Parts), func(i int) string { return fmt.Sprint(r.Parts[i].ID) })
}
