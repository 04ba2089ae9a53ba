package edgefile

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"ghsync/internal/fault"
	"ghsync/internal/testgraphs"
)

func allExamples() []example {
	all := slices.Concat(tables, mailExamples)
	for _, name := range Formats() {
		all = append(all, examples[name]...)
	}
	return all
}

func textsOf(examples []example) (texts []string) {
	for _, c := range examples {
		texts = append(texts, c.text)
	}
	return texts
}

func corpus() []string {
	texts := textsOf(allExamples())
	for _, c := range settled {
		texts = append(texts, c.text)
	}
	for _, refusals := range []map[string]string{refused, unclearTables, brokenFiles} {
		texts = append(texts, slices.Sorted(maps.Keys(refusals))...)
	}
	isLong := func(text string) bool { return len(text) > 1000 }
	return slices.DeleteFunc(slices.Concat(texts, sameAsClean, packings()), isLong)
}

// flagSets are what the fuzzers vary beside the file.
var flagSets = []Options{
	{}, {Type: true}, {NoWeight: true}, {Weight: "calls", Time: "start", Lenient: true},
	with(Dialect{IDSpaces: "two"}), with(Dialect{StartLine: 2}),
	with(Dialect{NodeNames: "name"}), with(Dialect{Mail: "on", MaxRecipients: 2}),
	with(Dialect{Split: ";", SkipMissing: true}),
	with(Dialect{Columns: "-,source,target"}), with(Dialect{Columns: "time=-", Comments: "none"}),
	with(Dialect{Columns: "source=from,target=to,cc=cc"}),
}

// readsOrRefuses holds for any bytes: rows of text whose numbers lead to distinct names, or an error of input.
func readsOrRefuses(t *testing.T, text, format string, flags byte) {
	opts := flagSets[int(flags)%len(flagSets)]
	opts.Format = format
	opts.Fits = atMost(1000)

	var rows []Row
	f, err := Open(t.Context(), strings.NewReader(text), opts)
	if err == nil {
		rows, err = allRows(f)
	}
	if err != nil {
		isGarbled := strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%")
		if !errors.Is(err, fault.ErrInput) || isGarbled {
			t.Errorf("%q gave %v", text, err)
		}
		return
	}
	for _, row := range rows {
		isText := row.Source != "" && utf8.ValidString(row.Source+" "+row.Target)
		if !isText || !strings.HasSuffix(f.Names[row.U], row.Source) || !strings.HasSuffix(f.Names[row.V], row.Target) {
			t.Errorf("%q gave the row %+v", text, row)
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(f.Names)))
	if len(distinct) != len(f.Names) || f.Captions != nil && len(f.Captions) != len(f.Names) {
		t.Errorf("%q gave the names %q and the captions %q", text, f.Names, f.Captions)
	}
}

func fuzzFormat(f *testing.F, format string, texts []string) {
	for _, text := range texts {
		f.Add(text, byte(0))
	}
	f.Fuzz(func(t *testing.T, text string, flags byte) { readsOrRefuses(t, text, format, flags) })
}

func fuzzExamples(f *testing.F, format string) { fuzzFormat(f, format, textsOf(examples[format])) }

func FuzzOpen(f *testing.F)    { fuzzFormat(f, "", corpus()) }
func FuzzPacking(f *testing.F) { fuzzFormat(f, "table", packings()) }
func FuzzTable(f *testing.F) {
	fuzzFormat(f, "table", append(textsOf(tables), textsOf(mailExamples[:7])...))
}
func FuzzMail(f *testing.F)            { fuzzFormat(f, "mail", textsOf(mailExamples)) }
func FuzzGraphML(f *testing.F)         { fuzzExamples(f, "graphml") }
func FuzzGEXF(f *testing.F)            { fuzzExamples(f, "gexf") }
func FuzzJSON(f *testing.F)            { fuzzExamples(f, "json") }
func FuzzGML(f *testing.F)             { fuzzExamples(f, "gml") }
func FuzzPajek(f *testing.F)           { fuzzExamples(f, "pajek") }
func FuzzAPOC(f *testing.F)            { fuzzExamples(f, "apoc-csv") }
func FuzzNetworkX(f *testing.F)        { fuzzExamples(f, "networkx") }
func FuzzLGL(f *testing.F)             { fuzzExamples(f, "lgl") }
func FuzzDIMACS(f *testing.F)          { fuzzExamples(f, "dimacs") }
func FuzzMETIS(f *testing.F)           { fuzzExamples(f, "metis") }
func FuzzMatrixMarket(f *testing.F)    { fuzzExamples(f, "matrix-market") }
func FuzzAdjacencyMatrix(f *testing.F) { fuzzExamples(f, "adjacency-matrix") }
func FuzzAdjacencyList(f *testing.F)   { fuzzExamples(f, "adjacency-list") }

// A seeded run of what the fuzzers do, so that it repeats.
func TestSplicedFiles(t *testing.T) {
	texts := corpus()
	names := Formats()
	for seed := range testgraphs.Seeds(20_000) {
		rng := testgraphs.Rand(seed)
		text := texts[rng.IntN(len(texts))]
		for range 1 + rng.IntN(3) {
			other := texts[rng.IntN(len(texts))]
			at := rng.IntN(len(text) + 1)
			from := rng.IntN(len(other) + 1)
			piece := other[from:min(len(other), from+rng.IntN(8))]
			rest := text[min(len(text), at+rng.IntN(6)):]
			text = text[:at] + piece + rest
		}
		format := ""
		if rng.IntN(4) == 0 {
			format = names[rng.IntN(len(names))]
		}
		readsOrRefuses(t, text, format, byte(rng.IntN(2)*rng.IntN(256)))
	}
}
