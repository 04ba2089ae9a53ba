package job

import "testing"

func TestAShellGetsTheSameValueBack(t *testing.T) {
	for value, want := range map[string]string{
		"Person":                     "Person",
		"St.  John's":                `'St.  John'\''s'`,
		"\t":                         "'\t'",
		"MATCH (a) \n  RETURN a":     "'MATCH (a) RETURN a'",
		"MATCH (a) // all\nRETURN a": "'MATCH (a) // all\nRETURN a'",
	} {
		if got := shellQuote(value); got != want {
			t.Errorf("%q: got %q, want %q", value, got, want)
		}
	}
}

func TestTheLayoutOfAQueryChoosesNoOtherGraph(t *testing.T) {
	var compact, spread Source
	compact.Query = "MATCH (a) RETURN a"
	spread.Query = " MATCH  (a)\n\tRETURN a\n"
	if !compact.sameGraph(spread) {
		t.Errorf("%q and %q count as different graphs", compact.Query, spread.Query)
	}
}
