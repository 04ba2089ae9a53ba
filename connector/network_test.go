package connector

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"ghsync/internal/fault"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

const (
	pipes = "source,target,duct,bar\n" +
		"lake,a,north,10\nlake,a,south,6\na,b,north,6\nb,c,,2.5\n"
	sites = "node,name,kind,demand,lon,lat\n" +
		"a,Ash,junction,1.5,9.5,52\n" +
		"b,Birch,junction,,10,-53\n" +
		"c,Cedar,tank,20,,51\n" +
		"lake,,reservoir,0,8,50\n"
)

// readNetwork reads links with a table of nodes, unless that table is empty.
func readNetwork(t *testing.T, links, nodes string, opts NetworkOptions) (*Graph, error) {
	t.Helper()
	options := FileOptions{Network: &opts}
	if nodes != "" {
		options.Nodes = &NodeOptions{Name: "nodes", Table: strings.NewReader(nodes)}
	}
	return ReadFile(t.Context(), strings.NewReader(links), options)
}

func mustReadNetwork(t *testing.T, links, nodes string, opts NetworkOptions) *Graph {
	t.Helper()
	g, err := readNetwork(t, links, nodes, opts)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func namesOf(g *Graph, nodes []graph.Node) string {
	var names []string
	for _, v := range nodes {
		names = append(names, g.Sum.Name(v))
	}
	return strings.Join(names, " ")
}

func loadsOf(g *Graph) string {
	network := g.Network()
	var loads []string
	for v := range graph.Node(g.Sum.NumNodes()) {
		loads = append(loads, network.LoadScale.Format(network.Load(v)))
	}
	return strings.Join(loads, " ")
}

func groupsOf(g *Graph) string {
	var groups []string
	for _, group := range g.Groups {
		groups = append(groups, group.Value+": "+namesOf(g, group.Nodes)+describeEdges(g, group.Links))
	}
	return strings.Join(groups, "; ")
}

func expectText(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func expectRefusal(t *testing.T, err error, phrase string) {
	t.Helper()
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got the error %v, want one about the input with %q", err, phrase)
	}
}

func expectNote(t *testing.T, g *Graph, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(g.Notes, "\n"), phrase) {
		t.Errorf("the notes %q lack %q", g.Notes, phrase)
	}
}

func TestSourcesAreChosenByNameAndByTest(t *testing.T) {
	cases := []struct {
		supply Supply
		want   string
	}{
		{Supply{Sources: []string{"lake", "Birch", "lake"}}, "b lake"},
		{Supply{SourceWhere: []string{"kind!=junction"}}, "c lake"},
		{Supply{SourceWhere: []string{"Kind = 'tank'", "lat<0"}}, "b c"},
		{Supply{SourceWhere: []string{"demand>=1.5"}, Sources: []string{"c"}}, "a c"},
		{Supply{SourceWhere: []string{"demand!=20.0"}}, "a lake"},
		{Supply{SourceWhere: []string{"demand="}}, "b"},
	}
	for _, c := range cases {
		g := mustReadNetwork(t, pipes, sites, NetworkOptions{Supply: c.supply})
		expectText(t, fmt.Sprint(c.supply), namesOf(g, g.Network().Sources), c.want)
	}
}

func TestLoads(t *testing.T) {
	cases := []struct {
		nodes  string
		supply Supply
		want   string
	}{
		{sites, Supply{}, "1 1 1 1"},
		{sites, Supply{NodeWeight: "demand"}, "1.5 0 20 0"},
		{sites, Supply{CountWhere: []string{"kind=junction"}}, "1 1 0 0"},
		{sites, Supply{CountWhere: []string{"kind=junction"}, NodeWeight: "demand"}, "1.5 0 0 0"},
		{"id;Load (MW)\na;1.234,5\nb;NA\nc;2.000\n", Supply{NodeWeight: "load"}, "1234.5 0 2000 0"},
		{"id,kind,mw\na,city,3\nb,plant,-9\n", Supply{NodeWeight: "mw", CountWhere: []string{"kind=city"}}, "3 0 0 0"},
	}
	for _, c := range cases {
		g := mustReadNetwork(t, pipes, c.nodes, NetworkOptions{Supply: c.supply})
		expectText(t, fmt.Sprint(c.supply), loadsOf(g), c.want)
	}
}

