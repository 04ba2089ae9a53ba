package main

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/testgraphs"
)

func TestReportFormats(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, start := range map[string]string{"r.html": "<!doctype html>", "r.graphml": "<?xml", "r.dot": "digraph"} {
		expect(t, 0, "report --input - --output "+name, "Wrote")
		if !strings.HasPrefix(readFile(t, name), start) {
			t.Errorf("%s does not start with %s", name, start)
		}
	}
	expect(t, 2, "report --input r.graphml --output r.graphml", "the input")
}

func TestTheReportOverwritesNoTableOfNodes(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "nodes.csv", "node\na\n")
	expect(t, 2, "report --input - --nodes nodes.csv --output nodes.csv", "name another file")
	expect(t, 2, "report --input - --effort 0", "--effort")
}

// rankedRisk is an entry of a ranking in the data of a report.
type rankedRisk struct {
	Size       int
	Links      int64
	Weight     json.Number
	MinimumFor []int
}

type plannedLink struct{ Protects json.Number }

// reportData is the part of a report's data that the commands also give.
type reportData struct {
	Rankings map[string][]rankedRisk
	Plan     struct {
		Before, After string
		Links         []plannedLink
	}
}

func dataInReport(t *testing.T, flags string) reportData {
	t.Helper()
	page, _ := expect(t, 0, "report --output - "+flags)
	text := regexp.MustCompile(`const data = (.*);</script>`).FindStringSubmatch(page)[1]
	var data reportData
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheReportRanksAsBottlenecksDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate cluster-grid --nodes 400 --seed 2 --output g.csv")
	want := answerOf[question.BottleneckAnswer](t, "bottlenecks --input g.csv --min-size 2 --limit 50")
	got := dataInReport(t, "--input g.csv --algorithm gusfield").Rankings
	if len(got["bottlenecks"]) != len(want.Links) || len(got["tradeOff"]) != len(want.TradeOff) {
		t.Fatalf("got %+v, want %d bottlenecks and %d outages", got, len(want.Links), len(want.TradeOff))
	}

	for i, cut := range want.Links {
		risk := got["bottlenecks"][i]
		isSameCut := risk.Size == cut.Size && risk.Weight == cut.Value && risk.Links == cut.LinkCount
		if !isSameCut || len(risk.MinimumFor) != len(cut.MinimumFor) {
			t.Errorf("bottleneck %d is %+v, want %d nodes on %s", i, risk, cut.Size, cut.Value)
		}
	}
	for i, outage := range want.TradeOff {
		if got["tradeOff"][i].Size != outage.Size {
			t.Errorf("%d links cut off %d nodes, want %d", i+1, got["tradeOff"][i].Size, outage.Size)
		}
	}
}

func TestTheReportPlansAsStrengthenDoes(t *testing.T) {
	flags := "--input " + testgraphs.DataFile(t, "models/grid-lines.csv") +
		" --nodes " + testgraphs.DataFile(t, "models/grid-buses.csv")
	got := dataInReport(t, flags).Plan
	if got.Before != "175" || got.After != "101" {
		t.Errorf("the exposure falls from %s to %s, want 175 and 101", got.Before, got.After)
	}

	type plan struct{ Links []plannedLink }
	want := answerOf[plan](t, "strengthen --links 5 "+flags)
	if len(got.Links) != 5 || !slices.Equal(got.Links, want.Links) {
		t.Errorf("the report's links protect %v, and the command's %v", got.Links, want.Links)
	}
}
