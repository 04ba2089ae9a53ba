package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

// town starts a question about the network of docs/failures.md.
const town = "impact --input " + docs + "/examples/cables.csv --nodes " + docs + "/examples/sites.csv " +
	"--source-where kind=uplink --node-weight customers "

func TestAllFourKindsOfFailureCombine(t *testing.T) {
	got := answerOf[question.ImpactAnswer](t, town+
		"--fail farm --fail-where customers=120 --fail-link island,harbour --fail-links-where duct=causeway")
	cable := question.FailedLink{Source: "island", Target: "harbour", Parallel: 2}
	if !slices.Equal(got.FailedNodes, []string{"farm", "mill"}) ||
		!slices.Equal(got.FailedLinks, []question.FailedLink{cable, cable}) {
		t.Errorf("%v and %v have failed", got.FailedNodes, got.FailedLinks)
	}
	if !slices.Equal(got.Lost, []string{"island"}) || got.Size != 1 || got.Load != "80" || got.TotalLoad != "1165" {
		t.Errorf("got %+v", got)
	}
	if !slices.Equal(got.Exposed, []string{"harbour"}) {
		t.Errorf("%v are exposed", got.Exposed)
	}
}

func TestAConfigFileGivesSourcesAndLoads(t *testing.T) {
	t.Chdir(filepath.Join(docs, ".."))
	expect(t, 0, "impact --config docs/examples/town.yaml --fail north --fail south", "6 nodes with a load of 1165")
}

func TestSourcesCanFail(t *testing.T) {
	expect(t, 0, town+"--fail north", "cuts off no node", "5 survivors had two routes")
	expect(t, 0, town+"--fail-where kind=uplink", "cuts off 6 nodes with a load of 1165")
}

func TestOneOfTwoParallelLinksOnlyExposes(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", "source,target,id\na,b,1\nb,a,2\nx,y,3\n")
	const impact = "impact --input g.csv --source a "
	expect(t, 0, impact+"--fail-links-where id=2", "1 of the 2 links a - b cuts off no node", "single link:\n  b\n")
	expect(t, 0, impact+"--fail-links-where id=2 --aggregate single", "cuts off")
	expect(t, 0, impact+"--worst 1 --json", `"scenarios":[]`, `"unsupplied":["x","y"]`)
	expect(t, 0, impact+"--worst 1 --reciprocal max", "a - b cuts off 1 node: b")
	expect(t, 0, impact+"--fail x --allow 0", "No source is reached by 2 nodes: x, y", "cuts off no node")
}

func TestImpactSaysWhatStandsInForSources(t *testing.T) {
	expect(t, 0, "impact --input - --fail c", "heaviest remaining piece", "cuts off 2 nodes:\n  a\n  b\n")
	expect(t, 0, "impact --input - --worst 2", "is taken as one: c.", "a - c and b - c cut off 2 nodes: a, b")
	expect(t, 0, "impact --input - --worst 2 --json", `"assumed_sources":["c"]`)
}

