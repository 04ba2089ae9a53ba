package edgefile

import (
	"fmt"
	"strings"
	"testing"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/textfile"
	"ghsync/internal/testgraphs"
)

const chain, chainEdges = "ann,bob\nbob,cy\ncy,dee\n", "ann bob; bob cy; cy dee"

var tables = []example{
	// Headers that name no known source and target.
	{"a.name,b.name\n" + chain, Options{}, chainEdges, `"a.name" as the source`},
	{"V1,V2\n" + chain, Options{}, chainEdges, "line 1 is taken as a header"},
	{"X,Y\n" + chain, Options{}, chainEdges, "header"},
	{"0,1\n" + chain, Options{}, chainEdges, "header"},
	{"Caller,Callee\n" + chain + "Caller,Callee\nCALLER,callee\n", Options{}, chainEdges, "header"},
	{"Person A,Person B\n" + chain, Options{}, chainEdges, "header"},
	{"friend,target\n" + chain, Options{}, chainEdges, `"target" as the target`},
	{"to,who\nann,bob\nbob,cy\n", Options{}, "bob ann; cy bob", "header"},
	{"Mentor,Pupil\nP1,P2\nP2,P3\n", Options{}, "P1 P2; P2 P3", "header"},
	{"Writer,Reader\na@x.org,b@x.org\nb@x.org,c@x.org\n", Options{}, "a@x.org b@x.org; b@x.org c@x.org", "header"},
	{"user_id,movie_id\n1,1\n1,2\n", Options{}, "1 1; 1 2", "--id-spaces two"},
	{"a.name, b.name, r.weight\n\"ann\", \"bob\", 2\n\"bob\", \"cy\", 3\n", Options{}, "ann bob 2; bob cy 3", "header"},
	{"Caller,Callee,Minutes\nann,bob,2\n", Options{Weight: "Minutes"}, "ann bob 2", "header"},
	{"V1,V2,V3\nann,bob,2\nbob,cy,3\n", Options{}, "ann bob 2; bob cy 3", "column 3 as the weight"},
	{`"","V1","V2"` + "\n\"1\",7,8\n\"2\",8,9\n\"3\",7,9\n", Options{}, "7 8; 8 9; 7 9", "header"},
	{",0,1\n0,ann,bob\n1,bob,cy\n", Options{}, "ann bob; bob cy", "header"},
	{"Lender,Debtor\n" + chain, with(Dialect{StartLine: 2}), chainEdges, "-"},
	{"a.name,b.name\n" + chain, with(Dialect{Columns: "target,source"}), "bob ann; cy bob; dee cy", "header"},
	{
		"r.weight,a.name,b.name,note\n2,ann,bob,x\n3,bob,cy,y\n", Options{}, "ann bob 2; bob cy 3",
		`["note"] are not used`,
	},
	{"Call,Caller,Callee\nx1,ann,bob\nx2,bob,cy\nx3,cy,dee\n", Options{}, chainEdges, `["Call"] are not used`},
	// Names that form a pair, and usual names with another meaning.
	{"to_bus,from_bus,km\nbob,ann,2\ncy,bob,3\n", Options{}, "ann bob; bob cy", `["km"] are not used`},
	{"bus0,bus1\nn1,n2\nn2,n3\n", Options{}, "n1 n2; n2 n3", "header"},
	{"bus0,bus1\nbus2,bus3\nbus3,bus4\n", Options{}, "bus0 bus1; bus2 bus3; bus3 bus4", "-"},
	{"0,1,weight\n1,2,5\n0,2,6\n", Options{}, "1 2 5; 0 2 6", "header"},
	{"from,to,source\nann,bob,survey\nbob,cy,map\n", Options{}, "ann bob; bob cy", `took "from"`},
	{"u,v,start,end\n1,2,2024-01-01,2024-02-01\n2,3,2024-02-01,2024-03-01\n", Options{}, "1 2; 2 3", `took "u"`},
	{"n,bus0,bus1,tags\n1,a,b,x;y\n2,b,c,x;z\n", Options{}, "a b; b c", "header"},
	{"n,bus0,bus1,tags,hz\n1,a,b,x;y,\n2,b,c,x;z,50\n", Options{}, "a b; b c", "header"},
	{"from,to,size,note\na,b,6\" pipe,\"x,y\"\n", Options{}, "a b", ""},
	{"source,sink,kv\nhub,Node3,9\nNode1,Node2,7\nNode3,Node1,7\n", Options{},
		"hub Node3; Node1 Node2; Node3 Node1", `"sink" as the target`},
	{"Node1,Node2,7\nNode2,Node3,8\n", Options{}, "Node1 Node2 7; Node2 Node3 8", ""},
	{"was\tTail\tHead\tkm\n<END>\n~\tinit_node\tterm_node\tkm\n\t1\t2\t9\n\t2\t3\t8\n", Options{},
		"1 2; 2 3", `"init_node" as the source`},
	{"Roads from Ash to Elm\n1 2\n2 3\n", Options{}, "1 2; 2 3", "skipped the text"},
	{"n,bus0,bus1\n7,ash,\"old\nelm\"\n9,oak,ash\n", Options{}, "ash old\nelm; oak ash", "header"},
	// A first column that counts up may be an end after all.
	{"1,2,3\n2,3,1\n3,4,2\n4,1,2\n", Options{}, "1 2 3; 2 3 1; 3 4 2; 4 1 2", ""},
	{"1,0,50\n2,0,70\n3,1,20\n4,1,20\n", Options{}, "1 0 50; 2 0 70; 3 1 20; 4 1 20", ""},
	// First rows that are edges.
	{
		"a.name,b.name,weight\nann,bob,n.a.\nbob,cy,2\ncy,ann,3\n", Options{}, "ann bob n.a.; bob cy 2; cy ann 3",
		"header",
	},
	{
		"from,to\nstring,object\n" + strings.Repeat("a,b\n", textfile.SampleLines) + "a,object\n", Options{},
		"string object; " + strings.Repeat("a b; ", textfile.SampleLines) + "a object", "-",
	},
	{chain, Options{}, chainEdges, "-"},
	{"1 2\n2 3\n3 1\n", Options{}, "1 2; 2 3; 3 1", "-"},
	{"v1,v2\nv3,v4\nv4,v5\n", Options{}, "v1 v2; v3 v4; v4 v5", "-"},
	{"JFK,LAX\nSFO,ORD\nORD,BOS\n", Options{}, "JFK LAX; SFO ORD; ORD BOS", "-"},
	{"start,A\nstart,b\nA,c\n", Options{}, "start A; start b; A c", "-"},
	{"eve,fay,1\nann,bob,2\nbob,cy,3\n", Options{}, "eve fay 1; ann bob 2; bob cy 3", ""},
	{"eve,fay\nann,bob\ncy,dee\n", Options{}, "eve fay; ann bob; cy dee", "--start-line 2"},
	{"1 -> 2\n2 -> 3\n", Options{}, "1 2; 2 3", "-"},
	// Lines of counts.
	{"4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", Options{}, "1 2; 2 3; 3 4; 4 1; 1 3", "skipped line 1"},
	{"4 4\n1 2\n2 3\n3 4\n4 1\n", Options{}, "1 2; 2 3; 3 4; 4 1", "skipped line 1"},
	{"3 2\n0 1 5\n1 2 6\n", Options{}, "0 1 5; 1 2 6", "skipped line 1"},
	{"3,3,2\n1,2,5\n3,2,6\n", Options{}, "1 2 5; 3 2 6", "skipped line 1"},
	{"3\n2\n0 1\n1 2\n", Options{}, "0 1; 1 2", "skipped the text"},
	{"4 3\n1 2\n2 3\n3 4\n4 1\n1 3\n", Options{}, "4 3; 1 2; 2 3; 3 4; 4 1; 1 3", "-"},
	{"nodes 3 edges 2\n1 2\n2 3\n", Options{}, "1 2; 2 3", "skipped the text"},
	{"from,to\n1,2\n2,3\nTotal,2\n", Options{}, "1 2; 2 3; Total 2", `line 4 has the name "Total"`},
	// Rows of units.
	{"from,to,weight\nid,id,kg\n1,2,5\n", Options{}, "1 2 5", "units"},
	{"from,to,weight\n,,(calls)\nann,bob,5\n", Options{}, "ann bob 5", "units"},
	{"from,to,time\nAbsender,Ziel,Sekunden\n1,2,1700000000\n", Options{}, "1 2 1700000000", "units"},
	{"| from | to |\n|---|---|\n| ann | bob |\n", Options{}, "ann bob", "units"},
	{"from,to\nroot,hub\n1,2\n2,3\nhub,1\n", Options{}, "root hub; 1 2; 2 3; hub 1", "-"},
	// R, pandas and Neo4j Browser.
	{
		"\"from\" \"to\" \"weight\"\n\"1\" \"a b\" \"c\" 7\n\"2\" \"c\" \"d\" NA\n", Options{}, "a b c 7; c d",
		"row name",
	},
	{"from\tto\n1\ta\tb\n2\tb\tc\n", Options{}, "a b; b c", "row name"},
	{"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n", Options{}, "5 6; 6 7", "row name"},
	{"  source target\n0    ann    bob\n1    bob     cy\n", Options{}, "ann bob; bob cy", "row name"},
	{"source,target,weight\n\"\"\"ann\"\"\",\"\"\"b,c\"\"\",2\n", Options{}, "ann b,c 2", "Browser"},
	// Who is who.
	{":START_ID(Shop),:END_ID(Item)\n1,1\n2,3\n", Options{}, "Shop:1 Item:1; Shop:2 Item:3", "--id-spaces one"},
	{":START_ID(Shop),:END_ID(Item)\ns1,i1\n", Options{}, "s1 i1", "-"},
	{":START_ID(Shop),:END_ID(Item)\n1,2\n2,3\n", with(Dialect{IDSpaces: "one"}), "1 2; 2 3", "-"},
	{"% bip unweighted\n% 2 2 2\n1 1\n2 1\n", Options{}, "source:1 target:1; source:2 target:1", ""},
	{"user,item\n1,7\n2,7\n", with(Dialect{IDSpaces: "two"}), "user:1 item:7; user:2 item:7", ""},
	{"from,to\na,b\nc,NA\n", Options{}, "a b; c NA", `line 3 has the name "NA"`},
	{
		"from,to\na,b\nc,null\nd,\n", with(Dialect{SkipMissing: true}), "a b",
		"skipped 1 row with a name such as null or NA, the first in line 3",
	},
	// Lists that are no addresses.
	{"from,to\nann,bob; cy\n", Options{}, "ann bob; cy", "--split ';'"},
	{"from,to\nann,bob; cy\n", with(Dialect{Split: "none"}), "ann bob; cy", "-"},
	{"from,to,cc\nann,bob; cy,dee\n", with(Dialect{Split: ";"}), "ann bob; ann cy; ann dee", "-"},
	{"from,to\nann,\"['bob', 'cy']\"\n", with(Dialect{Split: ","}), "ann bob; ann cy", "-"},
	{"from,to\n\"Smith, John\",\"Doe, Jane\"\n", Options{}, "Smith, John Doe, Jane", "-"},
	{"from,to,cc\nann,bob,cy\n", Options{}, "ann bob", "--mail on"},
	// Weights that are left out.
	{"p,q,calls\na,b,3\n", with(Dialect{Columns: "source=p,target=q"}), "a b", `["calls"] are not used`},
	{"p,q,calls\na,b,3\n", Options{Dialect: Dialect{Columns: "source=p,target=q"}, Weight: "calls"}, "a b 3", "-"},
	{"a b 3\n", with(Dialect{Columns: "source,target"}), "a b", `["3"] are not used`},
	{"from,to,weight,time\na,b,3,soon\n", with(Dialect{Columns: "time=-"}), "a b 3", "-"},
}

