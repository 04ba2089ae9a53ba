package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"

	"ghsync/connector/internal/unpack"
)

// CheckUnpacked refuses a file that takes more bytes than --max-memory once it is unpacked.
func (r *Request) CheckUnpacked(size uint64) error {
	if r.MaxMemory == 0 || size <= r.MaxMemory {
		return r.Context.Err()
	}
	return fmt.Errorf("the file would take %s or more once it is unpacked, and --max-memory is %s: "+
		"raise that, or save the table as CSV, which is read row by row",
		humanize.IBytes(size), humanize.IBytes(r.MaxMemory))
}

// Whole returns the bytes of a file for a reader that jumps about in them. A file that was packed,
// or that comes through a pipe, is held in memory for that.
func (r *Request) Whole(content unpack.Content) (*io.SectionReader, error) {
	const step = 1 << 20
	if content.Whole != nil {
		return content.Whole, nil
	}

	var held bytes.Buffer
	for {
		_, err := io.CopyN(&held, content.Stream, step)
		if errors.Is(err, io.EOF) {
			return io.NewSectionReader(bytes.NewReader(held.Bytes()), 0, int64(held.Len())), nil
		}
		if err != nil {
			return nil, err
		}
		if err := r.CheckUnpacked(uint64(held.Cap())); err != nil {
			return nil, err
		}
	}
}
