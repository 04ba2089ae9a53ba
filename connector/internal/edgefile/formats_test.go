package edgefile

import (
	"slices"
	"strings"
	"testing"

	"ghsync/connector/internal/format"
)

func graphMLOf(keys, body string) string {
	return "<graphml>" + keys + `<graph edgedefault="undirected">` + body + "</graph></graphml>"
}

func gexfOf(attributes, edges string) string {
	return `<?xml version="1.0"?><!-- c --><gexf><graph>` +
		`<attributes class="edge">` + attributes + `</attributes><nodes><node id="a"/><node id="b"/></nodes>` +
		`<edges>` + edges + "</edges></graph></gexf>"
}

const (
	namedNodes = `<node id="n0"><data key="v">ann</data></node><node id="n1"><data key="v">bob</data></node>` +
		`<edge source="n0" target="n1"/>`
	nameKey   = `<key id="v" for="node" attr.name="name"/>`
	apocNodes = `{"type":"node","id":"0","labels":["P"],` +
		`"properties":{"name":"ann"}}` + "\n" + `{"type":"node","id":"1","labels":["P"],` +
		`"properties":{"name":"bob"}}` + "\n"
	apocLink = `{"type":"relationship","id":"7","label":"KNOWS","properties":{"weight":2},"start":{"id":"0"},` +
		`"end":{"id":"1"}}`
)

