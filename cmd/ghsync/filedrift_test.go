package main

import (
	"strings"
	"testing"
)

func TestAFolderRemembersEnoughToTellTheDrift(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "monday.csv", twoTriangles)
	writeFile(t, "tuesday.csv", strings.Replace(twoTriangles, "0.5", "0.25", 1)+"g,a,1\ng,b,1\nh,e,1\nh,f,1\n")
	expect(t, 0, "--input monday.csv --output out --json", `"drift":null`)
	expect(t, 0, "--input monday.csv --output out", "Drift     none")
	expect(t, 0, "--input tuesday.csv --output next --previous out/clusters.csv",
		"weakened: 4 nodes (a, b, c, and 1 more) behind a cut of weight 0.25",
		"before, 3 nodes behind weight 0.5", "2 nodes joined")
	expect(t, 0, "--input tuesday.csv --output out --aggregate single --json", `"drift":null`)
}