func TestBadSuppliesAreRefused(t *testing.T) {
	cases := []struct {
		nodes  string
		supply Supply
		want   string
	}{
		{sites, Supply{Sources: []string{"laek"}}, `no node "laek"; the nearest that exist: "lake"`},
		{sites, Supply{SourceWhere: []string{"kind=tank", "kind=Reservoir"}}, `the nearest that exist: "reservoir"`},
		{sites, Supply{SourceWhere: []string{"knid=tank"}}, `no property "knid"; the nearest that exist: "kind"`},
		{sites, Supply{CountWhere: []string{"n:Tank"}}, `--count-where "n:Tank": for a file, a test is a column`},
		{sites, Supply{NodeWeight: "kind"}, `the load "junction" of the node "Ash" (a)`},
		{sites, Supply{NodeWeight: "lat"}, `the load "-53" of the node "Birch" (b)`},
		{sites, Supply{Position: "lon,kind"}, `the kind "junction" of the node "Ash" (a) is not a number`},
		{sites, Supply{Position: "lon"}, "is not a point"},
		{sites, Supply{Position: "a,b,c"}, "name two properties"},
		{"id;mw\na;1.234\nb;7\n", Supply{NodeWeight: "mw"}, "--decimal comma"},
		{"id,mw\na,\nb,\n", Supply{NodeWeight: "mw"}, "no node has a value"},
		{"id,mw,mw\na,1,2\n", Supply{NodeWeight: "mw"}, `two columns "mw"`},
		{"", Supply{NodeWeight: "demand"}, "add a table of them with --nodes"},
	}
	for _, c := range cases {
		_, err := readNetwork(t, pipes, c.nodes, NetworkOptions{Supply: c.supply})
		expectRefusal(t, err, c.want)
	}
}

func TestNodesThatReachNoSourceAreNamed(t *testing.T) {
	const links = "source,target,weight\na,b,1\nb,c,0\nx,y,1\n"
	g := mustReadNetwork(t, links, "", NetworkOptions{Supply: Supply{Sources: []string{"a"}}})
	expectNote(t, g, `3 nodes cannot reach a source`)
	expectNote(t, g, `"c", "x", "y"`)
}

func TestPositions(t *testing.T) {
	cases := []struct {
		nodes, position, want string
	}{
		{sites, "", "&{[9.5 10 NaN 8] [52 -53 NaN 50] true}"},
		{sites, "lat, lon", "&{[9.5 10 NaN 8] [52 -53 NaN 50] true}"},
		{sites, "demand,lat", "&{[1.5 NaN 20 0] [52 NaN 51 50] false}"},
		{"id,Y,X\na,2,1\n", "", "&{[1 NaN NaN NaN] [2 NaN NaN NaN] false}"},
		{"id,lon,lat\na,497135,390560\n", "", "&{[497135 NaN NaN NaN] [390560 NaN NaN NaN] false}"},
		{"id,geometry\na,SRID=4326;POINT(9 52.5)\n", "", "&{[9 NaN NaN NaN] [52.5 NaN NaN NaN] true}"},
		{"id,pos\na,\"(3, 4)\"\n", "", "&{[3 NaN NaN NaN] [4 NaN NaN NaN] false}"},
		{"id,location\na,Berlin\n", "", "<nil>"},
		{"id,x,y\na,yes,no\n", "", "<nil>"},
	}
	for _, c := range cases {
		opts := NetworkOptions{Supply: Supply{Position: c.position}, Inquiry: Inquiry{Positions: true}}
		g := mustReadNetwork(t, pipes, c.nodes, opts)
		expectText(t, c.nodes, fmt.Sprint(g.Positions), c.want)
	}
}

func TestInquiriesAboutNodesAndLinks(t *testing.T) {
	g := mustReadNetwork(t, pipes, sites, NetworkOptions{Inquiry: Inquiry{
		FailWhere:      []string{"kind=tank"},
		FailLinksWhere: []string{"duct=south", "bar<3"},
		EachLink:       "duct",
	}})
	expectText(t, "nodes", namesOf(g, g.Matched.Nodes), "c")
	expectText(t, "links", describeEdges(g, g.Matched.Links), "a-lake:1 b-c:1")
	expectText(t, "groups of links", groupsOf(g), "north: a-b:1 a-lake:1; south: a-lake:1")

	if len(g.Notes) > 0 {
		t.Errorf("all columns are used, yet there are the notes %q", g.Notes)
	}

	g = mustReadNetwork(t, pipes, sites, NetworkOptions{Inquiry: Inquiry{EachNode: "kind"}})
	expectText(t, "groups of nodes", groupsOf(g), "tank: c; junction: a b; reservoir: lake")

	for test, want := range map[string]string{
		"duct=west":  "nothing in the graph passes",
		"ducts=west": `no column or attribute "ducts"; the nearest that exist: "duct"`,
	} {
		_, err := readNetwork(t, pipes, "", NetworkOptions{Inquiry: Inquiry{FailLinksWhere: []string{test}}})
		expectRefusal(t, err, want)
	}
	_, err := readNetwork(t, "p edge 2 1\ne 1 2\n", "", NetworkOptions{Inquiry: Inquiry{EachLink: "duct"}})
	expectRefusal(t, err, "this format has no columns")
}

