package main

import (
	"strings"
	"testing"
)

// A square with a tail, and a separate pair.
const twoPieces = "source,target\na,b\nb,c\nc,d\nd,a\nd,e\nx,y\n"

func TestMinCut(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoPieces)
	for _, algorithm := range []string{"noi", "stoer-wagner", "karger-stein"} {
		expect(t, 0, "mincut --input - --algorithm "+algorithm, "Minimum cut: 0.5", "3 nodes")
	}
	expect(t, 0, "mincut --input g.csv", "disconnected", "2 components", "A component of 5 nodes", "e - d (1)")
	expect(t, 0, "mincut --input g.csv --largest-component --within 2", "7 cuts", "1  1 node: e")
	expect(t, 0, "mincut --input g.csv --core 2 --all", "Minimum cut: 2", "6 cuts")
	expect(t, 0, "mincut --input g.csv --core 2 --all --limit 4", "4 cuts", "raise --limit")
	expect(t, 0, "mincut --input - --parts 3", "3 parts: 2.5", "No lighter cut")
	for flags, phrase := range map[string]string{
		"--core 3":        "no edge is left",
		"--within 0.5":    "factor",
		"--parts 9":       "7 nodes",
		"--all --parts 2": "none of the others",
	} {
		expect(t, 2, "mincut --input g.csv "+flags, phrase)
	}
}

func TestCactus(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoPieces)
	expect(t, 0, "cactus --input g.csv --core 2", "6 minimum cuts of weight 2", "cuts off 2 nodes", "4 edges")
	expect(t, 0, "cactus --input g.csv --json",
		`"value":0,"cuts":1,"connected":false`, `"edges":[{"source":"d","target":"e"`)
	dot, _ := expect(t, 0, "cactus --input g.csv --core 2 --format dot")
	if strings.Count(dot, " -- ") != 4 {
		t.Errorf("got %s", dot)
	}
	expect(t, 0, "generate cactus-graph --nodes 40 --connectivity 6 --cactus [[0,1,2,3],[3,4]] --output g.csv")
	expect(t, 0, "cactus --input g.csv", "7 minimum cuts of weight 6")
	expect(t, 0, "generate same-cactus --nodes 100 --windows 3 --output g.csv")
	expect(t, 0, "cactus --input g.csv --window 1d", "By window", "1970-01-03: ")
	expect(t, 2, "cactus --input g.csv --write", "database")
}

func TestStableCut(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate burst --nodes 80 --windows 10 --output g.csv")
	for _, algorithm := range []string{"auto", "splitting-off", "enumeration"} {
		expect(t, 0, "stable-cut --input g.csv --algorithm "+algorithm,
			"minimum cut is 2.\nIt is proven", "weighs 2 and the minimum cut 1")
	}
	expect(t, 0, "stable-cut --input g.csv --mode similar", "It is proven", "1970-01-10: of 2 minimum cuts of weight 2")
	expect(t, 0, "generate unrelated --nodes 300 --windows 12 --output g.csv")
	expect(t, 0, "stable-cut --input g.csv --budget 1 --json", `"exact":false`)
	writeFile(t, "g.csv", "source,target,time\na,b,0\nb,c,0\nc,d,0\na,b,86400\nb,c,86400\n")
	expect(t, 0, "stable-cut --input g.csv --mode similar",
		"Some window is disconnected", "A component of 3 nodes", "disagree 0 times")
}

func TestPreviousClustersKeepTheirNumbers(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "old.csv", "node,cluster\na,70\nb,70\nd,41\ne,41\nf,41\ngone,99\n")
	expect(t, 0, "--input - --previous old.csv --output out")
	first := readFile(t, "out/clusters.csv")
	conductance := readFile(t, "out/conductance.csv")
	if !strings.Contains(first, "c,70,100 70,3,2,70,101,1,\n") || !strings.Contains(conductance, "41,all,0.0769231\n") {
		t.Errorf("got\n%s%s", first, conductance)
	}
	expect(t, 0, "--input - --previous out/clusters.csv --output out")
	if readFile(t, "out/clusters.csv") != first {
		t.Error("a rerun moved someone")
	}
	expect(t, 0, "--input - --min-connectivity 1.9", "2 clusters")
	expect(t, 0, "--input - --min-connectivity 2", "6 clusters")
	expect(t, 0, "--input - --min-connectivity log10 --resolution 0.01", "2 clusters")
	writeFile(t, "old.csv", "node,cluster\na,first\n")
	expect(t, 2, "--input - --previous old.csv", "line 2")
}

func TestGenerateACactusOfGivenSizes(t *testing.T) {
	t.Chdir(t.TempDir())
	const star = "generate cactus-graph --nodes 80 --connectivity 3 --cactus [[0,1],[0,2],[0,3],[0,4]] "
	expect(t, 0, star+"--empty-nodes 1 --edges 300 --output g.csv")
	expect(t, 0, "cactus --input g.csv --json", `"value":3,"cuts":4`, `,[],`)
	expect(t, 0, "--input g.csv --no-cluster", "80 nodes, 300 edges")
	expect(t, 0, star+"--crossing-edges 10 --output g.csv")
	expect(t, 0, "cactus --input g.csv", "4 minimum cuts of weight 3", "10 edges")
	expect(t, 2, star+"--edges 20", "need 1")
	expect(t, 2, "generate ring --edges 20", "only a graph with a cactus")
	expect(t, 2, "generate company --edges 20", "for graphs with a cactus")
}
