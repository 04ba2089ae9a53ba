package outdir

import (
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/sourcegraph/conc/stream"

	"ghsync/internal/atomicfile"
)

// writeCSV writes the rows of so many items. The workers each fill in a run of them.
func writeCSV(path, header string, items, workers int, fill func(out *csv.Writer, from, to int)) error {
	const run = 4096
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, header+"\n")
		runs := stream.New().WithMaxGoroutines(workers)
		for from := 0; from < items; from += run {
			runs.Go(func() stream.Callback {
				var text bytes.Buffer
				out := csv.NewWriter(&text)
				fill(out, from, min(from+run, items))
				out.Flush()
				return func() {
					if err == nil {
						_, err = text.WriteTo(w)
					}
				}
			})
		}
		runs.Wait()
		return err
	})
}

func row(out *csv.Writer, cells ...string) { _ = out.Write(cells) } // into memory

// formula matches what a spreadsheet would run, also behind the apostrophes of earlier escapes.
var formula = regexp.MustCompile(`^['\s]*[=+\-@\t\r]`)

// escape puts an apostrophe before a name that a spreadsheet would run. Integers are harmless.
func escape(name string) string {
	if _, err := strconv.Atoi(name); err != nil && formula.MatchString(name) {
		return "'" + name
	}
	return name
}

func unescape(cell string) string {
	if name, cut := strings.CutPrefix(cell, "'"); cut && formula.MatchString(name) {
		return name
	}
	return cell
}
