package mail

import (
	"strings"
	"testing"
	"unicode/utf8"
)

var addressLists = map[string]string{
	"Ann@X.org":                   "ann@x.org",
	"a@x.org, b@x.org;c@x.org":    "a@x.org|b@x.org|c@x.org",
	"a@x.org b@x.org\n\tc@x.org,": "a@x.org|b@x.org|c@x.org",
	`"Ash, Ann" <A@x.org>, Birch, Bob <b@x.org>; Cole, Cy, Jr. <c@x.org>`: "a@x.org|b@x.org|c@x.org",
	`"b@x.org" <a@x.org>, 'c@x.org' <d@x.org>`:                            "a@x.org|d@x.org",
	`a@x.org (Ash, Ann; b@x.org), "\"Q\", R" <q@x.org>`:                   "a@x.org|q@x.org",
	"['a@x.org', \"o'neil@x.org\"]":                                       "a@x.org|o'neil@x.org",
	"frozenset({'a@x.org', 'b@x.org'})":                                   "a@x.org|b@x.org",
	`c("a@x.org", "b@x.org")`:                                             "a@x.org|b@x.org",
	"Ann Ash [mailto:a@x.org]":                                            "a@x.org",
	"Team: a@x.org, b@x.org;, c@x.org":                                    "a@x.org|b@x.org|c@x.org",
	"=?UTF-8?Q?Zo=C3=AB?= <ZOË@x.org>":                                    "zoë@x.org",

	"a@x.org; Birch, Bob; c@x.org, Dee Dale, e@x.org": "a@x.org|Birch, Bob|c@x.org|Dee Dale|e@x.org",

	`"Ann <a@x.org>, b@x.org`:       "a@x.org|b@x.org",
	"ann at x.org (Ann Ash)":        "ann@x.org",
	"/O=FIRM/CN=ANN;/o=Firm/cn=Bob": "/o=firm/cn=ann|/o=firm/cn=bob",
	"undisclosed-recipients:;":      "",
	"<Undisclosed Recipients>":      "",
	"[]":                            "",
	`Ann.Ash Jr.@x.org, Bob Birch b@x.org, Cy <"Cy Cole"@x.org>`: "ann.ash jr.@x.org|b@x.org|cy cole@x.org",
	"Ann <a@x.org> =?utf-8?q?=2C?= b@x.org":                      "a@x.org|b@x.org",
	"=?utf-8?q?Ann_=3Ca=40x.org=3E?=":                            "a@x.org",
	"nan":                                                        "",
}

func TestAddressLists(t *testing.T) {
	for cell, want := range addressLists {
		if got := strings.Join(appendAddresses(nil, cell), "|"); got != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}

func FuzzAddresses(f *testing.F) {
	for cell := range addressLists {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		for _, name := range appendAddresses(nil, cell) {
			if name == "" || utf8.ValidString(cell) && !utf8.ValidString(name) {
				t.Errorf("%q gave %q", cell, name)
			}
		}
	})
}
