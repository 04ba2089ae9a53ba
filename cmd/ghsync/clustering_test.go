package main

import (
	"fmt"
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

// inCopyOf moves to a new folder, in which the folder old is a copy of the given one.
func inCopyOf(t *testing.T, folder string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir+"/old", os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func inCopyOfReleasedFolder(t *testing.T) {
	t.Helper()
	inCopyOf(t, releasedFolder)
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
	expect(t, 0, clusterTwo+" --previous new/clusters.csv --output new")
	if readFile(t, "new/clusters.csv") != first {
		t.Error("a rerun changed a level")
	}
	writeFile(t, "bad.csv", "node,cluster,fine\n0,1,\n1,1,x\n")
	expect(t, 2, clusterTwo+" --previous bad.csv", "line 3")
}

// The folder is what the second release wrote for this grid. Today's method finds fewer clusters.
func TestTheSecondReleasesClustersStayWhileTheGraphDoes(t *testing.T) {
	const clusterGrid = "--input grid.csv --no-tree"
	inCopyOf(t, "testdata/released-tiles")
	expect(t, 0, "generate grid-uniform --nodes 600 --output grid.csv")
	released := readFile(t, "old/clusters.csv")

	for range 2 {
		expect(t, 0, clusterGrid+" --previous old/clusters.csv --output old", "19 clusters, kept")
		if readFile(t, "old/clusters.csv") != released {
			t.Fatal("the clusters have changed")
		}
	}
	expect(t, 0, clusterGrid+" --previous old/clusters.csv --json", `"resolution":1.414`)
	expect(t, 0, clusterGrid+" --previous old/clusters.csv --fresh", "Clusters  8 clusters")
}

// dataCentre returns a tree as CSV: an uplink, its 20 racks, and 50 hosts in each rack.
func dataCentre() string {
	var rows strings.Builder
	rows.WriteString("source,target\n")
	for rack := range 20 {
		fmt.Fprintf(&rows, "uplink,rack%d\n", rack)
		for host := range 50 {
			fmt.Fprintf(&rows, "rack%d,host%d-%d\n", rack, rack, host)
		}
	}
	return rows.String()
}

func TestOnlyRandomClustersGetTheWarningAboutChance(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate random --nodes 500 --output random.csv")
	expect(t, 0, "generate switching --nodes 200 --groups 5 --output groups.csv")
	expect(t, 0, "generate ring --nodes 500 --output ring.csv")
	writeFile(t, "racks.csv", dataCentre())

	for file, significant := range map[string]bool{
		"random.csv": false,
		"groups.csv": true,
		"ring.csv":   true,
		"racks.csv":  true,
	} {
		verdict := fmt.Sprintf(`"significant":%t`, significant)
		expect(t, 0, "--no-tree --json --input "+file, verdict)

		summary, _ := expect(t, 0, "--no-tree --input "+file)
		if strings.Contains(summary, "no better than chance") == significant {
			t.Errorf("%s: got %s", file, summary)
		}

		// The report's script shows its warning unless its data has the clusters as significant.
		expect(t, 0, "report --output report.html --input "+file)
		page := readFile(t, "report.html")
		if strings.Contains(page, "random links would form clusters") == significant {
			t.Errorf("%s: the report's summary has the wrong verdict", file)
		}
		if !strings.Contains(page, verdict) {
			t.Errorf("%s: the report's data lacks %s", file, verdict)
		}
	}
}

func TestPlantedGroupsAreFoundAndListed(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate switching --nodes 200 --groups 5 --output g.csv --labels groups.csv")
	expect(t, 0, "--input g.csv --no-tree", "Clusters  5 clusters", "Levels")
	expect(t, 0, "--input g.csv --no-tree --json", `"default":5`)

	switched := 0
	for _, line := range strings.Fields(readFile(t, "groups.csv"))[1:] {
		if cells := strings.Split(line, ","); cells[1] != cells[2] {
			switched++
		}
	}
	if switched != 20 {
		t.Errorf("%d nodes switch", switched)
	}
}

func TestBadPlantingsAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	for flags, phrase := range map[string]string{
		"planted --groups 0":                      "groups",
		"planted --mixing 1.5":                    "between 0 and 1",
		"ring --groups 3":                         "planted and switching",
		"planted --output g.csv --labels ./g.csv": "different files",
	} {
		expect(t, 2, "generate "+flags, phrase)
	}
}