// Reading only the rows of one duct must give the same links as that duct's group in the whole file.
func TestAGroupHasTheLinksOfItsRows(t *testing.T) {
	const header = "source,target,weight,time,duct\n"
	random := rand.New(rand.NewPCG(25, 4))
	for _, rules := range []Rules{
		{Window: "1d"},
		{Window: "1d", Reciprocal: "max"},
		{Window: "1d", Aggregate: "single"},
		{Window: "1d", Aggregate: "max", Reciprocal: "max", Since: "1970-01-02"},
	} {
		all := header
		byDuct := map[string]string{}
		for range 3000 {
			duct := fmt.Sprint("d", random.IntN(4))
			weight := []string{"0", "1", "2.5"}[random.IntN(3)]
			row := fmt.Sprintf("%d,%d,%s,%d,%s\n", random.IntN(20), random.IntN(20), weight, random.IntN(3*day), duct)
			all += row
			byDuct[duct] += row
		}

		g := read(t, all, FileOptions{Rules: rules, Network: &NetworkOptions{Inquiry: Inquiry{EachLink: "duct"}}})
		if len(g.Groups) != len(byDuct) {
			t.Fatalf("got %d groups, want %d", len(g.Groups), len(byDuct))
		}
		for _, group := range g.Groups {
			alone := read(t, header+byDuct[group.Value], FileOptions{Rules: rules, Network: &NetworkOptions{}})
			expectText(t, fmt.Sprint(rules, group.Value), describeEdges(g, group.Links), linksOf(alone))
		}
	}
}

func TestGraphFormatsGiveTheirAttributes(t *testing.T) {
	files := map[string]string{
		"GraphML": `<graphml><key id="k" for="node" attr.name="kind"><default>city</default></key>
			<key id="d" for="edge" attr.name="duct"/><graph>
			<node id="a"><data key="k">plant</data><data key="x">1</data><data key="y">2</data></node><node id="b"/>
			<edge source="a" target="b"><data key="d">north</data></edge><edge source="a" target="b"/>
			</graph></graphml>`,
		"GEXF": `<gexf xmlns:viz="v"><graph><attributes class="node">
			<attribute id="0" title="kind"><default>city</default></attribute></attributes>
			<nodes><node id="a"><attvalues><attvalue for="0" value="plant"/></attvalues>
			<viz:position x="1" y="2"/></node><node id="b"/></nodes>
			<edges><edge source="a" target="b"><attvalues><attvalue for="duct" value="north"/></attvalues></edge>
			<edge source="a" target="b"/></edges></graph></gexf>`,
		"GML": `graph [ node [ id 1 label "a" kind "plant" graphics [ x 1 y 2 ] ] node [ id 2 label "b" kind "city" ]
			edge [ source 1 target 2 duct "north" ] edge [ source 1 target 2 ] ]`,
		"JSON": `{"nodes": [{"id": "a", "kind": "plant", "x": 1, "y": 2}, {"id": "b", "kind": "city"}],
			"links": [{"source": "a", "target": "b", "duct": "north"}, {"source": "a", "target": "b"}]}`,
	}
	inquiry := Inquiry{Positions: true, EachNode: "kind", FailLinksWhere: []string{"duct=north"}}
	for format, text := range files {
		g := mustReadNetwork(t, text, "", NetworkOptions{Inquiry: inquiry})
		expectText(t, format, groupsOf(g), "city: b; plant: a")
		expectText(t, format, describeEdges(g, g.Matched.Links), "a-b:1")
		expectText(t, format, fmt.Sprint(g.Positions), "&{[1 NaN] [2 NaN] false}")

		g = mustReadNetwork(t, "source,target\na,b\n", text, NetworkOptions{Inquiry: Inquiry{EachNode: "kind"}})
		expectText(t, format+" as the table of nodes", groupsOf(g), "city: b; plant: a")
	}
}

func TestKnownNetworks(t *testing.T) {
	cases := []struct {
		links, nodes string
		supply       Supply
		want         string
	}{
		{
			"models/grid-lines.csv", "models/grid-buses.csv",
			Supply{SourceWhere: []string{"generation_mw>=1000"}, NodeWeight: "load_mw"},
			"585 nodes, 948 links, 35 sources, load 58428",
		},
		{
			"models/water-pipes.csv", "models/water-nodes.csv",
			Supply{SourceWhere: []string{"kind!=junction"}, NodeWeight: "demand"},
			"964 nodes, 1158 links, 5 sources, load 1040.59",
		},
		{"as-published/Cogentco.graphml", "", Supply{}, "197 nodes, 245 links, 0 sources, load 197"},
	}
	contentOf := func(name string) string {
		if name == "" {
			return ""
		}
		content, err := os.ReadFile(testgraphs.DataFile(t, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}

	for _, c := range cases {
		opts := NetworkOptions{Supply: c.supply, Inquiry: Inquiry{Positions: true}}
		g := mustReadNetwork(t, contentOf(c.links), contentOf(c.nodes), opts)
		network := g.Network()
		var load int64
		for v := range graph.Node(g.Sum.NumNodes()) {
			load += network.Load(v)
		}
		links := testgraphs.Total(slices.Collect(network.Links.Edges()))
		got := fmt.Sprintf("%d nodes, %d links, %d sources, load %s",
			g.Sum.NumNodes(), links, len(network.Sources), network.LoadScale.Format(load))
		expectText(t, c.links, got, c.want)
		if g.Positions == nil {
			t.Errorf("%s has no positions", c.links)
		}
	}
}