func TestTables(t *testing.T) { checkExamples(t, tables) }

var unclearTables = map[string]string{
	"name,from_bus,to_bus\n":                                               "no row follows",
	"1,0,1\n2,1,2\n3,2,3\n4,3,0\n":                                         "counts the rows",
	"day,hour,mw\n1,2,7\n1,3,8\n2,1,9\n2,3,7\n":                            "source=NAME",
	"id,lat,lon,zone,lines\n7,1.5,2.5,1,2\n9,1.6,2.6,2,3\n4,1.7,2.7,3,1\n": "--nodes",
	"bus,load,zone\nash,11.0,12.0\nelm,12.0,13.0\noak,13.0,11.0\n":         "source=NAME",
	"Lender,Debtor\n" + chain:                                              "give --start-line 2 to skip it",
	"node1,node2\nnode2,node3\n":                                           "line 1 could be a header or an edge",
	"A,b\nstart,end\nb,end\n":                                              "line 2 could be a header or an edge",
	"5 4\n1 2\n2 3\n3 4\n3 5\n":                                            "a line of counts or an edge",
	"4 6\n1 2\n2 3\n3 4\n4 1\n1 3\n":                                       "a line of counts or an edge",
	"from,to\nAbsender,Ziel\n1,2\n":                                        "line 2",
	"from,to,weight\nWho,Whom,Often\nann,bob,5\n":                          "--start-line 3",
	"target,weight\nbob,5\ncy,4\n":                                         "no source column",
	"b.name,r.weight\nbob,5\ncy,4\n":                                       "no source column",
	"s,r1,r2\na@x.org,b@x.org,c@x.org\nb@x.org,a@x.org,c@x.org\n":          "--columns source=s,target=r1,cc=r2",
	"ann bob cy\nbob cy dee\n":                                             "--input-format adjacency-list",
	"from,amount\nbob,5\ncy,4\n":                                           "no target column",
	"Id,Label,Age\n1,ann,30\n2,bob,40\n":                                   "no source column",
	"file,message\n1,\"To: a\nFrom: b\"\n2,\"x\"\n":                        "no source column",
	"source,target\n1,2,5\n2,3,4\n":                                        "--columns source,target,-;",
	"a pp b\nb pp c\nc pd a\n":                                             "--columns source,-,target",
	"1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n":                                     "--input-format adjacency-list",
	"1 2 5\n2 1 3\n3 2 4\n4 3 5\n5 4 1\n":                                  "--input-format adjacency-list",
	"who,x,y,z\nann,1,0,1\nbob,0,1,1\n":                                    "--input-format adjacency-matrix",
}

