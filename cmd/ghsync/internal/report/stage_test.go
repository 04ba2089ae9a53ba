package report_test

import (
	"slices"
	"testing"

	"ghsync/cmd/ghsync/internal/browsertest"
	"ghsync/cmd/ghsync/internal/report"
	"ghsync/connector"
	"ghsync/solver/graph"
)

// ringWithTail returns this network. Node 0 is its source, and two links join 4 and 5.
//
//	1 --- 2 --- 4 === 5
//	|     |
//	0 --- 3
func ringWithTail(t *testing.T) report.Result {
	edges := slices.Concat(edge(0, 1, 1), edge(1, 2, 1), edge(2, 3, 1), edge(3, 0, 1), edge(2, 4, 1), edge(4, 5, 2))
	r := resultOn(t, edges)
	r.Network = graph.Network{
		Links:     newGraph(t, 6, edges),
		Sources:   []graph.Node{0},
		Loads:     []int64{0, 10, 20, 35, 40, 12_000},
		LoadScale: graph.Scale{Decimals: 1},
	}
	r.Positions = &connector.Positions{X: []float64{0, 0, 1, 1, 2, 3}, Y: []float64{0, 1, 1, 0, 1, 1}}
	return r
}

// figures are the nodes that are cut off, their load, the nodes left on one link, and the command.
const figures = "#figures b, #command"

func TestFailingNodesAndLinksOnTheMap(t *testing.T) {
	var s script
	s.add(step{Read: figures}, "5", "1,210.5", "0", "ghsync impact --input g --fail 0")
	s.add(click("#clear", figures), "0", "0", "0", "ghsync impact --input g")
	s.add(step{ClickMap: []string{"1"}, Read: figures}, "0", "0", "2", "ghsync impact --input g --fail 1")
	s.add(step{ClickMap: []string{"0", "3"}, Read: figures},
		"4", "1,209.5", "0", "ghsync impact --input g --fail 1 --fail-link 0,3")
	s.add(step{Read: "#stage-map .failure-mark title"}, "1", "0 – 3")
	s.add(click("#stage-map .choices button:last-child", "#caption"),
		"Losing node 1 and 1 link would cut off 4 nodes, with a load of 1,209.5.")
	s.add(step{ClickMap: []string{"1"}, Read: "#failed span button"}, "0 – 3")
	s.add(click("#failed button", "#caption"), "Nothing has failed. Choose nodes and links to fail.")
	s.run(t, ringWithTail(t), browsertest.Desktop)
}

func TestTheRankingsAndTheCloseUpOnAPhone(t *testing.T) {
	var s script
	s.add(step{Read: "#critical li span"}, "node 0", "load 1,210.5", "node 2", "load 1,204", "node 4", "load 1,200")
	s.add(click("#critical [name=links]", "#critical li span"), "2 – 4", "load 1,204")
	s.add(step{Read: "#pairs li span"}, "0 – 1 and 0 – 3", "load 1,210.5", "both links of 4 – 5", "load 1,200")
	s.add(step{Read: "#trade-off g:nth-child(-n + 2) title"},
		"1 link can cut off 2 nodes with a load of 1,204", "2 links can cut off 5 nodes with a load of 1,210.5")
	s.add(click("#trade-off g:nth-child(2)", "#figures b"), "5", "1,210.5", "0")
	s.add(click("#pictures [name=close]", "#drawing .title"), "Cut off: 5", "Rest: 1")
	s.add(search("0", "2", "#drawing .title"), "Cut off: 5", "Rest: 1")
	s.add(fill("#picker", "4", "#offers button"), "node 4", "4 – 5 (2 links)", "4 – 2")
	s.add(fill("#picker", "4 - 5", "#offers button"), "4 – 5 (2 links)")
	s.run(t, ringWithTail(t), browsertest.DarkPhone)
}

func TestTheBestLinkToAddIsOnTheMap(t *testing.T) {
	var s script
	s.add(step{Read: "#plan-summary"}, "1 new link would lower the exposure from 1,204 to 0, which is 100% less.")
	s.add(click("#plan li button", "#plan li .number, #plan-map .new-link"), "lowers it by 1,204", "1")
	s.add(step{Read: "#plan-command"}, "ghsync strengthen --input g --links 5")
	s.run(t, ringWithTail(t), browsertest.Desktop)
}

func TestABottleneckSaysWhetherItIsAMinimumCut(t *testing.T) {
	r := resultOn(t, twoHalves(), clique(400, 5, 1), edge(400, 30, 1))
	r.Network.Links = r.Sum
	var s script
	s.add(step{Read: "#caption"},
		"Losing 9 links would cut off 200 nodes from the rest. This is the minimum cut of no pair of nodes.")
	s.add(click("#bottlenecks li:nth-child(2) button", "#caption"),
		"Losing 1 link would cut off 5 nodes from the rest. This is the minimum cut between node 400 and node 30.")
	s.run(t, r, browsertest.Desktop)
}
