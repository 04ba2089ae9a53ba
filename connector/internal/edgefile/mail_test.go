package edgefile

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

const (
	firstMessage = "Received: by x; Sat, 2 Mar 2024 00:00:00 +0000\nFrom: Ann <A@x.org>\nTo: b@x.org,\n" +
		"\t\"Cole, Cy\" <c@x.org>\nCC: b@x.org\nBcc: d@x.org\n" +
		"Message-ID: <1@x.org>\nDate: Fri, 1 Mar 2024 12:00:00 EST\n\nTo: body@x.org\n\n" +
		"From here on, all is body.\n\xff\x00\n"
	firstLinks = "a@x.org b@x.org 2024-03-01T12:00:00-05; a@x.org c@x.org 2024-03-01T12:00:00-05; " +
		"a@x.org d@x.org 2024-03-01T12:00:00-05"
	secondMessage = "From: b@x.org\nTo: a@x.org\nSubject: no date\n\n"
	postmarkLine  = "From MAILER-DAEMON Tue Mar  5 08:00:00 2024\n"
)

var mailExamples = []example{
	{
		"From,To,Cc,Bcc\nA@x.org,\"b@x.org, Cy <c@x.org>\",b@x.org,d@x.org\n", Options{Type: true},
		"a@x.org b@x.org to; a@x.org c@x.org to; a@x.org d@x.org bcc", "--mail off",
	},
	{"from,to\nA@x.org,\"b@x.org, c@x.org\"\n", with(Dialect{Mail: "off"}), "A@x.org b@x.org, c@x.org", "-"},
	{
		"from,to,cc\na@x.org,,\nb@x.org,,c@x.org\n,a@x.org,\n", Options{}, "b@x.org c@x.org",
		"skipped 1 row without a recipient, the first in line 2; skipped 1 row without a sender",
	},
	{
		"from,to\na@x.org,b@x.org;c@x.org\na@x.org,b@x.org\n", with(Dialect{MaxRecipients: 1}), "a@x.org b@x.org",
		"skipped 1 row with more than 1 recipient",
	},
	{`"Body","From: (Name)","From: (Address)","To: (Name)","To: (Address)","CC: (Name)","CC: ` +
		`(Address)"` + "\n\"Hi,\n\n# all\",Ann,a@x.org,Bob;Cy,b@x.org;c@x.org,Dee,d@x.org\n",
		Options{}, "a@x.org b@x.org; a@x.org c@x.org; a@x.org d@x.org", ""},
	{
		"from,to,cc\nAnn,\"Birch, Bob; Cy\",Dee\n", with(Dialect{Mail: "on"}), "Ann Birch, Bob; Ann Cy; Ann Dee",
		"--split ','",
	},
	{"from,to\na@x.org,\"Bob, Cy; Dee\"\n", with(Dialect{Split: ","}), "a@x.org Bob; a@x.org Cy; a@x.org Dee", ""},
	{"from,to,cc\na@x.org,b@x.org,0\n", Options{}, "a@x.org b@x.org", `["cc"] are not used`},
	{
		"a@x.org,b@x.org;c@x.org\nb@x.org,a@x.org;c@x.org;d@x.org\n", Options{},
		"a@x.org b@x.org; a@x.org c@x.org; b@x.org a@x.org; b@x.org c@x.org; b@x.org d@x.org", "",
	},
	{"from,to\n@Ann,React@1.0\n", Options{}, "@Ann React@1.0", "-"},
	{firstMessage, Options{}, firstLinks, "the input is mail"},
	{secondMessage, Options{}, "b@x.org a@x.org", ""},
	{
		postmarkLine + firstMessage + "\n" + postmarkLine + secondMessage + postmarkLine + firstMessage, Options{},
		firstLinks + "; b@x.org a@x.org 2024-03-05T08:00:00Z", "same Message-ID",
	},
	{
		strings.ReplaceAll("From -\n"+firstMessage+"\nFrom -\n"+secondMessage, "\n", "\r\n"), Options{},
		firstLinks + "; b@x.org a@x.org 2024-03-01T12:00:00-05", "without a readable date",
	},
	{
		postmarkLine + strings.Replace(firstMessage, "Bcc: d@x.org\n", "", 1) + postmarkLine + firstMessage,
		Options{}, firstLinks, "same Message-ID",
	},
	{postmarkLine + secondMessage, with(Dialect{Columns: "time=-"}), "b@x.org a@x.org", ""},
}

