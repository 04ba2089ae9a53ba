package integration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestLoadTakesMailAndOtherFormats(t *testing.T) {
	long(t)
	changesSchema(t)
	db := emptyDatabase(t)
	const message = "From: Ann <Ann@example.org>\nTo: bob@example.org, cy@example.org\n" +
		"Date: 1 Mar 2024 12:00 +0000\n\nHello\n"
	folder := filepath.Dir(tempFile(t, "1.eml", message))
	must(t, os.WriteFile(filepath.Join(folder, "2.eml"), []byte("From: bob@example.org\nSubject: a draft\n\n"), 0o600))
	db.expect(0, append(words("load --label Person --rel MAILED --input"), folder),
		"2 relationships between 3 nodes", "1 message without a recipient")
	got := fmt.Sprint(db.query("MATCH (a)-[r:MAILED]->(b) RETURN a.name, b.name, r.time.epochSeconds ORDER BY b.name"))
	want := "[[ann@example.org bob@example.org 1709294400] [ann@example.org cy@example.org 1709294400]]"
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	for i, c := range []struct{ file, flags, want string }{
		{"pajek.net", "", "[[a b 7] [b c 4]]"},
		{"gexf-weights.gexf", "", "[[a b 7] [b c 4]]"},
		{"graphml-names.graphml", "--node-names name", "[[ann bob <nil>]]"},
		{"apoc-export-all.csv", "", "[[ann bob <nil>]]"},
		{"adjacency-matrix.csv", "", "[[ann bob 7] [bob cy 4]]"},
		{"id-spaces.csv", "", "[[Shop:1 Item:1 <nil>] [Shop:1 Item:2 <nil>] [Shop:2 Item:3 <nil>]]"},
	} {
		path, err := filepath.Abs(filepath.Join("..", "cmd", "ghsync", "testdata", "files", c.file))
		must(t, err)
		db.expect(0, append(words(fmt.Sprintf("load --label N%d --rel R%[1]d %s --input", i, c.flags)), path))
		rows := fmt.Sprintf("MATCH (a)-[r:R%d]->(b) RETURN a.name, b.name, r.weight ORDER BY a.name, b.name", i)
		got := fmt.Sprint(db.query(rows))
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.file, got, c.want)
		}
	}
	bothWays := tempFile(t, "both.txt", "a b\nb a\nb c\nc b\n")
	db.expect(0, append(words("load --label M --rel S --input"), bothWays), "both directions")
}