// examples holds some of each format but the table and mail, by its name.
var examples = map[string][]example{
	"graphml": {
		{graphMLOf("", `<edge source="a" target="b"><data key="weight">7</data></edge>`), Options{}, "a b 7", "-"},
		{graphMLOf(`<key id="i" for="edge" attr.name="weight"/><key id="f" for="edge" attr.name="weight"/>`,
			`<edge source="a" target="b"><data key="i">7</data></edge><edge source="b" target="c">`+
				`<data key="f">0x1.2p+2</data></edge>`), Options{}, "a b 7; b c 4.5", "-"},
		{
			graphMLOf(
				`<key id="k" for="edge" attr.name="calls"/>`,
				`<edge source="a" target="b"><data key="k">7</data></edge>`,
			),
			Options{}, "a b", `["calls"], which are not used`,
		},
		{
			graphMLOf("", `<edge source="a" target="b" weight="3" label="KNOWS"/>`), Options{Type: true},
			"a b 3 KNOWS", "-",
		},
		{
			graphMLOf(
				"",
				`<edge source="a" target="b"><data key="g"><y:Line><y:EdgeLabel>5<y:Model/></y:EdgeLabel>`+
					`</y:Line></data></edge>`,
			),
			Options{}, "a b", `["label"], which are not used`,
		},
		{graphMLOf(nameKey, namedNodes), Options{}, "n0 n1", "--node-names name"},
		{graphMLOf(nameKey, namedNodes), with(Dialect{NodeNames: "name"}), "ann bob", "-"},
		{
			graphMLOf(
				"", `<node id="g"><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node>`,
			),
			Options{}, "a b", "1 group",
		},
		{graphMLOf("", `<node id="a"/><edge source="a" target="typo"/>`), Options{}, "a typo", "does not list"},
		{
			`<graph label="x"><node id="1"/><node id="2"/><edge source="1" target="2">` +
				`<att name="weight" value="3"/></edge></graph>`,
			Options{}, "1 2 3", "-",
		},
	},
	"gexf": {
		{
			gexfOf("", `<edge source="a" target="b" weight="7"/><edge source="b" target="a"/>`), Options{},
			"a b 7; b a 1", "-",
		},
		{gexfOf("", `<edge source="a" target="b" start="2020"/>`), Options{}, "a b", "-"},
		{
			gexfOf(
				`<attribute id="0" title="Weight"/>`,
				`<edge source="a" target="b" weight="1"><attvalues><attvalue for="0" value="5"/></attvalues></edge>`,
			),
			Options{}, "a b 5", "differs",
		},
		{
			gexfOf(
				`<attribute id="0" title="calls"/>`,
				`<edge source="a" target="b"><attvalues><attvalue for="0" value="5"/></attvalues></edge>`,
			),
			Options{}, "a b", `["calls"], which are not used`,
		},
		{gexfOf(
			"",
			`<edge source="a" target="b"><attvalues><attvalue for="weight" value="2" start="2020-01-01"/>`+
				`<attvalue for="weight" value="3" start="2021-01-01"/></attvalues></edge>`,
		),
			Options{Time: "start"}, "a b 2 2020-01-01; a b 3 2021-01-01", "changes over time"},
	},
	"gml": {
		{
			"Creator \"x\"\nVersion 1\ngraph\n[\n edge [ value 2.5 target 1 source 0 graphics [ width 9 ] ]\n" +
				"# c\n node [ id 0 label \"Zo&#235; ]\" ]\n node [ label \"b\nc\" id 1 ] ]",
			Options{}, "Zoë ] b\nc 2.5", "labels",
		},
		{
			`graph[node[id 0 label "x"]node[id 1 label "x"]edge[source 0 target 1 calls 3]]`, Options{}, "0 1",
			`["calls"], which are not used`,
		},
		{
			`graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 ] ]`,
			with(Dialect{NodeNames: "id"}), "0 1", "-",
		},
	},
	"pajek": {
		{
			"% c\n*Network n\n*Vertices 3\n1 \"a a\" 0.1 0.2\n2 b\n3 \"c\"\n*Arcs\n1 2 7 c Blue\n*Edges\n2 3\n" +
				"*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
			Options{}, "a a b 7; b c 1; a a b 1; a a c 1", "labels",
		},
		{"*vertices 3\n*matrix\n0 7 0\n7 0 4\n0 4 0\n", Options{}, "1 2 7; 2 3 4", "-"},
		{"*Vertices 3 1\n*Matrix\n5 6\n", Options{}, "1 2 5; 1 3 6", "-"},
		{
			"*Vertices 2\n*Arcs :1 \"likes\"\n1 2 1.0 calls 5\n", Options{Type: true}, "1 2 1.0 likes",
			`["calls"], which are not used`,
		},
	},
	"lgl": {
		{"# ann\nbob 7\n# bob\ncy 4\n", Options{}, "ann bob 7; bob cy 4", "LGL"},
		{"# ann\nbob\ncy\n", Options{}, "ann bob; ann cy", "LGL"},
	},
	"networkx": {
		{
			"a b {'weight': 7, 'tags': ['x', 'y: z']}\nb c {'note': \"it's\", 'weight': np.float64(4.5)}\n",
			Options{}, "a b 7; b c 4.5", "-",
		},
		{"(0, 0) (0, 1) {}\n", Options{}, "(0, 0) (0, 1)", "-"},
		{"Ann Ash,Bob,{'calls': 3}\n", Options{}, "Ann Ash Bob", `["calls"], which are not used`},
	},
	"apoc-csv": {
		{
			`"_id","_labels","name","weight","_start","_end","_type","weight"` +
				"\n\"0\",\":P\",\"ann\",\"70\",,,,\n\"1\",\":P\",\"bob\",\"80\",,,,\n,,,,\"0\",\"1\",\"KNOWS\",\"2\"\n",
			Options{Type: true}, "ann bob 2 KNOWS", "labels",
		},
	},
	"json": {
		{
			`{"source":"a","target":1,"weight":2.50}` + "\n\n" + `{"weight":3,"target":"c","source":"b"}` + "\n",
			Options{}, "a 1 2.50; b c 3", "-",
		},
		{apocNodes + apocLink + "\n", Options{Type: true}, "ann bob 2 KNOWS", "labels"},
		{`{"r":` + apocLink + "}\n" + `{"p":{"length":1,"rels":[` + apocLink + "]}}\n", Options{}, "0 1 2", "-"},
		{`{"a.name":"x","b.name":"y"}`, with(Dialect{Columns: "source=a.name,target=b.name"}), "x y", "-"},
		{
			"[\n {\"from\": \"a\",\n  \"to\": [\"b\", \"c\"], \"calls\": 4}\n]", Options{}, "a b; a c",
			`["calls"], which are not used`,
		},
		{
			`{"from":"A@x.org","to":["B <b@x.org>"],"cc":"c@x.org, d@x.org"}`, Options{},
			"a@x.org b@x.org; a@x.org c@x.org; a@x.org d@x.org", "mail",
		},
		{
			`{"directed":false,"graph":{},"links":[{"source":"a","target":"b","value":2}],"nodes":[{"id":"a"},` +
				`{"id":"b"}]}`,
			Options{}, "a b 2", `"value"`,
		},
		{
			`{"nodes":[{"name":"ann"},{"name":"bob"}],"links":[{"source":1,"target":0}]}`, Options{}, "bob ann",
			"positions",
		},
		{
			`{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],` +
				`"edges":[{"data":{"source":"a","target":"b","weight":3}}]}}`,
			Options{}, "a b 3", "-",
		},
		{
			`{"source":{"0":"a","1":"b"},"target":{"0":"b","1":"c"},"weight":{"0":7,"1":4}}`, Options{},
			"a b 7; b c 4", "-",
		},
		{`{"source":["a","b"],"target":["b","c"]}`, Options{}, "a b; b c", "-"},
		{`[[1,2,5],[2,3,6]]`, Options{}, "1 2 5; 2 3 6", "-"},
		{"[\"a\", \"b\"]\n[\"b\", \"c\"]\n", Options{}, "a b; b c", "-"},
	},
	"adjacency-matrix": {
		{
			`"","a","b","c"` + "\n\"a\",0,7,0\n\"b\",7.0,0,4\n\"c\",0,4,0\n", Options{}, "a b 7; b c 4",
			"adjacency matrix",
		},
		{"\"a\" \"b\" \"c\"\n\"a\" 0 7 0\n\"b\" 7 0 4\n\"c\" 0 4 0\n", Options{}, "a b 7; b c 4", ""},
		{"who;a;b;c\nb;1,5;;\na;;1,5;\nc;;;\n", Options{}, "b a 1.5", ""},
		{"a,b,c\n0,1,1\n1,0,0\n1,0,0\n", Options{}, "a b 1; a c 1", ""},
		{",1,2\n1,0,3\n2,5,0\n", Options{}, "1 2 3; 2 1 5", "not symmetric"},
		{
			`"","Ann.Ash","X2","c"` + "\n\"Ann Ash\",0,1,0\n\"2\",1,0,1\n\"c\",0,1,0\n", Options{},
			"Ann Ash 2 1; 2 c 1", "",
		},
		{"0 1 1\n1 0 0\n1 0 0\n", Options{}, "1 2 1; 1 3 1", ""},
		{
			"who,x,y,z\nann,1,0,2\nbob,0,1,0\n", with(Dialect{Format: "adjacency-matrix"}),
			"ann x 1; ann z 2; bob y 1", "different nodes",
		},
		{
			"1 0 1\n0 1 0\n", with(Dialect{Format: "adjacency-matrix", IDSpaces: "two"}),
			"row:1 column:1 1; row:1 column:3 1; row:2 column:2 1", "",
		},
	},
	"adjacency-list": {
		{"1 2 3\n2 1\n3 1\n", with(Dialect{Format: "adjacency-list"}), "1 2; 1 3", "counts once"},
		{"3 2\n1 2 3\n2 1\n3 1\n", with(Dialect{Format: "adjacency-list"}), "1 2; 1 3", "skipped line 1"},
		{"#a.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb c\nc\n", Options{}, "a b; a c; b c", "-"},
		{"0: 1 2\n1: 2\n2:\n", Options{}, "0 1; 0 2; 1 2", "-"},
		{
			"Ann Ash: Bob, Cy\nBob: Cy\n", with(Dialect{Format: "adjacency-list"}),
			"Ann Ash Bob; Ann Ash Cy; Bob Cy", "-",
		},
		{"1\t2,7\t3,4\n2\t1,7\n3\t1,4\n", with(Dialect{Format: "adjacency-list"}), "1 2 7; 1 3 4", ""},
	},
	"matrix-market": {
		{"%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", Options{}, "2 1; 3 2", "-"},
		{"3 3 1\n2 1 0.5\n", Options{}, "2 1 0.5", "-"},
		{"3 3 2\n2 1\n3 2\n", Options{}, "2 1; 3 2", "-"},
		{"%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", Options{}, "2 1; 3 2", "-"},
		{"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1 5\n", Options{}, "2 1 5", "-"},
		{
			"%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 5\n", with(Dialect{IDSpaces: "two"}),
			"row:1 column:1 5", "",
		},
		{"%%MatrixMarket matrix array real symmetric\n3 3\n0\n7\n0\n0\n4\n0\n", Options{}, "2 1 7; 3 2 4", "-"},
	},
	"metis": {
		{"4 4\n2 4\n1 3\n2 4\n1 3\n", Options{}, "1 2; 1 4; 2 3; 3 4", "METIS"},
		{"2 1 10\n9 2\n9 1\n", Options{Name: "g.graph.xz"}, "1 2", "nodes weights"},
	},
	"dot":    dotExamples,
	"dimacs": {{"p edge 2 1\nn 1 5\ne 1 2\n", Options{}, "1 2", "nodes weights"}},
}