func TestUnclearLinesAreRefused(t *testing.T) { checkRefusals(t, unclearTables, Options{}) }

func TestEvidenceMayLieBeyondTheSample(t *testing.T) {
	var ring strings.Builder
	const n = 3 * textfile.SampleLines
	for v := range n {
		fmt.Fprintf(&ring, "%d %d\n%[1]d %[3]d\n", v, (v+1)%n, (v+7)%n)
	}
	words := "eve fay\n" + strings.Repeat("ann bob\nbob cy\n", textfile.SampleLines)
	for text, want := range map[string]int{
		fmt.Sprintf("%d %d\n%s", n, 2*n, &ring): 2 * n,
		fmt.Sprintf("%d %d\n%s", n-1, 9, &ring): 2*n + 1,
		words + "cy fay\n":                      2*textfile.SampleLines + 2,
	} {
		if got, _, err := edges(text, Options{}); err != nil || strings.Count(got, ";")+1 != want {
			t.Errorf("%.20q: got %d edges, %v; want %d", text, strings.Count(got, ";")+1, err, want)
		}
	}
	checkRefusals(t, map[string]string{words: "line 1"}, Options{})
}

// No row of a random table of edges without a header may be lost, and hardly any table refused.
func TestTablesWithoutAHeaderKeepEveryRow(t *testing.T) {
	var seeds, refusals int
	for seed := range testgraphs.Seeds(1500) {
		rng := testgraphs.Rand(seed)
		n := 3 + rng.IntN(30)
		name := pick(rng, "%d", "n%d", "%x", "Name %d")
		delimiter := pick(rng, ",", "\t", ";")
		weighted := rng.IntN(2) == 0

		var rows, want []string
		for range n + rng.IntN(2*n) {
			u := rng.IntN(n)
			cells := []string{fmt.Sprintf(name, u), fmt.Sprintf(name, (u+1+rng.IntN(n-1))%n)}
			if weighted {
				cells = append(cells, fmt.Sprint(1+rng.IntN(9)))
			}
			rows = append(rows, strings.Join(cells, delimiter))
			want = append(want, strings.Join(cells, " "))
		}

		seeds++
		got, notes, err := edges(strings.Join(rows, "\n"), Options{})
		if err != nil {
			refusals++
		} else if got != strings.Join(want, "; ") {
			t.Errorf("seed %d: %q gave %q, %s", seed, rows, got, notes)
		}
	}
	if 100*refusals > seeds {
		t.Errorf("%d of %d tables were refused", refusals, seeds)
	}
}

