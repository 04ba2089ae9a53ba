package foreign

import "regexp"

// XMLProlog is a pattern for the declarations and comments that may precede the first tag.
const XMLProlog = `(?:<\?(?s:.*?)\?>\s*|<!--(?s:.*?)-->\s*)*`

// textKind is a kind of text that is known by a pattern for its start.
type textKind struct {
	start  *regexp.Regexp
	what   string
	wayOut string
}

var failedDownloads = []textKind{
	{
		start: regexp.MustCompile(`(?i)^` + XMLProlog +
			`<(!doctype\s+html|(html|head|body|table|div|meta|script|title)(\s[^>]*)?>\s*<|html[\s>])`),
		what:   "an HTML page",
		wayOut: "if it came from a link, download the raw file; if it shows a table, save that as CSV",
	},
	{
		start:  regexp.MustCompile(`^version https://(git-lfs|hawser)\.`),
		what:   "a Git LFS pointer",
		wayOut: "fetch the file itself with git lfs pull",
	},
	{
		start:  regexp.MustCompile(`^\S*/annex/objects/\S+\s*$`),
		what:   "a git-annex pointer",
		wayOut: "fetch the file itself with git annex get",
	},
	{
		start:  regexp.MustCompile(`^[45]\d\d:? (Not Found|Forbidden|Unauthorized|Too Many Requests)\s*$`),
		what:   "a web server's error message",
		wayOut: "download it again",
	},
}

var otherFormats = []textKind{
	{
		start:  regexp.MustCompile(`(?i)^dl[\s,]+(n[rcm]?|format)\s*=`),
		what:   "UCINET DL",
		wayOut: ConvertToGML + "; if it is a list of edges, give --input-format table",
	},
	{start: regexp.MustCompile(`(?i)^nodedef>`), what: "GUESS GDF", wayOut: ConvertToGML},
	{start: regexp.MustCompile(`(?i)^\*(node|tie) data`), what: "NetDraw VNA", wayOut: ConvertToGML},
	{start: regexp.MustCompile(`^(#.*\s*)*LEDA\.GRAPH`), what: "a LEDA graph", wayOut: ConvertToGML},
	{start: regexp.MustCompile(`^\(tlp\s`), what: "a Tulip graph", wayOut: ConvertToGML},
	{start: regexp.MustCompile(`^(#.*\s*)*@nodes\s*\n`), what: "a LEMON graph (lgf)", wayOut: saveAsCSV},
	{start: regexp.MustCompile(`^>>(di)?(graph|sparse)6<<`), what: "graph6 or sparse6", wayOut: ConvertToGML},
	{
		start:  regexp.MustCompile(`^(\d+ +[^\d\s].*\n)+#\s*\n\d+ +\d+`),
		what:   "in the Trivial Graph Format",
		wayOut: "keep only the lines below the #; if it is a table after all, give --input-format table",
	},
	{
		start:  regexp.MustCompile(`^(#.*\n)*(\S+ 0\r?\n)*\S+ \d+\r?\n\S+ \{('.*)?\}\r?\n`),
		what:   "a multiline adjacency list of NetworkX",
		wayOut: "write it with write_edgelist",
	},
	{
		start:  regexp.MustCompile(`(?i)^(@prefix\s|prefix\s+\w*:\s*<|<\w+:\S+>\s+<\w+:\S+>\s+\S.*\.\s*(\n|$))`),
		what:   "RDF",
		wayOut: saveAsCSV + ", or give --input-format table --columns source,-,target",
	},
	{
		start: regexp.MustCompile(`(?i)^(//.*\s*)*` +
			`(:begin\s|(create|merge)\s*\(\w*\s*[:{]|create (constraint|(range )?index) .*\b(for|on)\b)`),
		what:   "a Cypher script",
		wayOut: "run it with cypher-shell, and give --label and --rel",
	},
	{
		start: regexp.MustCompile(`(?i)^(--.*\s*)*` +
			`(create table .*\(|insert into \S+ *(\(|values)|pragma \w+=|/\*!\d+ )`),
		what:   "an SQL script",
		wayOut: saveAsCSV,
	},
	{start: regexp.MustCompile(`^\{\\rtf`), what: "a rich text document", wayOut: "save it as plain text"},
}

// RefuseFailedDownload returns an error if the start of a text is what a failed download
// leaves. Such a file is no graph, whatever format the user expects.
func RefuseFailedDownload(head string) error {
	return refuseAny(failedDownloads, head)
}

// RefuseText returns an error if the start of a text is that of a failed download, or of a
// format that ghsync does not read.
func RefuseText(head string) error {
	if err := RefuseFailedDownload(head); err != nil {
		return err
	}
	return refuseAny(otherFormats, head)
}

func refuseAny(kinds []textKind, head string) error {
	for _, kind := range kinds {
		if kind.start.MatchString(head) {
			return refusal(kind.what, kind.wayOut)
		}
	}
	return nil
}
