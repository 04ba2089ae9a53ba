package connector

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

const threeSites = "source,target\na,b\nb,c\n"

func readWithNodes(t *testing.T, table string, nodes NodeOptions) (*Graph, error) {
	t.Helper()
	nodes.Table = strings.NewReader(table)
	return ReadFile(t.Context(), strings.NewReader(threeSites), FileOptions{Nodes: &nodes})
}

func TestFormsOfATableOfNodes(t *testing.T) {
	tables := map[string]string{
		"plain":                 "node,mw\na,1\nb,2.5\nc,\n",
		"packed":                gzipped("node,mw\na,1\nb,2.5\n"),
		"spreadsheet":           "\ufeffSites of 2024;;\r\n;;\r\nID;Remark;MW\r\na;\"x,\r\ny\";1\r\nb;;2,5\r\n;;\r\n",
		"title with a comma":    "Sites, north\nnode,kind,mw\na,x,1\nb,y,2.5\n",
		"tabs":                  "name\tmw\tremark\na\t1\tx, y\nb\t2.5\t\n",
		"spaces":                "id   mw\na    1\nb    2.5\n",
		"header in a comment":   "# made by hand\n# id mw\na 1\nb 2.5\n",
		"semicolons in quotes":  "site,tags,mw\na,\"x;y\",1\nb,\"x;z\",2.5\n",
		"node before id":        "id,node,mw\n1,a,1\n2,b,2.5\n",
		"index of pandas":       ",name,mw\n0,a,1\n1,b,2.5\n",
		"names as the index":    ",mw\na,1\nb,2.5\n",
		"row names of R":        "\"kind\" \"mw\"\n\"a\" \"x\" 1\n\"b\" \"y\" 2.5\n",
		"neo4j-admin":           "siteId:ID,mw:float,:LABEL\na,1,Site\nb,2.5,Site\n",
		"joined files":          "node,mw\na,1\nnode,mw\nb,2.5\n",
		"JSON records":          `[{"id": "a", "mw": 1}, {"mw": 2.5, "id": "b"}, {"id": "c", "mw": null}]`,
		"JSON lines":            `{"node": "a", "mw": 1}` + "\n" + `{"node": "b", "mw": "2.5"}` + "\n",
		"JSON object of arrays": `{"name": {"0": "a", "1": "b"}, "mw": {"0": 1, "1": 2.5}}`,
	}
	for form, table := range tables {
		g, err := readNetwork(t, threeSites, table, NetworkOptions{Supply: Supply{NodeWeight: "mw"}})
		if err != nil {
			t.Errorf("%s: %v", form, err)
			continue
		}
		expectText(t, form, loadsOf(g), "1 2.5 0")
	}
}

func TestNamesThatOnlyOneFileHas(t *testing.T) {
	g, err := readWithNodes(t, "name\nNew York\na\nb\n", NodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	expectText(t, "the last node", g.Sum.Name(3), "New York")
	expectNote(t, g, `no row for 1 node of the links: "c"`)
	expectNote(t, g, `no link ends at 1 node of the table, which the graph keeps: "New York"`)
}

func TestBadTablesOfNodesAreRefused(t *testing.T) {
	cases := []struct{ table, key, want string }{
		{"node,mw\na,1\nb,2\na,3\n", "", `line 4 repeats the name "a" of line 2`},
		{"node,mw\na,1\n,2\n", "", `line 3 has no name in the column "node"`},
		{"node,mw\na,1\nb,2,5\n", "", "line 3 has 3 cells, not 2"},
		{"node,mw\nA,1\nB,2\nc,3\n", "", `share 1 name; only the links have "a", "b", and only the table has "A", "B"`},
		{"id,site\n1,a\n2,b\n3,c\n", "", "give --key site"},
		{"site,name\na,Mill\nb,Mill\nc,Dam\n", "", "give --key site"},
		{"id,site\n1,a\n", "sight", `no column "sight" for --key; the nearest that exist: "site"`},
		{"a,1\nb,2\nc,3\n", "", "line 1 must be a header"},
		{"a,pump\nb,tank\nc,tank\n", "", `"a" is a node`},
		{"node,mw\na,1\n#b,2\n", "", "line 3 could be a comment or a row"},
		{"source,target\na,b\na,c\n", "", "so it lists links"},
		{"node,mw\n", "", "lists no nodes"},
		{"\n", "", "empty"},
	}
	for _, c := range cases {
		_, err := readWithNodes(t, c.table, NodeOptions{Key: c.key})
		expectRefusal(t, err, c.want)
	}
}

func TestCaptionsFromATableOfNodes(t *testing.T) {
	const table = "id,Label,town\na,Mill,\nb,,Ely\nc,Dam,Rye\n"
	cases := []struct {
		nodes NodeOptions
		want  string
	}{
		{NodeOptions{}, `["Mill" "" "Dam"]`},
		{NodeOptions{Key: "id"}, `[]`},
		{NodeOptions{Display: []string{"town", "label"}}, `["Mill" "Ely" "Rye"]`},
	}
	for _, c := range cases {
		g, err := readWithNodes(t, table, c.nodes)
		if err != nil {
			t.Fatal(err)
		}
		expectText(t, fmt.Sprint(c.nodes), fmt.Sprintf("%q", g.Captions), c.want)
	}
}

func TestPropertiesGetTheTypeOfTheirColumn(t *testing.T) {
	const table = "id,kv,mw,open,zip,country,serial\n" +
		"1,220,1.5,True,01234,NA,12345678901234567890\n" +
		"2,NA,2,false,99999,DE,\n"
	opts := FileOptions{Nodes: &NodeOptions{Table: strings.NewReader(table)}}
	links, err := ReadLinks(t.Context(), strings.NewReader("source,target\n1,2\n"), opts)
	if err != nil {
		t.Fatal(err)
	}
	want := map[string][]any{
		"id":      {"1", "2"},
		"kv":      {int64(220), nil},
		"mw":      {1.5, 2.0},
		"open":    {true, false},
		"zip":     {"01234", "99999"},
		"country": {"NA", "DE"},
		"serial":  {"12345678901234567890", nil},
	}
	if !reflect.DeepEqual(links.Properties, want) {
		t.Errorf("got %#v, want %#v", links.Properties, want)
	}
}

func FuzzATableOfNodesIsReadOrRefused(f *testing.F) {
	f.Add("node,mw,lon,lat\na,1,2,3\nb,\"2,5\",,\n")
	f.Add("Title\n# id mw\na 1\nb 2\n")
	f.Add(`[{"id": "a", "mw": 1, "pos": "1,2"}]`)
	f.Add(`{"name": {"0": "a", "1": "b"}, "mw": {"0": 1, "1": 2}}`)
	f.Add(`graph [ node [ id 1 label "a" mw 2 graphics [ x 1 y 2 ] ] ]`)
	opts := NetworkOptions{
		Supply:  Supply{NodeWeight: "mw", SourceWhere: []string{"mw>0"}},
		Inquiry: Inquiry{Positions: true},
	}
	f.Fuzz(func(t *testing.T, table string) {
		g, err := readNetwork(t, threeSites, table, opts)
		if err != nil {
			expectRefusal(t, err, "")
			return
		}
		if loads := g.Network().Loads; len(loads) != g.Sum.NumNodes() {
			t.Errorf("%d loads for %d nodes", len(loads), g.Sum.NumNodes())
		}
	})
}
