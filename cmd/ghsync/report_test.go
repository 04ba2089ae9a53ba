package main

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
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

func rankingsInReport(t *testing.T, flags string) map[string][]rankedRisk {
	t.Helper()
	page, _ := expect(t, 0, "report --output - "+flags)
	text := regexp.MustCompile(`const data = (.*);</script>`).FindStringSubmatch(page)[1]
	var data struct{ Rankings map[string][]rankedRisk }
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		t.Fatal(err)
	}
	return data.Rankings
}

func TestTheReportRanksAsBottlenecksDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate cluster-grid --nodes 400 --seed 2 --output g.csv")
	want := answerOf[question.BottleneckAnswer](t, "bottlenecks --input g.csv --min-size 2 --limit 50")
	got := rankingsInReport(t, "--input g.csv --algorithm gusfield")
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