// Beyond the sample, plain lines take a way of their own.
func TestPlainLinesReadLikeAnyOther(t *testing.T) {
	pieces := []string{"a", "bcdefghij", "1", "23", "from", "to", "é", "\u00a0", " ", "\t", `"`, "#", "\r", "\v"}
	for seed := range testgraphs.Seeds(300) {
		rng := testgraphs.Rand(seed)
		delimiter := string(delimited.Delimiters[rng.IntN(len(delimited.Delimiters))])
		var lines string
		for range 4 {
			cells := []string{"x", "y", "7"}
			for range rng.IntN(3) {
				at := rng.IntN(len(cells))
				piece := pick(rng, pieces...)
				cells[at] = pick(rng, piece, piece+cells[at], cells[at]+piece, "", "u"+delimiter+"v")
			}
			lines += strings.Join(cells, delimiter) + pick(rng, "\n", "\r\n")
		}
		header := strings.ReplaceAll("from,to,weight\n", ",", delimiter)
		row := strings.ReplaceAll("p,q,1\n", ",", delimiter)
		opts := with(Dialect{StartLine: 2, SkipMissing: true, Comments: "#"})
		want, _, bad := edges(header+row+lines+row+row, opts)
		got, _, err := edges(header+strings.Repeat("\n", textfile.SampleLines)+row+lines+row+row, opts)
		if got != want || (err == nil) != (bad == nil) {
			t.Errorf("%q: got %q, %v; want %q, %v", lines, got, err, want, bad)
		}
	}
}

func TestATableWithoutTimesHasNoSerialDates(t *testing.T) {
	checkExamples(t, []example{{"from,to,time\n", Options{}, "", "-"}})
}
