package cypher

import "testing"

func TestQuoteLeavesNoWayOut(t *testing.T) {
	for name, want := range map[string]string{
		"Person":   "`Person`",
		"a b`c":    "`a b``c`",
		`a\u0060b`: "`a\\u005Cu0060b`",
	} {
		if got := Quote(name); got != want {
			t.Errorf("Quote(%q) = %s, want %s", name, got, want)
		}
	}
}

func TestCheckRefusesUnusableSelections(t *testing.T) {
	good := []string{"A"}
	for _, s := range []Selection{
		{},
		{Labels: good},
		{Rels: good},
		{Labels: []string{""}, Rels: good},
		{Labels: good, Rels: []string{"a\x00"}},
		{Labels: good, Rels: good, Key: "\xff"},
		{Labels: []string{"GhsyncJob"}, Rels: good},
	} {
		if s.Check() == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}
