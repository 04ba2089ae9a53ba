// Package foreign knows kinds of file that ghsync does not read. It refuses each by its
// name, and says how to get a file that ghsync does read.
package foreign

import (
	"fmt"
	"strings"

	"ghsync/connector/internal/unpack"
)

// These ways out serve several kinds of file.
const (
	// ConvertToGML is the way out of any format for graphs that the usual tools read.
	ConvertToGML = "convert it to GraphML or GML, as Gephi, igraph and NetworkX can"

	saveAsCSV = "save its edges as CSV"
	unpackIt  = "unpack it first"
)

// binaryKind is a kind of file that is known by its first bytes.
type binaryKind struct {
	starts []string
	what   string
	wayOut string
}

var binaryKinds = []binaryKind{
	{starts: []string{"ARROW1\x00"}, what: "an Arrow or Feather file", wayOut: saveAsCSV},
	{starts: []string{"Obj\x01"}, what: "an Avro file", wayOut: saveAsCSV},
	{
		starts: []string{"SQLite format 3\x00"},
		what:   "an SQLite database",
		wayOut: saveAsCSV + ", as sqlite3 -csv -header does",
	},
	{
		starts: []string{"\xd0\xcf\x11\xe0"},
		what:   "an old Excel spreadsheet (xls), a workbook with a password, or an Outlook message (msg)",
		wayOut: "save a workbook as xlsx without a password, and mail as .eml",
	},
	{starts: []string{"!BDN"}, what: "an Outlook mailbox (pst)", wayOut: "convert it to mbox, as readpst does"},
	{starts: []string{"%PDF-"}, what: "a PDF document", wayOut: saveAsCSV},
	{starts: []string{"\x89PNG"}, what: "a PNG picture", wayOut: saveAsCSV},
	{starts: []string{"\xff\xd8\xff"}, what: "a JPEG picture", wayOut: saveAsCSV},
	{starts: []string{"\x89HDF"}, what: "an HDF5 file", wayOut: saveAsCSV},
	{starts: []string{"\x93NUMPY"}, what: "a NumPy array", wayOut: "write it with numpy.savetxt"},
	{
		starts: []string{"MATLAB 5.0 MAT", "MATLAB 7.3 MAT"},
		what:   "a MATLAB file",
		wayOut: "write it as Matrix Market, as scipy.io.mmwrite does",
	},
	{
		starts: []string{"\x80\x02", "\x80\x03", "\x80\x04\x95", "\x80\x05\x95"},
		what:   "a Python pickle",
		wayOut: saveAsCSV,
	},
	{starts: []string{"X\n\x00\x00\x00"}, what: "an R object (rds)", wayOut: "write its edges with write.csv"},
	{starts: []string{"RDX2\n", "RDX3\n"}, what: "an R workspace (RData)", wayOut: "write its edges with write.csv"},
	{starts: []string{"\xe2\x9b\xbe gt"}, what: "a graph-tool file (gt)", wayOut: "save it as GraphML"},
	{
		starts: []string{"DZV1\x28"},
		what:   "a dump of Neo4j",
		wayOut: "load it with neo4j-admin, and give --label and --rel",
	},
	{starts: []string{"\x00\x00\x27\x0a\x00\x00\x00\x00"}, what: "a shapefile", wayOut: asTables},
	{starts: []string{"7z\xbc\xaf"}, what: "a 7z archive", wayOut: unpackIt},
	{starts: []string{"Rar!\x1a"}, what: "a RAR archive", wayOut: unpackIt},
	{starts: []string{"\x04\x22\x4d\x18"}, what: "packed with LZ4", wayOut: unpackIt},
	{starts: []string{"\x1f\x9d"}, what: "packed with compress (.Z)", wayOut: unpackIt},
}

// RefuseBinary returns an error if a file is of a known kind that is not text.
func RefuseBinary(content unpack.Content) error {
	if content.IsOffice {
		return refusal("an office document other than an xlsx workbook, such as ods or xlsb", "save it as xlsx or CSV")
	}

	head := content.Head()
	for _, kind := range binaryKinds {
		for _, start := range kind.starts {
			if strings.HasPrefix(head, start) {
				return refusal(kind.what, kind.wayOut)
			}
		}
	}
	return nil
}

func refusal(what, wayOut string) error {
	return fmt.Errorf("the file is %s: %s", what, wayOut)
}
