package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// inputCase is a file in testdata/cases, which are made in the image of engineers' exports.
type inputCase struct {
	file  string
	flags string
	// graph is what the function measure must return.
	graph string
	// The log must have the first phrase, and must not have the second.
	says, neverSays string
	// advised is the graph that the first flag in the log must give.
	advised string
}

var inputCases = []inputCase{
	{file: "semicolon-in-quotes.csv", graph: "4 4 1 5", says: `"bus0" as the source`},
	{file: "semicolon-tags.csv", graph: "4 4 1 5", says: `"site_a" as the source`},
	{file: "edge-id-first.csv", graph: "refused", says: "counts the rows", advised: "7 8 1 12"},
	{file: "edge-id-first-4col.txt", graph: "refused", says: "values of column 4", advised: "5 5 1 7"},
	{file: "gephi-nodes.csv", graph: "refused", says: "--nodes"},
	{file: "ports-hint.csv", graph: "3 2 1 5", says: `"StartDevice" as the source`},
	{file: "from-bus-hint.csv", graph: "4 4 1 5", says: `"from_bus" as the source`, neverSays: "--id-spaces"},
	{file: "u-v-key-hint.csv", graph: "4 4 1 5", says: `["key" "length"] are not used`},
	{file: "speed-units.gml", graph: "3 2 1 2", says: `["LinkSpeed" "LinkSpeedRaw"]`, neverSays: "--weight Link"},
	{file: "label-na.gml", graph: "3 3 1 4", neverSays: "WRN"},
	{file: "header-denied.csv", graph: "4 4 1 5", says: `"Vertex 1" as the source`},
	{file: "blank-capacity.csv", graph: "refused", says: `the column "capacity", and --columns weight=-`},
	{file: "blank-capacity.csv", flags: "--columns weight=-", graph: "3 3 1 4"},
	{file: "float-ids.csv", graph: "6 3 3 3", says: "saved as floats", neverSays: "letter case"},
	{file: "huge-capacity.csv", graph: "refused", says: "too wide a range"},
	{file: "list-archive.mbox", graph: "2 1 1 1", says: "archive of a mailing list", neverSays: "skipped"},
	{file: "serial-dates.csv", flags: "--since 2024-01-01", graph: "refused", says: "serial dates"},
}

func TestFilesAsEngineersKeepThem(t *testing.T) {
	t.Chdir(filepath.Join("testdata", "cases"))
	for _, c := range inputCases {
		got, log := measure(t, c.file, strings.Fields(c.flags)...)
		saysTooMuch := c.neverSays != "" && strings.Contains(log, c.neverSays)
		if got != c.graph || !strings.Contains(log, c.says) || saysTooMuch {
			t.Errorf("got %s, want %+v\n%s", got, c, log)
			continue
		}
		if c.advised == "" {
			continue
		}
		flag := offeredFlags(log)[0]
		if got, _ := measure(t, c.file, flag); got != c.advised {
			t.Errorf("%s with %s: got %s, want %s", c.file, flag, got, c.advised)
		}
	}
}