func TestMail(t *testing.T) { checkExamples(t, mailExamples) }

func TestMassMailGetsAHint(t *testing.T) {
	var all []string
	for i := range 50 {
		all = append(all, fmt.Sprintf("p%d@x.org", i))
	}
	for others, want := range map[int]bool{10: true, 1000: false} {
		text := "from,to\nboss@x.org," + strings.Join(all, ";") + "\n" + strings.Repeat("a@x.org,b@x.org\n", others)
		_, notes, err := edges(text, Options{})
		if err != nil || strings.Contains(notes, "--max-recipients 20") != want {
			t.Errorf("with %d others: got %q, %v", others, notes, err)
		}
	}
}

func TestBodiesAreNotHeld(t *testing.T) {
	longBody := postmarkLine + secondMessage + strings.Repeat("x", 3*textfile.LongestLine) + "\n\n"
	checkExamples(t, []example{
		{longBody + postmarkLine + firstMessage, Options{}, "b@x.org a@x.org 2024-03-05T08:00:00Z; " + firstLinks, ""},
	})
	longField := "From: b@x.org\nTo: a@x.org" + strings.Repeat(",\n b@x.org", textfile.LongestLine/8)
	checkRefusals(t, map[string]string{longField: "longer than 1 MiB"}, Options{})

	body := io.MultiReader(
		strings.NewReader(secondMessage+strings.Repeat("body\n", unpack.BufferSize)),
		iotest.ErrReader(errors.New("the body was read")),
	)
	f, err := Open(t.Context(), body, Options{})
	if err == nil {
		_, _, err = show(f, false)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestFolders(t *testing.T) {
	files := map[string]string{
		"Inbox/cur/1709625600.M1.host:2,S": secondMessage,
		"Inbox/tmp/1709625601.M2.host":     "From: half@x.org\nTo: written@x.org\n",
		"Inbox/dovecot.index":              "\x00\x01",
		"Inbox/.Sent/new/1.host":           firstMessage,
		"old/copy.eml":                     firstMessage,
		"old/draft.eml":                    "From: a@x.org\nSubject: to nobody\n\n",
		"old/notes.txt":                    "a,b\n",
	}
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	const want = firstLinks + "; b@x.org a@x.org 2024-03-05T08:00:00Z"
	folder["packed.mbox.gz"] = &fstest.MapFile{Data: []byte(gzipped(postmarkLine + secondMessage))}
	f, err := OpenFolder(t.Context(), folder, Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, notes, err := show(f, false)
	if err != nil || got != want+"; b@x.org a@x.org 2024-03-05T08:00:00Z" {
		t.Errorf("got %q, %v", got, err)
	}
	for _, phrase := range []string{
		`1 file without mail, such as "old/notes.txt"`,
		`without a recipient, the first in line 1 of "old/draft.eml"`,
		`Message-ID, the first in line 1 of "old/copy.eml"`,
	} {
		if !strings.Contains(notes, phrase) {
			t.Errorf("the notes %q lack %q", notes, phrase)
		}
	}
	checkExamples(t, []example{{zipped(files), Options{}, want, ""}})

	f, err = OpenFolder(t.Context(), fstest.MapFS{"edges.csv": {Data: []byte("a,b\n")}}, Options{})
	if err == nil {
		_, _, err = show(f, false)
	}
	if err == nil || !strings.Contains(err.Error(), "holds no mail") {
		t.Errorf("got %v", err)
	}
}
