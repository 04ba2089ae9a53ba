package integration_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

const (
	pipeLinks = "source,target\nlake,a\nlake,a\na,b\nb,c\n"
	pipeNodes = "node,name,kind,demand,Lon,Lat\n" +
		"a,Ash,junction,1.5,9.5,52\nb,Birch,junction,,10,53\nc,Cedar,tank,20,,\nlake,,reservoir,0,8,50\nz,,spare,1,,\n"
	pipeQuery = "MATCH (source:Site)-[r:PIPE]->(target:Site) RETURN source, target"
)

var pipeSelection = cypher.Selection{Labels: []string{"Site"}, Rels: []string{"PIPE"}, Key: "node"}

// createPipes creates the network of the two tables. One of its two parallel pipes lies in the duct "south".
func (db *database) createPipes() {
	db.Helper()
	db.query(`CREATE
		(a:Site {node: 'a', name: 'Ash', kind: 'junction', demand: 1.5, Lon: 9.5, Lat: 52}),
		(b:Site {node: 'b', name: 'Birch', kind: 'junction', Lon: 10.0, Lat: 53}),
		(c:Site {node: 'c', name: 'Cedar', kind: 'tank', demand: 20.0}),
		(lake:Site {node: 'lake', kind: 'reservoir', demand: 0.0, Lon: 8.0, Lat: 50}),
		(:Site {node: 'z', kind: 'spare', demand: 1.0}),
		(lake)-[:PIPE {duct: 'south', bar: 6}]->(a), (lake)-[:PIPE {duct: 'north', bar: 6}]->(a),
		(a)-[:PIPE {duct: 'north', bar: 6}]->(b), (b)-[:PIPE]->(c)`)
}

