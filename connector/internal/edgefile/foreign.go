package edgefile

import (
	"fmt"
	"regexp"
	"strings"
)

// foreign is a kind of file that is not read, but refused by its name.
type foreign struct {
	start        *regexp.Regexp
	what, wayOut string
}

const (
	saveAsCSV  = "save its edges as CSV"
	saveAsGML  = "convert it to GraphML or GML, as Gephi, igraph and NetworkX can"
	orAsTable  = "; if it is a table after all, give --input-format table"
	unpackIt   = "unpack it first"
	xmlPrologs = `(?:<\?(?s:.*?)\?>\s*|<!--(?s:.*?)-->\s*)*`
)

// binaries are known by their first bytes.
var binaries = []struct{ magic, what, wayOut string }{
	{"PAR1\x15", "a Parquet file", saveAsCSV + ", as DuckDB does with COPY (FROM 'edges.parquet') TO 'edges.csv'"},
	{"ARROW1\x00", "an Arrow or Feather file", saveAsCSV},
	{"Obj\x01", "an Avro file", saveAsCSV},
	{"SQLite format 3\x00", "an SQLite database", saveAsCSV + ", as sqlite3 -csv -header does"},
	{"\xd0\xcf\x11\xe0", "an Excel spreadsheet (xls) or an Outlook message (msg)", "save a sheet as CSV, and mail as .eml"},
	{"!BDN", "an Outlook mailbox (pst)", "convert it to mbox, as readpst does"},
	{"%PDF-", "a PDF document", saveAsCSV},
	{"\x89PNG", "a PNG picture", saveAsCSV},
	{"\xff\xd8\xff", "a JPEG picture", saveAsCSV},
	{"\x89HDF", "an HDF5 file", saveAsCSV},
	{"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT", "a MATLAB file", "write it as Matrix Market, as scipy.io.mmwrite does"},
	{"MATLAB 7.3 MAT", "a MATLAB file", "write it as Matrix Market, as scipy.io.mmwrite does"},
	{"\x80\x02", "a Python pickle", saveAsCSV},
	{"\x80\x03", "a Python pickle", saveAsCSV},
	{"\x80\x04\x95", "a Python pickle", saveAsCSV},
	{"\x80\x05\x95", "a Python pickle", saveAsCSV},
	{"X\n\x00\x00\x00", "an R object (rds)", "write its edges with write.csv"},
	{"RDX2\n", "an R workspace (RData)", "write its edges with write.csv"},
	{"RDX3\n", "an R workspace (RData)", "write its edges with write.csv"},
	{"\xe2\x9b\xbe gt", "a graph-tool file (gt)", "save it as GraphML"},
	{"DZV1\x28", "a dump of Neo4j", "load it with neo4j-admin, and give --label and --rel"},
	{"7z\xbc\xaf", "a 7z archive", unpackIt},
	{"Rar!\x1a", "a RAR archive", unpackIt},
	{"\x04\x22\x4d\x18", "packed with LZ4", unpackIt},
	{"\x1f\x9d", "packed with compress (.Z)", unpackIt},
}

func refuseBinary(head string) error {
	for _, kind := range binaries {
		if strings.HasPrefix(head, kind.magic) {
			return fmt.Errorf("the file is %s: %s", kind.what, kind.wayOut)
		}
	}
	return nil
}

// neverGraphs are what a failed download leaves, whatever format was expected.
var neverGraphs = []foreign{
	{regexp.MustCompile(`(?i)^` + xmlPrologs + `<(!doctype\s+html|(html|head|body|table|div|meta|script|title)(\s[^>]*)?>\s*<|html[\s>])`), "an HTML page",
		"if it came from a link, download the raw file; if it shows a table, save that as CSV"},
	{regexp.MustCompile(`^version https://(git-lfs|hawser)\.`), "a Git LFS pointer", "fetch the file itself with git lfs pull"},
	{regexp.MustCompile(`^\S*/annex/objects/\S+\s*$`), "a git-annex pointer", "fetch the file itself with git annex get"},
	{regexp.MustCompile(`^[45]\d\d:? (Not Found|Forbidden|Unauthorized|Too Many Requests)\s*$`), "a web server's error message", "download it again"},
}

var otherTexts = []foreign{
	{regexp.MustCompile(`(?i)^(?:/\*(?s:.*?)\*/\s*|(?://|#).*\s*)*(strict\s+)?(di)?graph(\s+\w+|\s*"[^"]*")?\s*\{`), "Graphviz DOT", "convert it to GML, as gv2gml does"},
	{regexp.MustCompile(`(?i)^dl[\s,]+(n[rcm]?|format)\s*=`), "UCINET DL", saveAsGML + "; if it is a list of edges, give --input-format table"},
	{regexp.MustCompile(`(?i)^nodedef>`), "GUESS GDF", saveAsGML},
	{regexp.MustCompile(`(?i)^\*(node|tie) data`), "NetDraw VNA", saveAsGML},
	{regexp.MustCompile(`^(#.*\s*)*LEDA\.GRAPH`), "a LEDA graph", saveAsGML},
	{regexp.MustCompile(`^\(tlp\s`), "a Tulip graph", saveAsGML},
	{regexp.MustCompile(`^(#.*\s*)*@nodes\s*\n`), "a LEMON graph (lgf)", saveAsCSV},
	{regexp.MustCompile(`^>>(di)?(graph|sparse)6<<`), "graph6 or sparse6", saveAsGML},
	{regexp.MustCompile(`^(\d+ +[^\d\s].*\n)+#\s*\n\d+ +\d+`), "in the Trivial Graph Format", "keep only the lines below the #" + orAsTable},
	{regexp.MustCompile(`^(#.*\n)*(\S+ 0\r?\n)*\S+ \d+\r?\n\S+ \{('.*)?\}\r?\n`), "a multiline adjacency list of NetworkX", "write it with write_edgelist"},
	{regexp.MustCompile(`(?i)^(@prefix\s|prefix\s+\w*:\s*<|<\w+:\S+>\s+<\w+:\S+>\s+\S.*\.\s*(\n|$))`), "RDF", saveAsCSV + ", or give --input-format table --columns source,-,target"},
	{regexp.MustCompile(`(?i)^(//.*\s*)*(:begin\s|(create|merge)\s*\(\w*\s*[:{]|create (constraint|(range )?index) .*\b(for|on)\b)`), "a Cypher script", "run it with cypher-shell, and give --label and --rel"},
	{regexp.MustCompile(`(?i)^(--.*\s*)*(create table .*\(|insert into \S+ *(\(|values)|pragma \w+=|/\*!\d+ )`), "an SQL script", saveAsCSV},
	{regexp.MustCompile(`^\{\\rtf`), "a rich text document", "save it as plain text"},
}

func refuseForeign(kinds []foreign, head string) error {
	for _, kind := range kinds {
		if kind.start.MatchString(head) {
			return fmt.Errorf("the file is %s: %s", kind.what, kind.wayOut)
		}
	}
	return nil
}
