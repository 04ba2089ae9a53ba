package cuttree_test

import (
	"fmt"
	"hash/crc32"
	"os"
	"testing"

	"ghsync/connector"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cuttree"
)

// Another choice among equally light cuts is no error, but rewrites the trees that users
// have stored. The digests are those of the first release's trees.
func TestPublicGraphsKeepTheirTrees(t *testing.T) {
	digests := map[string]uint32{"workplace2013": 0xbc6d2038, "power": 0xb51a0bf6, "ca-GrQc": 0xf0079e92}
	if !testing.Short() {
		digests["email-Enron"] = 0xbfa05f43
		digests["cond-mat-2005"] = 0x4d4fdea
		digests["road-NY"] = 0x63cf501d
	}
	for name, want := range digests {
		file, err := os.Open(testgraphs.DataFile(t, name+".csv.gz"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		g, err := connector.ReadFile(t.Context(), file, connector.FileOptions{})
		if err != nil {
			t.Fatal(err)
		}
		tree, err := cuttree.Build(t.Context(), g.Sum, cuttree.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got uint32
		for _, e := range tree.Edges() {
			got += crc32.ChecksumIEEE(fmt.Append(nil, g.Sum.Name(e.U), ">", g.Sum.Name(e.V), "=", e.Weight))
		}
		if got != want {
			t.Errorf("%s: the tree's digest is %#x, and was %#x", name, got, want)
		}
	}
}
