package main

import (
	"os"
	"strings"
	"testing"
)

// The folder is what the first release wrote for these two commands: 28 clusters.
const (
	releasedFolder = "testdata/released-clusters"
	generateTwo    = "generate planted --nodes 200 --groups 2 --degree 3 --windows 2 --output p.csv"
	clusterTwo     = "--input p.csv --window 1d --no-tree"
)

func inCopyOfReleasedFolder(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir+"/old", os.DirFS(releasedFolder)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	expect(t, 0, generateTwo)
}

func TestReleasedClustersStayWhileTheGraphDoes(t *testing.T) {
	inCopyOfReleasedFolder(t)
	released := strings.Split(strings.TrimSpace(readFile(t, "old/clusters.csv")), "\n")
	var first string
	for _, flags := range []string{"", "", "--max-size 50", "--resolution 3.48"} {
		expect(t, 0, clusterTwo+" --previous old/clusters.csv --output old "+flags, "28 clusters, kept")
		now := readFile(t, "old/clusters.csv")
		for i, line := range strings.Split(strings.TrimSpace(now), "\n") {
			if !strings.HasPrefix(line, released[i]+",") {
				t.Fatalf("with %q, the row %s became %s", flags, released[i], line)
			}
		}
		if first != "" && now != first {
			t.Errorf("with %q, the levels changed", flags)
		}
		first = now
	}
}

func TestReleasedClustersGiveWay(t *testing.T) {
	inCopyOfReleasedFolder(t)
	from := clusterTwo + " --previous old/clusters.csv"
	expect(t, 0, from+" --fresh", "Clusters  2 clusters")
	for _, flags := range []string{"--resolution 0.5", "--max-size 4", "--min-connectivity 2", "--objective smallest"} {
		if out, _ := expect(t, 0, from+" "+flags); strings.Contains(out, "Clusters  28 clusters") {
			t.Errorf("%s had no effect", flags)
		}
	}
	writeFile(t, "p.csv", readFile(t, "p.csv")+"0,1,1,0\n")
	expect(t, 0, from+" --output new", "Clusters  2 clusters")
	first := readFile(t, "new/clusters.csv")
	if expect(t, 0, clusterTwo+" --previous new/clusters.csv --output new"); readFile(t, "new/clusters.csv") != first {
		t.Error("a rerun changed a level")
	}
	writeFile(t, "bad.csv", "node,cluster,fine\n0,1,\n1,1,x\n")
	expect(t, 2, clusterTwo+" --previous bad.csv", "line 3")
}

func TestTheSummarySaysWhenThereIsNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate random --nodes 500 --output g.csv")
	expect(t, 0, "--input g.csv --no-tree", "no better than chance")
	expect(t, 0, "--input g.csv --no-tree --json", `"significant":false`)
	expect(t, 0, "generate switching --nodes 200 --groups 5 --output g.csv --labels groups.csv")
	if out, _ := expect(t, 0, "--input g.csv --no-tree", "Clusters  5 clusters", "Levels"); strings.Contains(out, "chance") {
		t.Errorf("got %s", out)
	}
	expect(t, 0, "--input g.csv --no-tree --json", `"significant":true`, `"default":5`)
	switched := 0
	for _, line := range strings.Fields(readFile(t, "groups.csv"))[1:] {
		if cells := strings.Split(line, ","); cells[1] != cells[2] {
			switched++
		}
	}
	if switched != 20 {
		t.Errorf("%d nodes switch", switched)
	}
	for flags, phrase := range map[string]string{
		"planted --groups 0": "groups", "planted --mixing 1.5": "between 0 and 1", "ring --groups 3": "planted and switching",
		"planted --output g.csv --labels ./g.csv": "different files",
	} {
		expect(t, 2, "generate "+flags, phrase)
	}
}
