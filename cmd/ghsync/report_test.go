package main

import (
	"strings"
	"testing"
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
