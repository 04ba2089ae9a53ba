package celltest

import "testing"

func TestPasses(t *testing.T) {
	cases := []struct {
		test, cell string
		want       bool
	}{
		{"kind=pump", "pump", true},
		{"kind == 'a=b'", "a=b", true},
		{"kind=pump", "Pump", false},
		{"kind<>pump", "tank", true},
		{"kind!=pump", "", false},
		{"kind=", "", true},
		{"kind!=", "pump", true},
		{"kv>=220", "1000", true},
		{"kv>220", "220.0", false},
		{"kv=220", "220.0", true},
		{"kv!=220", "high", true},
		{"kv<=-0.5", "-1", true},
		{"zip=1234", "01234", false},
		{"zip=01234", "1234", false},
		{"id=9007199254740993", "9007199254740992", false},
		{"open=true", "True", true},
		{"built<1990-06-01", "1990-05-31", true},
	}
	for _, c := range cases {
		test, err := Parse(c.test)
		if err != nil {
			t.Fatalf("%s: %v", c.test, err)
		}
		if got, judged := test.Passes(c.cell, c.cell); got != c.want || !judged {
			t.Errorf("%s on %q gives %v and %v, want %v and true", c.test, c.cell, got, judged, c.want)
		}
	}
}

func TestAWordIsNeitherLessNorGreaterThanANumber(t *testing.T) {
	test, err := Parse("kv<220")
	if err != nil {
		t.Fatal(err)
	}
	if passes, judged := test.Passes("high", "high"); passes || judged {
		t.Errorf("got %v and %v, want neither", passes, judged)
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "kind", "=pump", " =pump", "kv>", "kind!pump"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
