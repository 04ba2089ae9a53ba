package outdir

import (
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/stream"

	"ghsync/internal/atomicfile"
	"ghsync/internal/fault"
)

// rowWriter writes rows into memory, which cannot fail.
type rowWriter struct{ csv *csv.Writer }

func (w rowWriter) row(cells ...string) { _ = w.csv.Write(cells) }

// writeCSV writes a header, and then the rows of so many items in order.
// The workers format the items in batches.
func writeCSV(path string, header []string, items, workers int, writeItem func(out rowWriter, i int)) error {
	const batchSize = 4096
	formatBatch := func(first int) *bytes.Buffer {
		text := new(bytes.Buffer)
		out := rowWriter{csv.NewWriter(text)}
		for i := first; i < min(first+batchSize, items); i++ {
			writeItem(out, i)
		}
		out.csv.Flush()
		return text
	}

	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(header, ",")+"\n")
		batches := stream.New().WithMaxGoroutines(workers)
		for first := 0; first < items; first += batchSize {
			batches.Go(func() stream.Callback {
				text := formatBatch(first)
				// The stream runs the callbacks one at a time, in the order of the batches.
				return func() {
					if err == nil {
						_, err = text.WriteTo(w)
					}
				}
			})
		}
		batches.Wait()
		return err
	})
}

// csvFile is a whole file in memory.
type csvFile struct {
	header []string
	rows   [][]string
}

// readCSV reads a file whose header must start with the given columns.
func readCSV(path string, required []string) (csvFile, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return csvFile{}, fault.Mark(fault.ErrInput, err)
	}
	const byteOrderMark = "\ufeff"
	text = bytes.TrimPrefix(text, []byte(byteOrderMark))
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return csvFile{}, fault.Inputf("%s: %w", path, err)
	}
	if len(rows) == 0 || !startsWith(rows[0], required) {
		return csvFile{}, fault.Inputf("%s must start with the header %s", path, strings.Join(required, ","))
	}
	return csvFile{header: rows[0], rows: rows[1:]}, nil
}

func startsWith(header, columns []string) bool {
	return len(header) >= len(columns) && slices.Equal(header[:len(columns)], columns)
}

// cell returns a row's value in a column, or "" if the file has no such column.
func (f csvFile) cell(row []string, column string) string {
	i := slices.Index(f.header, column)
	if i < 0 {
		return ""
	}
	return row[i]
}
