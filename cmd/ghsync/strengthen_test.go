package main

import (
	"fmt"
	"strconv"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

const chainOfFive = "source,target\na,b\nb,c\nc,d\nd,e\n"

func TestStrengthen(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", chainOfFive)
	writeFile(t, "n.csv", "node,people,x,y\na,0,0,0\nb,1,1,0\nc,2.5,2,0\nd,0,3,0\ne,0,3,4\nf,7,9,9\n")
	const chain = "strengthen --input g.csv "

	expect(t, 0, chain+"--to 1", "No link is needed: the network is connected.")
	expect(t, 0, chain+"--to 2", "With 1 new link, it takes at least 2 failed links", "  a - e\n", "This is optimal")
	expect(t, 0, chain+"--to 2 --json",
		`{"links":[{"source":"a","target":"e","cost":1}],"cost":1,"lower_bound":1,"optimal":true,`)
	expect(t, 0, chain+"--to 2 --of nodes --source c", "no single failed node can cut a node off", "only one source")
	expect(t, 0, chain+"--to 2 --source a --source e", "No link is needed")
	expect(t, 0, chain+"--links 3", "1 new link lowers the exposure from 6 to 0", "a - e (protects 6)")
	expect(t, 0, chain+"--links 1 --nodes n.csv --source a --node-weight people",
		"from 6 to 0", "a - c (protects 6, length 2)", "No source is reached by 1 node: f")
	expect(t, 0, chain+"--to 4 --aggregate single", "--aggregate single will count")

	for _, wrong := range []string{"", "--to 2 --links 1", "--to -1", "--to 3 --of nodes", "--links 1 --of nodes"} {
		expect(t, 2, chain+wrong, "--to")
	}
	expect(t, 2, chain+"--to 2 --output g.csv", "an input")
	expect(t, 2, chain+"--to 1000000 --max-memory 256MiB", "lower --to")
}

func TestStrengthenFromCandidates(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", chainOfFive)
	const choose = "strengthen --input g.csv --candidates c.csv "

	writeFile(t, "c.csv", "source,target,cost\na,e,9\na,c,1.5\ne,c,2\nb,d,0\n")
	expect(t, 0, choose+"--to 2", "2 new links at a cost of 3.5", "a - c (cost 1.5)", "no choice of the candidates")
	expect(t, 0, choose+"--to 2 --of nodes", "3 new links at a cost of 3.5")
	expect(t, 0, choose+"--links 1", "a - e (protects 6, cost 9)")

	writeFile(t, "c.csv", "source,target\na,c\n")
	expect(t, 0, choose+"--to 2", "cannot reach the aim", "2 weak places stay", "1 link cuts off 2 nodes: d, e")
	expect(t, 0, choose+"--to 2 --of nodes --json", `"unmet":2`, `"node":"d"`)

	for table, complaint := range map[string]string{
		"source,target,cost\na,c,1\na,x,1\n":  `line 3 ("a" to "x"): the graph has no node "x"`,
		"source,target,cost\na,c,-1\n":        `the cost "-1" is negative`,
		"source,target,cost\na,c,\nb,d,1\n":   `the cost "" is not a number`,
		"source,target,cost\na,c,1\nc,a,2\n":  "is repeated",
		"source,target,cost\na,a,1\n":         "with itself",
		"source,target,km\na,c,12\nb,d,1.5\n": "no column is called cost",
	} {
		writeFile(t, "c.csv", table)
		expect(t, 2, choose+"--to 2", complaint)
	}
	expect(t, 2, "strengthen --input g.csv --to 2 --candidates missing.csv", "missing.csv")
}

func TestAPlanCanBeAppendedToItsInput(t *testing.T) {
	t.Chdir(t.TempDir())
	for table, flags := range map[string]string{
		chainOfFive: "",
		"id;to;capacity;from\n1;b;2,5;a\n2;c;4;b\n3;d;1;c\n":          "",
		"source,target,time\n\"a, b\",c,2024-01-01\nc,d,2024-02-01\n": "",
		"1 2\n2 3\n3 4\n":                                     "",
		"source,target\na,b\nb,a\nb,c\nc,b\n":                 "--reciprocal max",
		"from\tto\tnote\tmva\nx\ty\told\t40\ny\tz\tnew\t50\n": "--weight mva",
	} {
		writeFile(t, "g.txt", table)
		expect(t, 0, "strengthen --input g.txt --to 3 --output plan.csv "+flags, "new links")
		writeFile(t, "g.txt", table+readFile(t, "plan.csv"))
		expect(t, 0, "strengthen --input g.txt --to 3 "+flags, "No link is needed")
	}
}

// The answers are from igraph and an integer program.
func TestPlansForRealNetworks(t *testing.T) {
	known := []struct {
		file             string
		fewest, exposure []int
	}{
		{"models/grid-lines.csv", []int{49, 185, 380}, []int{148, 101, 58}},
		{"models/water-pipes.csv", []int{132, 325, 771}, []int{842, 538, 255}},
		{"power.csv.gz", []int{616, 2055, 4025}, []int{2424, 2236, 1866}},
	}
	for _, network := range known {
		command := "strengthen --input " + testgraphs.DataFile(t, network.file)
		for i, n := range []int{1, 5, 20} {
			toK := answerOf[question.PlanAnswer](t, fmt.Sprint(command, " --to ", i+2))
			if len(toK.Links) != network.fewest[i] || !toK.Optimal {
				t.Errorf("%s: got %d links for K = %d, want %d", network.file, len(toK.Links), i+2, network.fewest[i])
			}
			best := answerOf[question.PlanAnswer](t, fmt.Sprint(command, " --links ", n))
			if best.ExposureAfter.String() != strconv.Itoa(network.exposure[i]) || !best.Optimal {
				t.Errorf("%s: %d links leave %s, want %d", network.file, n, best.ExposureAfter, network.exposure[i])
			}
		}
	}

	grid := testgraphs.DataFile(t, "models/grid-lines.csv")
	candidates := testgraphs.DataFile(t, "models/grid-candidates.csv")
	expect(t, 0, "strengthen --to 2 --input "+grid+" --candidates "+candidates, "at a cost of 911,", "optimal")
}
