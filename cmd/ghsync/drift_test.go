package main

import (
	"testing"

	"ghsync/job/drift"
)

func TestDriftInWords(t *testing.T) {
	two := []drift.Node{{Name: "17", Caption: "Ann"}, {Name: "\x1b[2J"}}
	pair := drift.Bottleneck{Value: "1", Size: 2, Busiest: two[:1]}
	loose := drift.Bottleneck{Value: "0", Size: 9, Busiest: two}
	parts := []drift.Cluster{{ID: 4}, {ID: 7}}
	for want, account := range map[string]*drift.Account{
		"":                 nil,
		"Drift     none\n": {Bottlenecks: &drift.BottleneckChanges{}, Clusters: &drift.ClusterChanges{}},
		`Drift     bottleneck weakened: 9 nodes (Ann, "\x1b[2J", and 7 more) cut off; before, 8 nodes behind weight 2.5
          bottleneck appeared: 2 nodes (Ann, and 1 more) behind a cut of weight 1
          bottleneck went: 2 nodes (Ann, and 1 more) behind a cut of weight 1
          bottleneck strengthened: 2 nodes (Ann, and 1 more) behind a cut of weight 1; before, 2 nodes behind weight 0.5
`: {Bottlenecks: &drift.BottleneckChanges{
			Appeared: []drift.Bottleneck{pair}, Went: []drift.Bottleneck{pair},
			Weakened:     []drift.Change{{Bottleneck: loose, OldValue: "2.5", OldSize: 8}},
			Strengthened: []drift.Change{{Bottleneck: pair, OldValue: "0.5", OldSize: 2}},
		}},
		`Drift     cluster born: 9 with 2 nodes (Ann, and 1 more)
          cluster born: 29 more
          cluster merged: 4 with 6 nodes from 4, 7
          cluster split: 5 with 8 nodes into 4, 7, and 1 more
          cluster ended: 3 with 5 nodes
          1 node joined the graph, and 5 left
          40 nodes moved: Ann (cluster 7 to 4), and 39 more
`: {Moved: 40, Moves: []drift.Move{{Node: two[0], From: 7, To: 4}}, Clusters: &drift.ClusterChanges{
			Born: []drift.Cluster{{ID: 9, Size: 2, Busiest: two[:1]}}, Ended: []drift.Cluster{{ID: 3, Size: 5}},
			Merged: []drift.Regrouping{{Cluster: drift.Cluster{ID: 4, Size: 6}, Parts: parts, PartCount: 2}},
			Split:  []drift.Regrouping{{Cluster: drift.Cluster{ID: 5, Size: 8}, Parts: parts, PartCount: 3}},
			Counts: drift.Counts{Born: 30, Merged: 1, Split: 1, Ended: 1}, Joined: 1, Left: 5,
		}},
	} {
		var p printer
		p.drift(account)
		if p.text.String() != want {
			t.Errorf("got\n%swant\n%s", &p.text, want)
		}
	}
}
