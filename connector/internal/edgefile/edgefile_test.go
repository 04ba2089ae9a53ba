package edgefile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"ghsync/internal/fault"
)

var errFound = errors.New("found")

// read returns the rows as "source target weight time", in order of their lines.
func read(text string, opts Options) (rows, notes string, err error) {
	f, err := Open(context.Background(), strings.NewReader(text), opts)
	if err != nil {
		return "", "", err
	}
	return show(f, true)
}

// edges is read without the rows that only name a node.
func edges(text string, opts Options) (rows, notes string, err error) {
	f, err := Open(context.Background(), strings.NewReader(text), opts)
	if err != nil {
		return "", "", err
	}
	return show(f, false)
}

func allRows(f *File) ([]Row, error) {
	var rows []Row
	err := f.Each(func(row *Row) error {
		rows = append(rows, *row)
		return nil
	})
	slices.SortStableFunc(rows, func(a, b Row) int { return a.Line - b.Line })
	return rows, err
}

func show(f *File, withNodes bool) (rows, notes string, err error) {
	all, err := allRows(f)
	if err != nil {
		return "", "", err
	}
	var lines []string
	for _, row := range all {
		if row.Target != "" {
			lines = append(lines, showEdge(f, row))
		} else if withNodes {
			lines = append(lines, f.Names[row.U])
		}
	}
	if f.Mirrored {
		f.Note("both directions")
	}
	return strings.Join(lines, "; "), strings.Join(slices.Concat(f.Notes, f.Choices), "; "), nil
}

func showEdge(f *File, row Row) string {
	words := []string{f.Names[row.U], f.Names[row.V], row.Weight, row.Time}
	if f.req.Type {
		words = append(words, row.Type)
	}
	isEmpty := func(word string) bool { return word == "" }
	return strings.Join(slices.DeleteFunc(words, isEmpty), " ")
}

// atMost returns a value of Options.Fits that gives errFound for more nodes.
func atMost(limit int) func(nodes, edges int) error {
	return func(nodes, _ int) error {
		if nodes > limit {
			return errFound
		}
		return nil
	}
}

// example is a file, and its edges and a phrase of its notes. A note of "-" asks for none.
type example struct {
	text       string
	opts       Options
	want, note string
}

func with(d Dialect) Options { return Options{Dialect: d} }

func checkExamples(t *testing.T, examples []example) {
	t.Helper()
	for _, c := range examples {
		got, notes, err := edges(c.text, c.opts)
		notesFit := strings.Contains(notes, c.note)
		if c.note == "-" {
			notesFit = notes == ""
		}
		if err != nil || got != c.want || !notesFit {
			t.Errorf(
				"%.300q:\n got %.300q with the notes %q, %v\nwant %.300q and %q", c.text, got, notes, err, c.want,
				c.note,
			)
		}
	}
}

func checkRefusals(t *testing.T, refusals map[string]string, opts Options) {
	t.Helper()
	for text, want := range refusals {
		got, _, err := read(text, opts)
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.100q: got %.60q, %v; want %q", text, got, err, want)
		}
	}
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

const clean = "source,target,weight\n007,7,1.5\nZoë,7,2\n"

var sameAsClean = []string{
	"\ufeff" + clean, gzipped(clean), strings.ReplaceAll(clean, "\n", "\r\n"),
	strings.ReplaceAll(clean, "\n", "\r"), strings.TrimSpace(clean),
	utf16(clean, unicode.LittleEndian, unicode.UseBOM), utf16(clean, unicode.BigEndian, unicode.UseBOM),
	utf16(clean, unicode.LittleEndian, unicode.IgnoreBOM),
	strings.Replace(clean, "ë", "\xeb", 1), strings.ReplaceAll(clean, ",", "\t"),
	strings.ReplaceAll(clean, ",", "   "), strings.ReplaceAll(clean, ",", " | "),
	"sep=;\nFROM;To;Weight (kg)\n007;7;1,5\n;;\nZoë;7;2\n",
	"Mail from sales to legal\n\nsrc,dst,weight,,\n\"007\", \"7\",\"1,5\",,\n\nsrc,dst,weight\nZoë,7,2\n",
	"# a comment\n% another, with, commas\nweight,recipient,sender\n1.5,7,007\n# and more\n2,7,Zoë\n",
	"# FromNodeId\tToNodeId\tWeight\n007 7 1.5\nZoë 7 2\n",
	"Source,Target,Type,Id,Label,Weight\n007,7,Directed,0,\"two\nlines\",1.5\nZoë,7,Directed,1,a \"b\",2\n",
	"name:START_ID(Person),:END_ID(Person),weight:float,:TYPE\n007,7,1.5,R\nZoë,7,2,R\n",
	"007 7 1.5\nZoë 7 2\n", "Export\n007,7,1.5\nZoë,7,2\n",
}

