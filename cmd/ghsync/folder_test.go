package main

import (
	"os"
	"testing"
)

func TestVerifyNoticesEachChangedFileAndOneSyncMendsIt(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoTriangles)
	const files = "--input g.csv --output out"
	expect(t, 0, files)

	for _, name := range []string{"tree.csv", "clusters.csv", "conductance.csv"} {
		path := "out/" + name
		text := readFile(t, path)
		edited := text[:len(text)-1] + "1\n"
		writeFile(t, path, edited)
		expect(t, 4, "verify "+files)

		if err := os.Remove(path); err != nil {
			t.Fatal(err)
		}
		expect(t, 4, "verify "+files, name)

		expect(t, 0, files)
		expect(t, 0, "verify "+files)
		if readFile(t, path) != text {
			t.Errorf("%s is not as before", name)
		}
	}
}

func TestAFolderIsRightAfterASyncThatLeavesAPartOut(t *testing.T) {
	t.Chdir(t.TempDir())
	const files = "--input g.csv --output out"
	writeFile(t, "g.csv", twoTriangles)
	expect(t, 0, files+" --no-tree")
	expect(t, 0, "verify "+files, "Correct")

	writeFile(t, "g.csv", twoTriangles+"f,g,1\n")
	expect(t, 4, "verify "+files, "another graph")
	expect(t, 0, files+" --no-cluster")
	expect(t, 0, "verify "+files, "clusters.csv is outdated")

	writeFile(t, "g.csv", twoTriangles)
	expect(t, 0, files+" --no-tree")
	expect(t, 0, "verify "+files, "tree.csv is outdated")
}

func TestAFolderTellsWhoLostASecondRoute(t *testing.T) {
	t.Chdir(t.TempDir())
	const sync = "--input g.csv --output out --source a"
	writeFile(t, "g.csv", "source,target\na,b\nb,c\nc,a\nc,d\n")
	expect(t, 0, sync, "2 other nodes have a second route, and 1 depends on a single link")

	writeFile(t, "g.csv", "source,target\na,b\nc,a\nc,d\nd,a\nd,new\n")
	expect(t, 0, sync, "1 node lost a second route: b", "1 node gained a second route: d")
	expect(t, 0, sync, "Drift     none")
}
