package connector

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestLinksAndNodesFromOneWorkbook(t *testing.T) {
	book := excelize.NewFile()
	sheets := map[string][][]string{
		"cables": {{"from", "to"}, {"a", "b"}},
		"sites":  {{"id", "name"}, {"a", "Mill"}, {"b", "Dam"}},
	}
	for name, rows := range sheets {
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, address := range []string{"A1", "A2", "A3"}[:len(rows)] {
			if err := book.SetSheetRow(name, address, &rows[i]); err != nil {
				t.Fatal(err)
			}
		}
	}
	pipe, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}

	opts := FileOptions{Dialect: Dialect{NodeSheet: "sites"}}
	g, err := ReadFile(t.Context(), pipe, opts)
	if err != nil {
		t.Fatal(err)
	}
	expectText(t, "the captions", strings.Join(g.Captions, " "), "Mill Dam")

	_, err = ReadFile(t.Context(), strings.NewReader(threeSites), opts)
	expectRefusal(t, err, "--node-sheet needs a workbook")
}