func TestEverydayFormsReadLikeTheCleanFile(t *testing.T) {
	for _, text := range append(sameAsClean, clean) {
		if got, _, err := read(text, Options{}); err != nil || got != "007 7 1.5; Zoë 7 2" {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

const graphMLSample = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="n" for="node" attr.name="weight"/><key id="w" for="edge" attr.name="weight"><default>1</default></key>
<graph><node id="alone"><data key="n">9</data></node>
<edge source="a&amp;b" target="` + "\xe9" + `"><data key="w"> 2.5 </data></edge>
<edge source="c" target="d"/></graph></graphml>`

var settled = []struct {
	text       string
	dialect    Dialect
	want, note string
}{
	{"a b 1082040961\n", Dialect{}, "a b 1082040961", "source,target,time"},
	{"a,b,3,2024-03-01\n", Dialect{}, "a b 3 2024-03-01", "source,target,weight,time"},
	{"a,b,x,5\n", Dialect{Columns: "target,source,-,weight"}, "b a 5", ""},
	{"Caller,Callee,Minutes\na,b,5\n", Dialect{Columns: "source=caller,target=Callee,weight=Minutes"}, "a b 5", ""},
	{"p,q,r\n1,2,5\n3,4,6\n", Dialect{Columns: "source,target,weight"}, "1 2 5; 3 4 6", "line 1 is taken as a header"},
	{"from,to,count\na,b,5\n", Dialect{}, "a b 5", `"count" is taken as the weight`},
	{"from;to;weight\na;b;1.234\nb;c;0,5\n", Dialect{}, "a b 1234; b c 0.5", ""},
	{"from,to,weight\na,b,\"1,234\"\nb,c,0.5\nc,d,1 000\n", Dialect{}, "a b 1234; b c 0.5; c d 1000", ""},
	{"from,to,weight\na,b,1.234\n", Dialect{}, "a b 1.234", ""},
	{"from;to;weight\na;b;1,234\n", Dialect{Decimal: "comma"}, "a b 1.234", ""},
	{"from,to,date\na,b,01/02/2024\nb,c,1/13/2024 1:05 PM\n", Dialect{}, "a b 2024-01-02; b c 2024-01-13T13:05:00", ""},
	{"from,to,date\na,b,01/02/2024 12:00:07 AM\n", Dialect{DateOrder: "dmy"}, "a b 2024-02-01T00:00:07", ""},
	{"from;to;date\na;b;1.2.2024 09:30\n", Dialect{}, "a b 2024-02-01T09:30:00", ""},
	{"from,to,date\na,b,\"Mon, 14 May 2001 16:39:00 -0700 (PDT)\"\nb,c,1 Jan 2002 08:00 EST\n" +
		"c,d,\"March 3, 2024\"\n", Dialect{},
		"a b 2001-05-14T16:39:00-0700; b c 2002-01-01T08:00:00-05; c d 2024-03-03", ""},
	{"from,to,time\na,b,20240301\n", Dialect{}, "a b 2024-03-01", "read as dates"},
	{"from,to,time\na,b,20240301\nb,c,20240399\n", Dialect{}, "a b 20240301; b c 20240399", ""},
	{"from,to,date\na,b,45365\n", Dialect{}, "a b 45365", "spreadsheet"},
	{"from,to\n#go,#rust\n", Dialect{Comments: "none"}, "#go #rust", ""},
	{"from,to\n\xc8\xe2\xe0\xed,b\n", Dialect{Encoding: "windows-1251"}, "Иван b", ""},
	{"a b\nb a\nb c\nc b\n", Dialect{}, "a b; b a; b c; c b", "both directions"},
	{
		"% weights on nodes and edges\n4 2 11\n9 2 5\n9 1 5 3 6\n9 2 6\n9\n", Dialect{}, "1; 1 2 5; 2; 2 3 6; 3; 4",
		"METIS",
	},
	{"3 3\n2 3\n1 3\n1 2\n", Dialect{Format: "table", StartLine: 1}, "3 3; 2 3; 1 3; 1 2", ""},
	{"c roads\np sp 3 1\nc\na 1 2 7\n", Dialect{}, "1; 2; 3; 1 2 7", ""},
	{"p edge 2 1\ne 2 1\n", Dialect{}, "1; 2; 2 1", ""},
	{"%%MatrixMarket matrix coordinate real symmetric\n%\n2 2 1\n2 1 1e-1\n", Dialect{}, "1; 2; 2 1 1e-1", ""},
	{graphMLSample, Dialect{}, "alone; a&b é 2.5; c d 1", ""},
}

func TestEvidenceOrAFlagSettlesTheRest(t *testing.T) {
	for _, c := range settled {
		got, notes, err := read(c.text, Options{Dialect: c.dialect})
		if err != nil || got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q: got %q with the notes %q, %v; want %q", c.text, got, notes, err, c.want)
		}
	}
}

var refused = map[string]string{
	"":                                   "empty",
	"alone\nand\n":                       "line 1 has no two cells",
	"PK\x03\x04":                         "spreadsheet",
	"a,b\nc\x00\x00d,e\n":                "line 2 holds a zero byte",
	"a,b,x\nc,d,y\n":                     "--columns",
	"a,b,1,2\n":                          "--columns",
	"a,b,2019\nb,c,2021\n":               "--columns",
	"p,q,r\n1,2,5\n3,4,6\n":              "line 1 seems to be a header",
	"from,to\na,b\nc,d,e\n":              "line 3 has 3 cells",
	"from,to\na,b\nc\n":                  "line 3 lacks",
	"from,to\n\"a,b\nc,d\n":              "line 2: a quote",
	"from,to,to\na,b,c\n":                "twice",
	"from,to\n#go,#rust\n":               "line 2 could be a comment",
	"from,to\n\xc8\xe2\xe0\xed,b\n":      "line 2 is in an unknown encoding",
	"from,to\né,b\n\xe9,c\n":             "line 3 is in an unknown encoding",
	"from;to;weight\na;b;1,234\n":        "line 2: the weight \"1,234\" can be read in two ways",
	"from;to;weight\na;b;1.234\n":        "--decimal",
	"from;to;weight\na;b;1,5\nb;c;2.5\n": "line 3",

	"from,to,date\na,b,01/02/2024\n": "line 2: the time \"01/02/2024\" can be read in two ways: give --date-order",

	"from,to,date\na,b,13/02/2024\nb,c,02/13/2024\n":         "line 3",
	"from,to,date\na,b,01/02/24\n":                           "four digits",
	"from,to,date\na,b,1 Jan 2024 08:00 IST\n":               "offset",
	"3 2\n2\n1 3\n1\n":                                       "differs at the two ends",
	"p edge 2 2\ne 1 2\n":                                    "declares 2 edges",
	"p edge 2 1\ne 1 3\n":                                    "line 2",
	"p edge 999999999999 1\n":                                "the limit",
	"%%MatrixMarket matrix coordinate real general\n2 3 1\n": "as many rows",
	"<graphml><graph><edge source='a'/></graph></graphml>":   "line 1",
	"<graphml><graph>\n<node id='a'>":                        "line 2",
}

func TestWhatIsOpenIsRefusedWithItsLine(t *testing.T) {
	checkRefusals(t, map[string]string{"a,b\n" + strings.Repeat("x", 2<<20): "line 2 is longer than 1 MiB"}, Options{})
	checkRefusals(t, refused, Options{})
}
