package report_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dustin/go-humanize"

	"ghsync/connector"
	"ghsync/internal/report"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func solve(t *testing.T, f graph.Family) (r report.Result) {
	t.Helper()
	var err error
	r.Title, r.Family = "<b>title</b>", f
	r.Tree, err = cuttree.Build(t.Context(), f.Sum, cuttree.Options{})
	must(t, err)
	r.Clusters, err = cluster.Build(t.Context(), f, cluster.Options{})
	must(t, err)
	return r
}

// seen is what a reader finds on the page.
type seen struct {
	Errors, Pairs, Levels []string
	Text, Background      string
	Markup, Cells         int
	Overflow, Painted     bool
}

// reader types each pair into the search, moves the slider to each level, and notes what it sees.
const reader = `<script>
const type = (id, value) => { byId(id).value = value; byId(id).dispatchEvent(new Event("input")); };
const canvas = byId("icicle"), seen = { Errors: errors, Text: document.body.innerText };
seen.Pairs = %s.map(([a, b]) => (type("first", a), type("second", b), byId("pair").querySelector(".value").textContent + " " + byId("pair").querySelector("b").textContent));
seen.Levels = d.levels.slice(0, 30).map((_, i) => (type("level", i), byId("required").textContent + ": " + byId("at-level").querySelector("b").textContent));
seen.Background = getComputedStyle(document.body).backgroundColor;
seen.Markup = document.querySelectorAll("img, .kicker b").length;
seen.Cells = document.querySelectorAll(".strip i").length;
seen.Overflow = document.documentElement.scrollWidth > window.innerWidth;
seen.Painted = canvas.getContext("2d").getImageData(50, 8, 1, 1).data[3] > 0;
parent.postMessage(JSON.stringify(seen), "*");
</script>`

// A frame gives the page its width, since a window cannot be as narrow as a phone.
const frame = `<iframe src="page.html" width="%d" height="900" frameborder="0"></iframe><pre></pre>
<script>onmessage = (event) => (document.querySelector("pre").textContent = event.data);</script>`

var frameOutput = regexp.MustCompile(`(?s)<pre>(.+)</pre>`)

// browse opens a report in headless Chromium, which is kept off the network.
func browse(t *testing.T, r report.Result, pairs [][2]string, width int, dark bool) (s seen) {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if testing.Short() || err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs chromium on the PATH, and more time than -short has")
	}
	var page bytes.Buffer
	must(t, r.WriteHTML(&page))
	typed, err := json.Marshal(append([][2]string{}, pairs...))
	must(t, err)
	text := strings.Replace(page.String(), "<body>", `<body><script>const errors = []; onerror = (text) => errors.push(text);</script>`, 1)
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "page.html"), fmt.Appendf([]byte(text), reader, typed), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "frame.html"), fmt.Appendf(nil, frame, width), 0o600))
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom`)
	args = append(args, "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+filepath.Join(dir, "profile"))
	if dark {
		args = append(args, "--blink-settings=preferredColorScheme=0")
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	out, err := exec.CommandContext(t.Context(), chromium, append(args, "file://"+filepath.Join(dir, "frame.html"))...).Output()
	match := frameOutput.FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("the page reported nothing: %v\n%s", err, out)
	}
	if must(t, json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &s)); len(s.Errors) > 0 || s.Overflow || !s.Painted {
		t.Errorf("at width %d: errors %v, overflow %v, painted %v", width, s.Errors, s.Overflow, s.Painted)
	}
	return s
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func TestThePageAgreesWithTheSolverAtFortyThousandNodes(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	const n = 40_000
	g, err := generate.Graph("tree-seeded", generate.Options{Nodes: n - 1})
	must(t, err)
	r, rng := solve(t, graph.Family{Sum: testgraphs.New(t, n, slices.Collect(g.Edges()))}), testgraphs.Rand(1)
	var pairs [][2]string
	var want []string
	for i := range 40 {
		a, b := rng.Int32N(n-1), graph.Node(n-1-i) // the last node is alone
		cut, err := r.Tree.MinCut(a, b)
		must(t, err)
		pairs, want = append(pairs, [2]string{r.Sum.Name(a), r.Sum.Name(b)}), append(want, fmt.Sprint(cut.Value, " ", counted(len(cut.Side), "member")))
	}
	s := browse(t, r, pairs, 1200, false)
	if !slices.Equal(s.Pairs, want) || len(s.Levels) < 5 {
		t.Errorf("got %q, want %q", s.Pairs, want)
	}
	for _, level := range s.Levels {
		var k int64
		_, err := fmt.Sscanf(level, "%d:", &k)
		groups := slices.DeleteFunc(r.Tree.Components(k), func(c []graph.Node) bool { return len(c) == 1 })
		if want := fmt.Sprintf("%d: %s", k, counted(len(groups), "group")); err != nil || level != want {
			t.Errorf("got %q, want %q", level, want)
		}
	}
}

// hostile returns three triangles in a row, over two windows, with names that look like markup.
func hostile(t *testing.T) (report.Result, []string) {
	names := []string{`<img src=x onerror="errors.push(1)">`, "</script><script>errors.push(2)</script>", `a\"&amp;`, strings.Repeat("long", 40), "e", "f", "g", "h", "i"}
	var edges []graph.Edge
	for v := range graph.Node(9) {
		edges = append(edges, graph.Edge{U: v, V: v/3*3 + (v+1)%3, Weight: 9})
	}
	f := testgraphs.Family(t, 9, append(edges, graph.Edge{U: 2, V: 3, Weight: 1}), append(edges[:9:9], graph.Edge{U: 5, V: 6, Weight: 2}))
	var err error
	f.Sum, err = graph.New(names, slices.Collect(f.Sum.Edges()))
	must(t, err)
	return solve(t, f), names
}

func TestNamesStayTextInLightAndDarkAndOnAPhone(t *testing.T) {
	r, names := hostile(t)
	light, dark := browse(t, r, [][2]string{{names[0], names[3]}}, 1200, false), browse(t, r, nil, 360, true)
	for _, phrase := range append(names[:4], "Losing just 1 link would cut off 3 members", "<b>title</b>") {
		if !strings.Contains(light.Text, phrase) {
			t.Errorf("no %q in\n%s", phrase, light.Text)
		}
	}
	if light.Markup > 0 || light.Cells != 3*2 || light.Background == dark.Background || light.Pairs[0] != "1 3 members" {
		t.Errorf("got %+v, and the background %s in the dark", light, dark.Background)
	}
}

func TestExportsKeepNames(t *testing.T) {
	r, names := hostile(t)
	var graphML, dot bytes.Buffer
	must(t, r.Export().WriteGraphML(&graphML))
	back, err := connector.ReadFile(t.Context(), &graphML, connector.FileOptions{})
	must(t, err)
	for _, name := range names {
		if _, ok := back.Sum.Find(name); !ok || testgraphs.Total(slices.Collect(back.Sum.Edges())) != testgraphs.Total(r.Tree.Edges()) {
			t.Errorf("GraphML lost %q, or some weight", name)
		}
	}
	if must(t, r.Export().WriteDOT(&dot)); !strings.Contains(dot.String(), `[label="a\\\"&amp;amp;"]`) || strings.Count(dot.String(), "subgraph") != 3 {
		t.Errorf("got %s", &dot)
	}
}