func TestEachListsEveryValueUnlessItIsLimited(t *testing.T) {
	var got []string
	for _, s := range answerOf[question.FailureRanking](t, town+"--each duct").Scenarios {
		got = append(got, fmt.Sprint(*s.Value, " ", s.Load))
	}
	want := []string{"bridge 515", "causeway 80", "lane 15", "high-street 0", "quay 0", "railway 0", "ring-road 0"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	expect(t, 0, town+"--each duct --limit 6 --json", `"truncated":true`)
	expect(t, 0, town+"--each duct --limit 7 --json", `"truncated":false`)
	expect(t, 0, town+"--each kind --of nodes", "uplink (2 nodes) cuts off 6 nodes")
}

func TestAllowMakesEachQuestionACheck(t *testing.T) {
	for asked, worst := range map[string]int{
		"--fail harbour":       80,
		"--worst 1":            15,
		"--worst 2 --of nodes": 1165,
		"--each duct":          515,
	} {
		expect(t, 0, fmt.Sprint(town, asked, " --allow ", worst))
		expect(t, 5, fmt.Sprint(town, asked, " --json --allow ", worst-1, ".999"), "more than --allow", `"lost":["`)
	}
}

func TestTheLostNodesGoToCSV(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lost.csv")
	expect(t, 5, town+"--fail harbour --fail mill --allow 0 --output "+path, "cuts off 2 nodes")
	if got := readFile(t, path); got != "node,load\nfarm,15\nisland,80\n" {
		t.Errorf("got\n%s", got)
	}
	got, _ := expect(t, 0, town+"--worst 1 --of nodes --output -")
	if got != "scenario,failure,node,load\n1,harbour,island,80\n2,mill,farm,15\n" {
		t.Errorf("got\n%s", got)
	}

	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", "source,target\ns,\"a,b\"\n\"a,b\",=1+1\n")
	writeFile(t, "n.csv", "node,title\ns,Plant\n\"a,b\",Depot\n=1+1,@home\n")
	const impact = "impact --input g.csv --nodes n.csv --display title --source s "
	got, _ = expect(t, 0, impact+`--fail-link Plant,"a,b" --output -`)
	if got != "node,load,caption\n\"a,b\",1,Depot\n'=1+1,1,'@home\n" {
		t.Errorf("got\n%s", got)
	}
	expect(t, 2, impact+"--fail s --output g.csv", "an input")
	expect(t, 2, impact+"--fail s --output n.csv", "an input")
}

func TestImpactRefusesUnclearQuestions(t *testing.T) {
	for flags, phrase := range map[string]string{
		"":                             "say what fails",
		"--fail mill --worst 1":        "leave out the --fail flags",
		"--worst 1 --each duct":        "not both",
		"--worst 3":                    "1 or 2",
		"--worst 1 --of pipes":         "nodes or links",
		"--worst 1 --limit 0":          "1 or more",
		"--fail mill --of nodes":       "belong to --worst and --each",
		"--fail mil":                   `"mill"`,
		"--fail-link mill":             "two nodes",
		"--fail-link mill,farm,island": "two nodes",
		"--fail-link mill,north":       "no link joins",
		"--fail-where kind=tower":      "kind=tower",
		"--each dcut":                  "dcut",
		"--worst 1 --allow some":       "not a number",
		"--worst 1 --allow -1":         "negative",
		"--worst 1 --allow=":           "empty",
		"--worst 1 --output - --json":  "give --output a file",
		"--worst 1 --output .":         "folder",
	} {
		stdout, _ := expect(t, 2, town+flags, phrase)
		if stdout != "" {
			t.Errorf("%s printed %q as a result", flags, stdout)
		}
	}
}

// The answers are from igraph, which tried every failure.
func TestTheWorstFailuresOfAGridAndAWaterNetwork(t *testing.T) {
	t.Chdir(testgraphs.DataFile(t, "models"))
	const grid = "impact --input grid-lines.csv --nodes grid-buses.csv --display node " +
		"--source-where generation_mw>=1000 --node-weight load_mw "
	const water = "impact --input water-pipes.csv --nodes water-nodes.csv " +
		"--source-where kind!=junction --node-weight demand "
	for line, want := range map[string]string{
		grid + "--worst 1 --of nodes":  "46 cuts off 6 nodes with a load of 1612:",
		grid + "--worst 1 --of links":  "46 - 47 cuts off 6 nodes with a load of 1612:",
		grid + "--worst 2 --of nodes":  "12 and 45 cut off 10 nodes with a load of 2350:",
		grid + "--worst 2 --of links":  "both links 13 - 64 cut off 1 node with a load of 1479:",
		water + "--worst 1 --of nodes": "J-408 cuts off 34 nodes with a load of 50.17:",
		water + "--worst 1 --of links": "J-408 - J-572 cuts off 34 nodes with a load of 50.17:",
		water + "--worst 2 --of nodes": "J-396 and J-475 cut off 140 nodes with a load of 217.96:",
		water + "--worst 2 --of links": "J-87 - J-396 and J-408 - J-475 cut off 140 nodes with a load of 217.96:",
	} {
		expect(t, 0, line, "the worst first:\n  "+want)
	}
	expect(t, 0, grid+"--fail 69 --fail 161", "cuts off 7 nodes with a load of 316:")
}
