package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/browsertest"
	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

// pageTrial lists failures to try on a report's page.
type pageTrial struct {
	steps []browsertest.Step
	// readings holds the position of the step at which each reading of an answer starts.
	readings []int
}

// pageAnswer is what the page says of a failure. The figures have no commas, and the names are sorted.
type pageAnswer struct {
	command string
	size    string
	load    string // empty for a network without loads
	lost    []string
	exposed []string
}

func (p *pageTrial) click(selectors ...string) {
	p.steps = append(p.steps, browsertest.Step{Click: selectors})
}

// pick types a name, and clicks on one of the offers. The first is the node, and the last one of its links.
func (p *pageTrial) pick(name, offer string) {
	p.steps = append(p.steps, browsertest.Step{
		Fill:  []browsertest.Field{{Selector: "#picker", Text: name}},
		Click: []string{"#offers button:" + offer + "-of-type"},
	})
}

func (p *pageTrial) read() {
	p.readings = append(p.readings, len(p.steps))
	p.steps = append(p.steps,
		browsertest.Step{Click: []string{"#details summary"}, Read: "#command"},
		browsertest.Step{Read: "#lost-size b"},
		browsertest.Step{Read: "#lost-load b"},
		browsertest.Step{Read: "#details .side span"},
		browsertest.Step{Read: "#details .exposed span"},
	)
}

// readRankings reads the first row of each ranking, and a bar of the trade-off.
func (p *pageTrial) readRankings() {
	for _, clicks := range [][]string{
		{"#critical [name=nodes]", "#critical li button"},
		{"#critical [name=links]", "#critical li button"},
		{"#pairs [name=nodePairs]", "#pairs li button"},
		{"#pairs [name=linkPairs]", "#pairs li button"},
		{"#bottlenecks li button"},
		{"#trade-off g:nth-child(5)"},
	} {
		p.click(clicks...)
		p.read()
	}
}

// run takes the steps on the report of a network. It checks each answer against that of the command
// which the page shows for it.
func (p *pageTrial) run(t *testing.T, flags string) []pageAnswer {
	t.Helper()
	page, _ := expect(t, 0, "report --output - "+flags)
	seen := browsertest.Browse(t, []byte(page), p.steps, browsertest.Desktop)

	figure := func(texts []string) string { return strings.ReplaceAll(strings.Join(texts, ""), ",", "") }
	var answers []pageAnswer
	for _, start := range p.readings {
		texts := seen.Steps[start:]
		answer := pageAnswer{
			command: texts[0][0],
			size:    figure(texts[1]),
			load:    figure(texts[2]),
			lost:    sorted(texts[3]),
			exposed: sorted(texts[4]),
		}
		answer.compareWithCommand(t)
		answers = append(answers, answer)
	}
	return answers
}

func sorted(names []string) []string { return slices.Sorted(slices.Values(names)) }

func (page pageAnswer) compareWithCommand(t *testing.T) {
	t.Helper()
	want := impactInShell(t, page.command)
	if page.size != strconv.Itoa(want.Size) || !slices.Equal(page.lost, sorted(want.Lost)) {
		t.Errorf("%s\ncuts off %q, but the page says %s: %q", page.command, want.Lost, page.size, page.lost)
	}
	if cmp.Or(page.load, page.size) != want.Load.String() {
		t.Errorf("%s\ncuts off the load %s, but the page says %s", page.command, want.Load, page.load)
	}
	if !slices.Equal(page.exposed, sorted(want.Exposed)) {
		t.Errorf("%s\nexposes %q, but the page says %q", page.command, want.Exposed, page.exposed)
	}
}

