package report_test

import (
	"bytes"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/browsertest"
	"ghsync/cmd/ghsync/internal/report"
	"ghsync/solver/resilience"
)

type step = browsertest.Step

func fill(selector, text, read string) step {
	return step{Fill: []browsertest.Field{{Selector: selector, Text: text}}, Read: read}
}

func click(selector, read string) step {
	return step{Click: []string{selector}, Read: read}
}

// search is the step of typing into the two search boxes. The first box is edited last.
func search(first, second, read string) step {
	fields := []browsertest.Field{{Selector: "#second", Text: second}, {Selector: "#first", Text: first}}
	return step{Fill: fields, Read: read}
}

func pageOf(t *testing.T, r report.Result) []byte {
	t.Helper()
	page, err := r.Analyse(t.Context(), resilience.SearchOptions{Tree: r.Tree})
	must(t, err)
	var text bytes.Buffer
	must(t, page.WriteHTML(&text))
	return text.Bytes()
}

// script is a list of steps, and what the reader should read at each.
type script struct {
	steps []step
	want  []string
}

func (s *script) add(step step, want ...string) {
	s.steps = append(s.steps, step)
	s.want = append(s.want, strings.Join(want, " | "))
}

func (s *script) run(t *testing.T, r report.Result, on browsertest.Screen) browsertest.Seen {
	t.Helper()
	seen := browsertest.Browse(t, pageOf(t, r), s.steps, on)
	for i, texts := range seen.Steps {
		got := strings.Join(texts, " | ")
		if got != s.want[i] {
			t.Errorf("%+v:\n got %q\nwant %q", s.steps[i], got, s.want[i])
		}
	}
	return seen
}
