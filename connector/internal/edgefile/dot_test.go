package edgefile

import (
	"strings"
	"testing"

	"ghsync/connector/internal/format"
)

const exportedDOT = `digraph {
  n0 [label="a\\n\"&amp;amp;"];
  n1 [label="Bo"];
  subgraph cluster_0 { label="Cluster 1"; n0; n1; }
  n0 -> n1 [label="2.5"];
}
`

var dotExamples = []example{
	{"/* by hand */\ndigraph g {\na -> b\n}", Options{}, "a b", "-"},
	{"// c\ngraph 7\n{ a -- \"b\" -- <c> [weight=2]; b -- \"x\\\"y\" }", Options{}, `a b 2; b c 2; b x"y 1`, "-"},
	{"digraph { a:out:e -> b:n; \"a:out\" -> b }", Options{}, "a b; a:out b", "-"},
	{"graph { a -- {b c} -- subgraph s { d } }", Options{}, "a b; a c; b d; c d", "-"},
	{"graph { subgraph s { a } subgraph s { b { c } } subgraph s {} -- d }", Options{}, "a d; b d; c d", "-"},
	{
		"graph { a -- b; edge [weight=2]; { edge [weight=3]; b -- c } c -- d; d -- e [weight=4] }",
		Options{}, "a b 1; b c 3; c d 2; d e 4", "-",
	},
	{"strict graph { a -- b [weight=2]; b -- a [weight=5]; a -- b }", Options{}, "a b 5", "-"},
	{"graph { a -- b [key=0]; a -- b [key=1]; b -- a [key=1]; a -- b }", Options{}, "a b; a b; a b", "-"},
	{"graph { a -- b [label=5] }", Options{}, "a b", `["label"], which are not used`},
	{"graph { a -- b [label=5] }", Options{Weight: "label"}, "a b 5", "-"},
	{"graph { a -- b [style=invis] }", Options{}, "a b", "style=invis"},
	{
		`graph { node [label="bus\n\N"]; 1 -- 2; 2 [label=<<b>Mill</b><br/>&amp; Dam>] }`,
		with(Dialect{NodeNames: "label"}), "bus 1 Mill & Dam", "-",
	},
	{exportedDOT, Options{}, `a\n"&amp; Bo 2.5`, "labels"},
}

func TestBrokenDOTIsRefused(t *testing.T) {
	checkRefusals(t, map[string]string{
		"graph {\na -- b\nc -- ;\n}":                                   `line 3 cannot be read as DOT at ";"`,
		"graph {\na -- b\n":                                            "cut off",
		"graph { a -> b }":                                             "directed edge",
		"graph { a -- b } graph { c -- d }":                            "second graph",
		`digraph { "" -> b }`:                                          "empty name",
		"graph { " + strings.Repeat("{ ", 2*format.MaxDepth):           "nested",
		"graph {\n/* -- */ \"--\" -- b\nb -- c [time=\"1/2/2024\"]\n}": "line 3: the time",
	}, Options{})

	long := "graph { " + strings.Repeat("a -- b\n", 1000) + "}"
	checkRefusals(t, map[string]string{gzipped(long): "--max-memory"}, Options{MaxMemory: 10_000})
}

func TestAnEdgeOfNetworkXIsNoDOT(t *testing.T) {
	checkExamples(t, []example{{"graph a {'weight': 2}\n", Options{}, "graph a 2", "-"}})
}

func FuzzDOT(f *testing.F) { fuzzExamples(f, "dot") }
