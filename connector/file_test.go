package connector

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"ghsync/internal/fault"
	"ghsync/internal/testgraphs"
)

func read(t *testing.T, text string, opts FileOptions) *Graph {
	t.Helper()
	g, err := ReadFile(t.Context(), strings.NewReader(text), opts)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func edgesOf(g *Graph) string {
	var edges []string
	for e := range g.Sum.Edges() {
		edges = append(edges, fmt.Sprintf("%s-%s:%s", g.Sum.Name(e.U), g.Sum.Name(e.V), g.Scale.Format(e.Weight)))
	}
	return strings.Join(edges, " ")
}

func windowsOf(g *Graph) string {
	var windows []string
	for _, w := range g.Windows {
		windows = append(windows, fmt.Sprint(w.Label, ":", testgraphs.Total(w.Edges)))
	}
	return strings.Join(windows, " ")
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func TestRowsBecomeEdges(t *testing.T) {
	const weighted = "source,target,weight\na,b,0.1\nb,a,0.2\nb,c,\n"
	const timed = "source,target,weight,time\na,b,1,0\na,b,2,1\na,b,4,86400\n"
	for _, c := range []struct {
		text  string
		rules Rules
		want  string
	}{
		{"source,target\n10,9\n9,10\n007,7\n", Rules{}, "7-007:1 9-10:2"},
		{gzipped("\ufeffTarget, Source\r\n\"x,y\", z \r\n"), Rules{}, "z-x,y:1"},
		{weighted, Rules{DefaultWeight: "5"}, "a-b:0.3 b-c:5"},
		{weighted, Rules{DefaultWeight: "0", Aggregate: "max"}, "a-b:0.2 b-c:0"},
		{weighted, Rules{Aggregate: "single"}, "a-b:1 b-c:1"},
		{timed, Rules{Window: "1d", Aggregate: "max"}, "a-b:6"},
		{timed, Rules{Since: "1", Until: "1970-01-02"}, "a-b:2"},
	} {
		if got := edgesOf(read(t, c.text, FileOptions{Rules: c.rules})); got != c.want {
			t.Errorf("%q with %+v: got %s, want %s", c.text, c.rules, got, c.want)
		}
	}
}

func TestLoopsAreCountedAndTheirNodesStay(t *testing.T) {
	g := read(t, "source,target,note\na,b,\nc,c,\nc,c,\n", FileOptions{})
	if g.Sum.NumNodes() != 3 || g.SelfLoops != 2 || g.Relationships != 1 || !strings.Contains(g.Notes[0], `"note"`) {
		t.Errorf("got %+v", g)
	}
}

func TestWindows(t *testing.T) {
	const text = "source,target,time,type\na,b,1969-12-31T23:30:00Z,cc\n" +
		"a,b,2024-03-31T21:59:59Z,to\na,b,2024-03-31T22:00:00Z,to\na,b,2024-04-01 00:30,to\n"
	for rules, want := range map[Rules]string{
		{Window: "1d"}:  "1969-12-31:1 2024-03-31:2 2024-04-01:1",
		{Window: "1w"}:  "1969-12-29:1 2024-03-25:2 2024-04-01:1",
		{Window: "3mo"}: "1969-10-01:1 2024-01-01:2 2024-04-01:1",
		{Window: "1y"}:  "1969-01-01:1 2024-01-01:3",
		{Window: "6h"}:  "1969-12-31T18:00:00:1 2024-03-31T18:00:00:2 2024-04-01T00:00:00:1",
		{Window: "1mo", TimeZone: "Europe/Berlin"}: "1970-01-01:1 2024-03-01:1 2024-04-01:2",
		{Window: "type"}: "cc:1 to:3",
	} {
		if got := windowsOf(read(t, text, FileOptions{Rules: rules})); got != want {
			t.Errorf("%+v: got %s, want %s", rules, got, want)
		}
	}
}

func TestChosenWindowGivesAboutTen(t *testing.T) {
	lengthForSpan := map[int]string{
		600:        "1min",
		10 * 3600:  "1h",
		9 * day:    "1d",
		80 * day:   "1w",
		365 * day:  "1mo",
		3650 * day: "1y",
	}
	for span, want := range lengthForSpan {
		text := "source,target,time\na,b,0\n" // one stray time
		for i := range 1000 {
			text += fmt.Sprintf("a,b,%d\n", 1_700_000_000+i*span/1000)
		}
		if g := read(t, text, FileOptions{}); g.Window != want {
			t.Errorf("%d seconds: got %d windows of %s, want %s", span, len(g.Windows), g.Window, want)
		}
	}
}

func TestOrderOfRowsDoesNotMatter(t *testing.T) {
	rng := testgraphs.Rand(1)
	var rows []string
	for range 500 {
		rows = append(rows, fmt.Sprintf("n%d,n%d,%g,%d\n", rng.IntN(40), rng.IntN(40), rng.Float64(), rng.IntN(10*day)))
	}
	const header = "source,target,weight,time\n"
	want := read(t, header+strings.Join(rows, ""), FileOptions{})
	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	got := read(t, header+strings.Join(rows, ""), FileOptions{})
	got.layout = want.layout // The model for new rows is a row of the file, and no part of the graph.
	if !reflect.DeepEqual(got, want) {
		t.Error("the graph changed")
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	const ok = "source,target\na,b\n"
	packed := gzipped(ok + strings.Repeat("c,d\n", 100))
	for _, c := range []struct {
		text string
		opts FileOptions
		want string
	}{
		{"", FileOptions{}, "empty"},
		{"source,target\n", FileOptions{}, "no edge"},
		{ok + "c,\n", FileOptions{}, "line 3"},
		{ok + "c,d,e\n", FileOptions{}, "line 3"},
		{packed[:len(packed)-6], FileOptions{}, "cannot be read"},
		{"source,target,weight\na,b,-1\n", FileOptions{}, `line 2 ("a" to "b"): the weight "-1" is negative`},
		{"source,target,weight\na,b,\n", FileOptions{}, "--default-weight"},
		{"source,target,weight\na,b,3e18\nb,c,3e18\n", FileOptions{}, "overflow"},
		{"source,target,time\na,b,1700000000000\n", FileOptions{}, "--time-unit"},
		{"source,target,cost\na,b,1\n", FileOptions{Weight: "cots"}, `"cost"`},
		{ok, FileOptions{Rules: Rules{Window: "1d"}}, "need times"},
		{ok, FileOptions{Rules: Rules{Window: "1m"}}, "--window"},
		{ok, FileOptions{Rules: Rules{DefaultWeight: "1"}}, "needs weights"},
		{ok, FileOptions{Rules: Rules{Aggregate: "mean"}}, "--aggregate"},
		{ok, FileOptions{Rules: Rules{TimeZone: "Mars"}}, "--time-zone"},
		{ok, FileOptions{Rules: Rules{Since: "5", Until: "5"}}, "not before"},
	} {
		_, err := ReadFile(t.Context(), strings.NewReader(c.text), c.opts)
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q with %+v: got %v, want %q", c.text, c.opts, err, c.want)
		}
	}
}

func TestLookalikeNamesStayApartWithANote(t *testing.T) {
	for _, row := range []string{"3,3.0", "a b,a\u00a0b", "\u00e9,e\u0301"} {
		if g := read(t, "source,target\n"+row, FileOptions{}); g.Sum.NumNodes() != 2 || len(g.Notes) != 1 {
			t.Errorf("%q: got the notes %q", row, g.Notes)
		}
	}
}