// impactInShell has a real shell split a command line into its arguments, and runs those.
func impactInShell(t *testing.T, line string) question.ImpactAnswer {
	t.Helper()
	const printArguments = `ghsync() { printf '%s\0' "$@"; }; `
	words, err := exec.CommandContext(t.Context(), "sh", "-c", printArguments+line).Output()
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	args := strings.Split(string(words)+"--json", "\x00")

	var out, log bytes.Buffer
	if run(t.Context(), args, nil, &out, &log) != 0 {
		t.Fatalf("%s: %s", line, &log)
	}
	var answer question.ImpactAnswer
	if err := json.Unmarshal(out.Bytes(), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

func writeTable(t *testing.T, path string, rows [][]string) {
	t.Helper()
	var text strings.Builder
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	writeFile(t, path, text.String())
}

// writeAwkwardNetwork writes links.csv and nodes.csv, and returns the names of the nodes. The network has
// several components, parallel links, many ties, and names that a shell or CSV must quote.
func writeAwkwardNetwork(t *testing.T, rng *rand.Rand) []string {
	const size = 60
	shapes := []string{"n%d", "-%d", "a, b%d", `say "%d"`, "it's %d", "$HOME%d", "ü%d;*"}
	loads := []string{"0", "0", "1", "1", "0.1", "0.2", "1500.25"}
	var names []string
	nodes := [][]string{{"node", "kind", "demand"}}
	for v := range size {
		kind := "site"
		if v%13 == 0 && v < 40 {
			kind = "plant"
		}
		names = append(names, fmt.Sprintf(shapes[v%len(shapes)], v))
		nodes = append(nodes, []string{names[v], kind, loads[rng.IntN(len(loads))]})
	}

	links := [][]string{{"source", "target"}}
	for _, component := range [][]string{names[:36], names[36:52], names[52:]} {
		for v := 1; v < len(component); v++ {
			for range 1 + rng.IntN(2) {
				near := max(0, v-1-rng.IntN(4))
				links = append(links, []string{component[v], component[near]})
			}
		}
	}
	writeTable(t, "nodes.csv", nodes)
	writeTable(t, "links.csv", links)
	return names
}

func (p *pageTrial) readRandomFailures(rng *rand.Rand, names []string, failures int) {
	offers := []string{"first", "last"}
	for range failures {
		p.click("#clear")
		for _, v := range rng.Perm(len(names))[:1+rng.IntN(5)] {
			p.pick(names[v], offers[rng.IntN(len(offers))])
		}
		p.read()
	}
}

func TestThePageAnswersAsTheCommandDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	supplies := []string{"", "--node-weight demand", "--source-where kind=plant --node-weight demand"}
	failures := 20
	if testgraphs.Long {
		failures = 60
		supplies = append(supplies, "--source n0", "--count-where demand=1", "", "--node-weight demand")
	}
	for seed, supply := range supplies {
		rng := testgraphs.Rand(seed)
		var trial pageTrial
		trial.readRankings()
		trial.readRandomFailures(rng, writeAwkwardNetwork(t, rng), failures)
		answers := trial.run(t, "--input links.csv --nodes nodes.csv "+supply)

		isTelling := func(a pageAnswer) bool { return len(a.lost) > 0 && len(a.exposed) > 0 }
		if !slices.ContainsFunc(answers, isTelling) {
			t.Errorf("%q: no failure both cut off and exposed some nodes", supply)
		}
	}
}

func TestThePageHasTheKnownAnswersOfTheGrid(t *testing.T) {
	var trial pageTrial
	trial.click("#clear")
	trial.pick("69", "first")
	trial.pick("161", "first")
	trial.read()
	trial.readRankings()
	answers := trial.run(t, "--source-where generation_mw>=1000 --node-weight load_mw --display node"+
		" --input "+testgraphs.DataFile(t, "models/grid-lines.csv")+
		" --nodes "+testgraphs.DataFile(t, "models/grid-buses.csv"))

	known := []struct{ failure, size, load string }{
		{"--fail 69 --fail 161", "7", "316"},
		{"--fail 46", "6", "1612"},
		{"--fail-link 46,47", "6", "1612"},
		{"--fail 12 --fail 45", "10", "2350"},
		{"--fail-link 13,64", "1", "1479"},
	}
	for i, want := range known {
		got := answers[i]
		if !strings.HasSuffix(got.command, want.failure) || got.size != want.size || got.load != want.load {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