func TestLoadStoresATableOfNodes(t *testing.T) {
	long(t)
	const sites = "MATCH (n:Site) RETURN properties(n) AS properties ORDER BY n.node"
	changesSchema(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.createPipes()
		want := db.query(sites)

		// One node is there before the load. It keeps the property whose cell is empty.
		db.query("MATCH (n:Site) DETACH DELETE n")
		db.query("CREATE (:Site {node: 'z', kind: 'unknown', name: 'Yew'})")
		last := want[len(want)-1]
		last[0].(map[string]any)["name"] = "Yew"

		links := tempFile(t, "pipes.csv", pipeLinks)
		nodes := tempFile(t, "sites.csv", pipeNodes)
		load := append(words("load --label Site --rel PIPE"), "--input", links, "--nodes", nodes)
		db.expect(0, load, "4 relationships between 5 nodes, 4 of them new", "--key node")
		if got := db.query(sites); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

// describeNetwork writes all that a read has found out about a network.
func describeNetwork(g *connector.Graph) string {
	describe := func(group connector.Group) string {
		words := []string{group.Value}
		for _, v := range group.Nodes {
			words = append(words, g.Sum.Name(v))
		}
		for _, e := range group.Links {
			words = append(words, fmt.Sprintf("%s-%s:%d", g.Sum.Name(e.U), g.Sum.Name(e.V), e.Weight))
		}
		return strings.Join(words, " ")
	}

	network := g.Network()
	var links []graph.Edge
	for e := range network.Links.Edges() {
		links = append(links, e)
	}
	lines := []string{
		describe(connector.Group{Value: "network", Nodes: network.Sources, Links: links}),
		fmt.Sprint("loads ", network.Loads, " at ", g.Positions),
		"matched" + describe(g.Matched),
	}
	for _, group := range g.Groups {
		lines = append(lines, describe(group))
	}
	return strings.Join(lines, "\n")
}

func TestANetworkIsReadFromTheDatabase(t *testing.T) {
	const want = "network c lake a-b:1 a-lake:2 b-c:1\n" +
		"loads [15 0 200 0 0] at &{[9.5 10 NaN NaN 8] [52 53 NaN NaN 50] true}\n" +
		"matched b a-lake:1\n" +
		"north a-b:1 a-lake:1\n" +
		"south a-lake:1"
	opts := connector.NetworkOptions{
		Supply: connector.Supply{
			Sources:     []string{"lake"},
			SourceWhere: []string{"n.kind = 'tank' // a comment"},
			NodeWeight:  "demand",
			CountWhere:  []string{"EXISTS { (n)-[:PIPE]-(i) }"},
		},
		Inquiry: connector.Inquiry{
			Positions:      true,
			FailWhere:      []string{"n.name STARTS WITH 'B'"},
			FailLinksWhere: []string{"r.duct = 'south'"},
			EachLink:       "duct",
		},
	}
	weighted := pipeSelection
	weighted.Weight = "bar"
	weighted.RelWhere = "r.bar IS NULL OR r.bar > 0"
	byQuery := cypher.Selection{Labels: []string{"Site"}, Key: "node", Query: pipeQuery + ", r, r.bar AS weight"}

	onEachServer(t, func(t *testing.T, db *database) {
		db.createPipes()
		conn := db.connect()
		for _, selection := range []cypher.Selection{weighted, byQuery} {
			reading := connector.ReadOptions{Rules: connector.Rules{DefaultWeight: "0.5"}, Network: &opts}
			g, err := conn.Read(t.Context(), selection, reading)
			must(t, err)
			if got := describeNetwork(g); got != want {
				t.Errorf("%+v gives\n%s\nwant\n%s", selection, got, want)
			}
		}
	})
}

func TestTextListsAndPointsOfNodes(t *testing.T) {
	const want = "network a-b:1 a-lake:2 b-c:1\n" +
		"loads [12345 25 0 0 0] at &{[7 NaN NaN NaN NaN] [51 NaN NaN NaN NaN] true}\n" +
		"matched\n" +
		"east a b\n" +
		"west a"
	db := emptyDatabase(t)
	db.createPipes()
	db.query("MATCH (n:Site) REMOVE n.Lon, n.Lat")
	db.query(`MATCH (a:Site {node: 'a'}), (b:Site {node: 'b'})
		SET a.peak = '1.234,5', a.zones = ['east', 'west'], a.at = point({longitude: 7, latitude: 51}),
			b.peak = 2.5, b.zones = 'east'`)

	opts := connector.NetworkOptions{
		Supply:  connector.Supply{NodeWeight: "peak"},
		Inquiry: connector.Inquiry{Positions: true, EachNode: "zones"},
	}
	g, err := db.connect().Read(t.Context(), pipeSelection, connector.ReadOptions{Network: &opts})
	must(t, err)
	if got := describeNetwork(g); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestBadQuestionsAboutANetworkAreRefused(t *testing.T) {
	byQuery := cypher.Selection{Key: "node", Query: pipeQuery}
	supplies := map[string]connector.Supply{
		`no node "laek"`:                 {Sources: []string{"laek"}},
		"no node of the graph passes":    {SourceWhere: []string{"n.kind = 'tank'", "n.kind = 'well'"}},
		"must be a Cypher predicate":     {SourceWhere: []string{"kind is tank"}},
		`the nearest that exist: "deman`: {NodeWeight: "demands"},
		`the load "junction"`:            {NodeWeight: "kind"},
	}
	inquiries := []struct {
		selection cypher.Selection
		inquiry   connector.Inquiry
		want      string
	}{
		{pipeSelection, connector.Inquiry{FailLinksWhere: []string{"r.duct = 'west'"}}, "no link of the graph passes"},
		{pipeSelection, connector.Inquiry{FailLinksWhere: []string{"r.duct = = 1"}}, "must be a Cypher predicate"},
		{pipeSelection, connector.Inquiry{EachLink: "ducts"}, `the nearest that exist: "duct"`},
		{byQuery, connector.Inquiry{FailLinksWhere: []string{"r.duct = 'north'"}}, "RETURN source, target, r"},
		{byQuery, connector.Inquiry{EachLink: "duct"}, "RETURN source, target, r"},
	}

	onEachServer(t, func(t *testing.T, db *database) {
		db.createPipes()
		conn := db.connect()
		refused := func(selection cypher.Selection, opts connector.NetworkOptions, want string) {
			_, err := conn.Read(t.Context(), selection, connector.ReadOptions{Network: &opts})
			if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v gives the error %v, want one about the input with %q", opts, err, want)
			}
		}
		for want, supply := range supplies {
			refused(pipeSelection, connector.NetworkOptions{Supply: supply}, want)
		}
		for _, c := range inquiries {
			refused(c.selection, connector.NetworkOptions{Inquiry: c.inquiry}, c.want)
		}
	})
}

func TestAJobRemembersItsSources(t *testing.T) {
	db := emptyDatabase(t)
	db.createPipes()
	sync := words("--label Site --rel PIPE --key node --node-weight demand --source-where")
	db.expect(0, append(sync, "n.kind = 'spare'"), "4 nodes cannot reach a source")
	db.expect(0, words("bottlenecks"), "4 nodes cannot reach a source")

	// New sources replace the stored ones, for one question or, in a sync, for good.
	db.expect(0, words("bottlenecks --source lake"), "1 node cannot reach a source")
	db.expect(0, words("--source c"), "1 node cannot reach a source")
	db.query("MATCH (n:Site {node: 'c'}) DETACH DELETE n")
	db.expect(2, words("bottlenecks"), `--source: the graph has no node "c"`)
	db.expect(0, words("cut lake a"), "Minimum cut: 2")
}
