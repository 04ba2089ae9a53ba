package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// measure returns a file's nodes, edges, components and the total of its cut tree, or
// "refused", and what was logged.
func measure(t *testing.T, path string, flags ...string) (graph, log string) {
	t.Helper()
	var out, errors bytes.Buffer
	args := append([]string{"--input", path, "--no-cluster", "--json"}, flags...)
	code := run(t.Context(), args, nil, &out, &errors)
	if code == 2 {
		return "refused", errors.String()
	}
	if code != 0 {
		t.Fatalf("%s %q: exit code %d\n%s", path, flags, code, &errors)
	}

	var s struct {
		Nodes, Edges, Components int
		Total                    json.Number `json:"tree_weight"`
	}
	if err := json.Unmarshal(out.Bytes(), &s); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(s.Nodes, s.Edges, s.Components, " ", s.Total), errors.String()
}

func TestFilesAsToolsWriteThem(t *testing.T) {
	want := map[string][2]string{
		"mail-recipient-list.csv":         {"3 3 1 4", "--mail off"},
		"mail-display-name.csv":           {"2 1 1 2"},
		"letter-case.csv":                 {"2 1 1 2"},
		"mail-no-recipient.csv":           {"2 1 1 1", "skipped 1 row without a recipient"},
		"null-name.csv":                   {"3 2 1 2", `line 2 has the name "null"`},
		"id-spaces.csv":                   {"5 3 2 3"},
		"out.konect-bipartite":            {"5 3 2 3"},
		"gexf-weights.gexf":               {"3 2 1 11"},
		"graphml-undeclared-key.graphml":  {"3 2 1 11"},
		"graphml-two-weight-keys.graphml": {"3 2 1 11.5"},
		"graphml-unused-key.graphml":      {"3 2 1 2", `["calls"], which are not used`},
		"graphml-hex-weight.graphml":      {"2 1 1 3"},
		"graphml-names.graphml":           {"2 1 1 1"},
		"graphml-yed-group.graphml":       {"2 1 1 1"},
		"header-as-edge.csv":              {"3 2 1 2"},
		"header-lacks-source.csv":         {"refused", "no source column"},
		"count-line.txt":                  {"4 5 1 7"},
		"single-percent.mtx":              {"3 2 1 2"},
		"json-lines.jsonl":                {"3 2 1 2"},
		"apoc-export-all.csv":             {"2 1 1 1"},
		"browser-triple-quotes.csv":       {"2 1 1 1"},
		"networkx-default.edgelist":       {"3 2 1 11"},
		"r-write-table.txt":               {"3 2 1 11"},
		"pajek.net":                       {"3 2 1 11"},
		"gml.gml":                         {"2 1 1 7"},
		"adjacency-matrix.csv":            {"3 2 1 11"},
		"adjacency-list.txt":              {"refused", "--input-format adjacency-list"},
		"lgl.lgl":                         {"3 2 1 11"},
		"packed.csv.bz2":                  {"2 1 1 1"},
		"packed.csv.zst":                  {"2 1 1 1"},
	}
	t.Chdir(filepath.Join("testdata", "files"))
	for name, want := range want {
		if got, log := measure(t, name); got != want[0] || !strings.Contains(log, want[1]) {
			t.Errorf("%s: got %s, want %q\n%s", name, got, want, log)
		}
	}
	expect(t, 0, "cut --input graphml-names.graphml ann bob", "Minimum cut: 1")
	expect(t, 0, "cut --input graphml-names.graphml n0 n1", "Minimum cut: 1")
	expect(t, 0, "cut --input browser-triple-quotes.csv --since 2024-03-01 --until 2024-03-02 ann bob",
		"Minimum cut: 1")
}

// suggestion matches a flag as a message offers it, with its value if it takes one.
var suggestion = regexp.MustCompile(`--skip-missing|--[a-z-]+ ('[^']*'|[\w=.,-]*[\w-])`)

// adviceCase is a file that is refused, or read with a warning. For each flag that the message
// offers, it has the graph that the flag must give.
type adviceCase struct {
	text   string
	graphs []string
}

func advised(text string, graphs ...string) adviceCase {
	return adviceCase{text: text, graphs: graphs}
}

const twoRows = "ann,bob\nbob,cy\n"

