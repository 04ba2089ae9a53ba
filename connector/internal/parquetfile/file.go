// Package parquetfile reads a table in Apache Parquet, which parquet-go decodes. It reads only the
// columns that are needed, in batches of rows. Row n counts as line n.
package parquetfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	schema "github.com/parquet-go/parquet-go/format"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/unpack"
)

// Format is Parquet.
var Format = format.Format{
	Name:       "parquet",
	Takes:      format.EndColumns | format.Attributes | format.Lists | format.TwoIDSpaces,
	HasMagic:   isParquet,
	OpenBinary: open,
}

const magic = "PAR1"

// isParquet also looks at the byte after the magic, because a text could start with "PAR1".
// That byte opens the first field of a page or of the footer.
func isParquet(content unpack.Content) bool {
	return strings.HasPrefix(content.Head(), magic+"\x15")
}

// file is an open Parquet file.
type file struct {
	req     *format.Request
	decoded *parquet.File
	columns []column
}

// column is a field of the schema, or a field within one, such as "site.name".
type column struct {
	name string
	leaf *parquet.Column
	kind kind
}

// isList reports whether a row can have several values in the column.
func (c column) isList() bool {
	return c.leaf.MaxRepetitionLevel() > 0
}

func damaged(reason error) error {
	return fmt.Errorf("the Parquet file is damaged: %.200s", reason.Error())
}

func open(req *format.Request, content unpack.Content) (*format.Edges, error) {
	whole, err := req.Whole(content)
	if err != nil {
		return nil, err
	}
	f := &file{req: req}
	if err := format.Guard(func() error { return f.readSchema(whole) }); err != nil {
		return nil, damaged(err)
	}
	if f.decoded.NumRows() <= 0 || len(f.columns) == 0 {
		return nil, errors.New("the Parquet file has no rows")
	}
	if err := f.checkCodecs(); err != nil {
		return nil, err
	}
	if req.OnlyNodes {
		return &format.Edges{}, f.readNodes()
	}
	return f.openLinks()
}

func (f *file) readSchema(whole *io.SectionReader) (err error) {
	if err := checkFooter(whole); err != nil {
		return err
	}
	f.decoded, err = parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}

	var elements []schema.SchemaElement // those of the leaves
	for _, element := range f.decoded.Metadata().Schema[1:] {
		if element.Type.Valid {
			elements = append(elements, element)
		}
	}
	for _, leaf := range leavesOf(f.decoded.Root()) {
		c := column{name: strings.Join(leaf.Path(), "."), leaf: leaf}
		if c.isList() {
			c.name = leaf.Path()[0]
		}
		c.kind, err = kindOf(leaf.Type(), elements[leaf.Index()])
		if err != nil {
			return err
		}
		f.columns = append(f.columns, c)
	}
	return f.checkRowCounts()
}

// checkFooter walks through the footer, which describes the file, and keeps nothing of it.
// The library would reserve memory for whatever sizes a damaged footer states.
func checkFooter(whole *io.SectionReader) error {
	var tail [8]byte // the length of the footer, and the magic
	end := whole.Size() - int64(len(tail))
	if _, err := whole.ReadAt(tail[:], end); err != nil || string(tail[4:]) != magic {
		return errors.New("its end is missing, so it may be cut off")
	}
	length := int64(binary.LittleEndian.Uint32(tail[:4]))
	if length > end {
		return errors.New("its footer is longer than the file")
	}

	footer := make([]byte, length)
	if _, err := whole.ReadAt(footer, end-length); err != nil {
		return err
	}
	var protocol thrift.CompactProtocol
	var nothing struct {
		Version int32 `thrift:"1"`
	}
	return thrift.NewDecoder(protocol.NewReaderFromBytes(footer)).Decode(&nothing)
}

// checkRowCounts makes sure that the groups in which the rows are stored add up to the file's count.
func (f *file) checkRowCounts() error {
	left := f.decoded.NumRows()
	for _, group := range f.decoded.Metadata().RowGroups {
		if group.NumRows < 0 || group.NumRows > left || len(group.Columns) != len(f.columns) {
			return errRowCounts
		}
		left -= group.NumRows
	}
	if left != 0 {
		return errRowCounts
	}
	return nil
}

var errRowCounts = errors.New("its counts of rows do not agree")

// checkCodecs refuses LZ4 and LZO. The library lacks LZO and the LZ4 of Hadoop. For plain LZ4, its
// last version for Go 1.25 returns wrong values without an error, and never ends on a damaged page.
func (f *file) checkCodecs() error {
	for _, group := range f.decoded.Metadata().RowGroups {
		for _, chunk := range group.Columns {
			codec := chunk.MetaData.Codec
			if codec == schema.Lz4Raw || codec == schema.Lz4 || codec == schema.LZO {
				return fmt.Errorf("the Parquet file is compressed with %s, which is not read: "+
					"write it with snappy or zstd, as pandas does by default", codec)
			}
		}
	}
	return nil
}

func leavesOf(parent *parquet.Column) []*parquet.Column {
	var leaves []*parquet.Column
	for _, child := range parent.Columns() {
		if child.Leaf() {
			leaves = append(leaves, child)
		} else {
			leaves = append(leaves, leavesOf(child)...)
		}
	}
	return leaves
}

func (f *file) header() []string {
	names := make([]string, len(f.columns))
	for i, c := range f.columns {
		names[i] = c.name
	}
	return names
}

// mostRows keeps a count of rows far from overflow in the estimates of memory.
const mostRows = 1 << 40

func (f *file) rowCount() int {
	return int(min(f.decoded.NumRows(), mostRows))
}

// checkUnpacked refuses columns that unpack to more than --max-memory, by what the footer says.
func (f *file) checkUnpacked(positions []int, groups []schema.RowGroup) error {
	const largest = 1 << 60
	var size uint64
	for _, group := range groups {
		for _, position := range positions {
			stated := max(0, group.Columns[position].MetaData.TotalUncompressedSize)
			size = min(size+uint64(stated), largest)
		}
	}
	return f.req.CheckUnpacked(size)
}