func TestFormats(t *testing.T) {
	for _, name := range Formats() {
		if len(examples[name]) == 0 && !slices.Contains([]string{"table", "mail", "xlsx", "parquet"}, name) {
			t.Errorf("%s has no example", name)
		}
		checkExamples(t, examples[name])
		for _, c := range examples[name] { // saying the format, or writing it on Windows, changes nothing
			c.opts.Format = name
			c.note = ""
			checkExamples(t, []example{c, {"\ufeff" + strings.ReplaceAll(c.text, "\n", "\r\n"), c.opts, c.want, ""}})
		}
	}
}

func TestLabelsBecomeCaptions(t *testing.T) {
	f, err := Open(
		t.Context(), strings.NewReader(graphMLOf(nameKey, namedNodes+`<node id="g" yfiles.foldertype="group"/>`)),
		Options{},
	)
	if err == nil {
		_, _, err = show(f, true)
	}
	if err != nil {
		t.Fatal(err)
	}
	if strings.Join(f.Names, " ") != "n0 n1" || strings.Join(f.Captions, " ") != "ann bob" || !f.Undirected {
		t.Errorf("got %+v", f)
	}
}

const twiceWeighted = `<edge source="a" target="b"><data key="weight">1</data><data key="weight">2</data></edge>`

var brokenFiles = map[string]string{
	graphMLOf("", twiceWeighted): "two values",

	"<graphml><graph>" + strings.Repeat("<a>", 2*format.MaxDepth): "nested",

	"graph [" + strings.Repeat(" a [", 2*format.MaxDepth): "nested",

	"graph [ node [ id 0 ]":                        "before its lists do",
	"graph [ edge [ source 0 ] ]":                  "line 1 has an edge without",
	"graph [ ] graph [ ]":                          "second graph",
	"*Vertices 2\n*Edges\n1 3\n":                   "line 3",
	"*Vertices 2\n*Matrix\n0 1\n1\n":               "3 cells",
	"*Vertices 999999999999\n":                     "the limit",
	"Ann Ash Bob {'weight': 1}\n":                  "names hold spaces",
	`{"source":"a","target":"b"}` + "\n{\"so":      "line 2",
	"[\n{\"source\":\"a\",\"target\":\"b\"},\n{":   "past line",
	"[\n{\"source\":\"a\",\"target\":null}]":       "line 2 lacks",
	`{"nodes":[{}]}`:                               "none named edges",
	`{"p":"x","q":"y","weight":1}`:                 "--columns source=p,target=q,weight=weight",
	`{"nodes":[{"id":1}],"adjacency":[[]]}`:        "node_link_data",
	",a,b,c\na,0,1,0\nb,1,0,1\nx,0,1,0\n":          "--id-spaces one",
	"<!DOCTYPE html>\n<html><body>a b</body>":      "HTML",
	"\n<html lang=en>":                             "HTML",
	"version https://git-lfs.github.com/spec/v1\n": "Git LFS",
	"404: Not Found":                               "web server",
	"PAR1\x15\x04":                                 "cut off",
	"SQLite format 3\x00":                          "SQLite",
	gzipped("X\n\x00\x00\x00\x03"):                 "R object",
	"<?xml version=\"1.0\"?><osm/>":                "neither GraphML nor GEXF",
	"DL n=3\ndata:\n1 2\n":                         "UCINET",
	"1 ann\n2 bob\n#\n1 2\n":                       "Trivial Graph Format",
	"CREATE (a:P {name: 'x'})":                     "Cypher",
}

func TestBrokenAndForeignFilesAreRefused(t *testing.T) { checkRefusals(t, brokenFiles, Options{}) }

func TestFlagsThatWouldBeIgnoredAreRefused(t *testing.T) {
	for want, d := range map[string]Dialect{
		"--columns": {Columns: "time=-"}, "--max-recipients": {MaxRecipients: 3}, "--id-spaces": {IDSpaces: "two"},
		"--node-names": {NodeNames: "name"}, "--mail \"yes\" is unknown": {Mail: "yes"}, "negative": {StartLine: -1},
	} {
		checkRefusals(t, map[string]string{"p edge 2 1\ne 1 2\n": want}, with(d))
	}
	checkRefusals(t, map[string]string{"a,b\n": "--split"}, with(Dialect{MaxRecipients: 3}))
	checkRefusals(t, map[string]string{
		graphMLOf(nameKey, strings.Replace(namedNodes, "bob", "ann", 1)):   "several have the label",
		graphMLOf(`<key id="v" for="node" attr.name="nmae"/>`, namedNodes): `"nmae"`,
	}, with(Dialect{NodeNames: "name"}))
}