var adviceCases = []adviceCase{
	advised("Lender,Debtor\n"+twoRows, "3 2 1 2", "5 3 2 3"),
	advised("node1,node2\nnode2,node3\n", "2 1 1 1", "3 2 1 2"),
	advised("5 4\n1 2\n2 3\n3 4\n3 5\n", "5 4 1 4", "5 5 1 6"),
	advised("from,to,weight\nWho,Whom,Often\nann,bob,5\n", "2 1 1 5"),
	advised("p,q,r\n1,2,5\n2,3,6\n", "3 2 1 2"),
	advised("Caller,Callee,Place,Minutes\nann,bob,Rome,5\nbob,cy,Oslo,6\n", "3 2 1 2"),
	advised("0,ann,bob,7.5\n1,bob,cy,4\n2,cy,dee,1\n", "4 3 1 3"),
	advised("a pp b\nb pp c\nc pd a\n", "3 3 1 4"),
	advised("a,b,2019\nb,c,2021\n", "3 2 1 2"),
	advised("source,target\n1,2,5\n2,3,4\n", "3 2 1 2"),
	advised("from,to,to\na,b,c\n", "2 1 1 1"),
	advised("1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n", "4 5 1 7"),
	advised("a;b\nb;c;d\ne\n", "5 3 2 3"),
	advised("4 5\n1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n", "4 5 1 7"),
	advised("who,x,y,z\nann,1,0,2\nbob,0,4,0\n", "5 3 2 7"),
	advised(",a,b,c\na,0,1,0\nb,1,0,1\nx,0,1,0\n", "3 2 1 2", "6 4 2 4"),
	advised("%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 5\n", "3 1 2 5"),
	advised("user,item\n1,1\n1,2\n", "4 2 2 2", "3 2 1 2", "2 1 1 1"),
	advised(`{"source":{"ip":"a","port":1},"destination":{"ip":"b","port":2}}`, "2 1 1 1"),
	advised("2 3 3\n1 1\n1 2\n2 3\n", "5 3 2 3", "3 2 1 2"),
	advised(`{"p":"x","q":"y","weight":3}`, "2 1 1 3"),
	advised("from,to\n#go,#rust\n"+twoRows, "3 2 1 2", "5 3 2 3"),
	advised("from,to\n\xc8\xe2\xe0\xed,b\n", "2 1 1 1"),
	advised("from;to;weight\na;b;1,234\n", "2 1 1 1234", "2 1 1 1.234"),
	advised("from,to,date\na,b,01/02/2024\n", "2 1 1 1", "2 1 1 1"),
	advised("from,to,date\na,b,\nb,c,2024-03-01\n", "3 2 1 2"),
	advised("from,to,time\na,b,morning\n", "2 1 1 1"),
	advised("from,to,weight\na,b,NA\nb,c,4\n", "3 2 1 5", "3 2 1 2"),
	advised("from,to,weight\na,b,-1\nb,c,4\n", "3 2 1 2", "3 2 1 2"),
	advised("a b {'weight': 7}\nb c {}\n", "3 2 1 8", "3 2 1 2"),
	advised("from,to\n"+twoRows+"dee,\n", "3 2 1 2"),
	advised("from,to\n"+twoRows+"dee,null\n", "3 2 1 2"),
	advised("from,to\nann,bob; cy\n", "3 2 1 2", "2 1 1 1"),
	advised("from,to\n"+strings.Repeat(twoRows, 3)+"ann,a@x.org;B@x.org\n", "5 4 1 8", "4 3 1 7"),
	advised("from,to\na@x.org,b@x.org\nc@x.org,"+crowd(30)+"\n", "2 1 1 1"),
	advised("graph [ edge [ source 1 target 2 weight 1 weight 2 calls 5 ] ]\n", "2 1 1 1"),
	advised(contacts(), "10 10 1 54"),
}

// offeredFlags returns the flags in the warnings and errors of a log, each as one argument.
func offeredFlags(log string) []string {
	var flags []string
	for line := range strings.Lines(log) {
		if strings.Contains(line, " INF ") {
			continue
		}
		for _, flag := range suggestion.FindAllString(line, -1) {
			name, value, hasValue := strings.Cut(flag, " ")
			if hasValue {
				name += "=" + strings.Trim(value, "'")
			}
			flags = append(flags, name)
		}
	}
	return flags
}

func TestAdviceGivesTheRightGraph(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range adviceCases {
		writeFile(t, "g", c.text)
		_, log := measure(t, "g")
		flags := offeredFlags(log)
		if len(flags) != len(c.graphs) {
			t.Errorf("%q: want %d flags in\n%s", c.text, len(c.graphs), log)
			continue
		}
		for i, flag := range flags {
			if got, after := measure(t, "g", flag); got != c.graphs[i] {
				t.Errorf("%q with %s: got %s, want %s\n%s%s", c.text, flag, got, c.graphs[i], log, after)
			}
		}
	}
}

func crowd(size int) (list string) {
	for i := range size {
		list += fmt.Sprintf("p%d@x.org;", i)
	}
	return list
}

// contacts is a ring, three times over, in lines of "time source target".
func contacts() (text string) {
	for i := range 30 {
		text += fmt.Sprintln(28800+20*i, i%10, (i+1)%10)
	}
	return text
}

func TestAFolderOfMail(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("mail/cur", 0o700); err != nil {
		t.Fatal(err)
	}
	expect(t, 2, "--input mail", "holds no mail")
	writeFile(t, "mail/cur/1", "From: Ann <ann@example.org>\nTo: bob@example.org\nCc: CY@example.org\n"+
		"Date: 1 Mar 2024 12:00 +0000\n\nHello\n")
	writeFile(t, "mail/2.eml", "From: bob@example.org\r\nTo: cy@example.org\r\n"+
		"Date: 2 Mar 2024 12:00 +0000\r\n\r\n")
	expect(t, 0, "--input mail --output mail/out --window 1d", "3 nodes, 3 edges", "2 windows")
	expect(t, 0, "verify --input mail --output mail/out --window 1d", "Correct")
	expect(t, 0, "--input mail --max-recipients 1",
		"2 nodes, 1 edge", "skipped 1 message with more than 1 recipient")
	expect(t, 2, "--label P --rel R --max-recipients 1", "--input")
}
