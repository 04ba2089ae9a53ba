package main

import (
	"fmt"

	"ghsync/job/drift"
)

// drift prints what changed since the sync before, in the columns of a sync's summary.
// Without an account it prints nothing.
func (p *printer) drift(d *drift.Account) {
	if d == nil {
		return
	}
	if d.Empty() {
		p.line("Drift     none")
		return
	}
	var lines []string
	if d.Bottlenecks != nil {
		lines = bottleneckDrift(d.Bottlenecks)
	}
	if d.Clusters != nil {
		lines = append(lines, clusterDrift(d.Clusters)...)
	}
	if d.Moved > 0 {
		lines = append(lines, count(d.Moved, "node")+" moved: "+firstOf(d.Moved, min(len(d.Moves), driftShown), func(i int) string {
			return fmt.Sprintf("%s (cluster %d to %d)", plain(d.Moves[i].Shown()), d.Moves[i].From, d.Moves[i].To)
		}))
	}
	heading := "Drift"
	for _, line := range lines {
		p.line("%-9s %s", heading, line)
		heading = ""
	}
}

// driftShown is how many changes of each kind the text gives.
const driftShown = 3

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

func knownBy(busiest []drift.Node, size int) string {
	if len(busiest) == 0 {
		return ""
	}
	return " (" + firstOf(size, len(busiest), func(i int) string { return plain(busiest[i].Shown()) }) + ")"
}

func bottleneckDrift(c *drift.BottleneckChanges) (lines []string) {
	state := func(b drift.Bottleneck) string {
		if b.Value == "0" {
			return count(b.Size, "node") + " cut off" + knownBy(b.Busiest, b.Size)
		}
		return fmt.Sprintf("%s on %s%s", count(b.Size, "node"), b.Value, knownBy(b.Busiest, b.Size))
	}
	change := func(b drift.Change) string {
		return fmt.Sprintf("%s, was %s on %s", state(b.Bottleneck), count(b.OldSize, "node"), b.OldValue)
	}
	lines = append(lines, driftLines("bottleneck weakened", c.Weakened, len(c.Weakened), change)...)
	lines = append(lines, driftLines("bottleneck appeared", c.Appeared, len(c.Appeared), state)...)
	lines = append(lines, driftLines("bottleneck went", c.Went, len(c.Went), state)...)
	return append(lines, driftLines("bottleneck strengthened", c.Strengthened, len(c.Strengthened), change)...)
}

func clusterDrift(c *drift.ClusterChanges) (lines []string) {
	state := func(c drift.Cluster) string {
		return fmt.Sprintf("%d with %s%s", c.ID, count(c.Size, "node"), knownBy(c.Busiest, c.Size))
	}
	regrouping := func(word string) func(drift.Regrouping) string {
		return func(r drift.Regrouping) string {
			return state(r.Cluster) + word + firstOf(r.PartCount, len(r.Parts), func(i int) string { return fmt.Sprint(r.Parts[i].ID) })
		}
	}
	lines = append(lines, driftLines("cluster born", c.Born, c.Counts.Born, state)...)
	lines = append(lines, driftLines("cluster merged", c.Merged, c.Counts.Merged, regrouping(" from "))...)
	lines = append(lines, driftLines("cluster split", c.Split, c.Counts.Split, regrouping(" into "))...)
	lines = append(lines, driftLines("cluster ended", c.Ended, c.Counts.Ended, state)...)
	if c.Joined+c.Left > 0 {
		lines = append(lines, fmt.Sprintf("%s joined the graph, and %d left", count(c.Joined, "node"), c.Left))
	}
	return lines
}
