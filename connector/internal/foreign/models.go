package foreign

import "regexp"

// This file is about the formats in which engineers and map makers keep their networks.

// asTables starts the way out of each of them.
const asTables = "export a table of links for --input, and one of nodes for --nodes"

// modelHead is how much of a file is searched for the marks. A long comment may come first.
const modelHead = 16 << 10

var models = []textKind{
	{
		start: regexp.MustCompile(`(?m)^\s*(function\s+(mpc\s*=|\[\s*baseMVA\b)|` +
			`mpc\.(version|baseMVA|bus|branch)\s*=)`),
		what:   "a MATPOWER case",
		wayOut: asTables + "; they are mpc.branch and mpc.bus",
	},
	{
		start:  regexp.MustCompile(`(?im)\A\s*[\[;](?s:.*)^\s*(\[(CONDUITS|SUBCATCHMENTS|OUTFALLS)\]|FLOW_ROUTING\s)`),
		what:   "a SWMM model (inp)",
		wayOut: asTables + "; the links are in [CONDUITS] and the like",
	},
	{
		start: regexp.MustCompile(`(?i)^\s*(;.*\s*)*` +
			`\[(TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|OPTIONS)\][ \t]*(;.*)?[\r\n]`),
		what:   "an EPANET model (inp)",
		wayOut: asTables + "; the links are in [PIPES], [PUMPS] and [VALVES], and WNTR can write them",
	},
	{
		start: regexp.MustCompile(`(?im)\A(@!.*\s*)*[ \t]*[01][ ,]+\d+\.\d*[\d ,.]*/.*PSS|\A@!\s*IC\s*,\s*SBASE|` +
			`^ ?0 +/ *END OF (BUS|SYSTEM-WIDE) DATA|` +
			`\A[ \t]*0, *\d+\.\d*, *[23]\d *(,.*|/.*)?\n.*\n.*\n *\d+ *, *'`),
		what:   "a PSS/E case (raw)",
		wayOut: asTables + "; the links are the branches and the transformers",
	},
	{
		start:  regexp.MustCompile(`(?m)^BUS DATA FOLLOWS\s`),
		what:   "a power flow case in the IEEE Common Data Format",
		wayOut: asTables,
	},
	{
		start:  regexp.MustCompile(`^\?SNDlib native format|<network\s[^>]*sndlib|^(#.*\s*)*NODES \(\s*\n`),
		what:   "an SNDlib network",
		wayOut: asTables,
	},
	{
		start: regexp.MustCompile(`^\x1e?\{(?s:.{0,1000}?)("type"\s*:\s*"FeatureCollection"|` +
			`"features"\s*:\s*\[\s*\{(?s:.*?)"geometry"\s*:)`),
		what:   "GeoJSON",
		wayOut: asTables + "; ogr2ogr -f CSV does that if each line names its two ends",
	},
	{
		start:  regexp.MustCompile(`^\{\s*"_module"\s*:\s*"pandapower`),
		what:   "a pandapower network",
		wayOut: asTables + "; they are net.line with net.trafo, and net.bus",
	},
	{
		start:  regexp.MustCompile(`^` + XMLProlog + `<osm[\s>]`),
		what:   "OpenStreetMap XML",
		wayOut: asTables + ", or save it as GraphML with OSMnx",
	},
	{
		start:  regexp.MustCompile(`^` + XMLProlog + `<kml[\s>]`),
		what:   "a KML map",
		wayOut: asTables,
	},
	{
		start:  regexp.MustCompile(`^` + XMLProlog + `<rdf:RDF\s[^>]*xmlns:cim=`),
		what:   "a CIM grid model",
		wayOut: asTables,
	},
}

// RefuseModel returns an error if the start of a text is that of a network in an engineer's format.
// Some of those are JSON or XML, so this test comes before the marks of the formats that are read.
func RefuseModel(head string) error {
	return refuseAny(models, head[:min(len(head), modelHead)])
}
