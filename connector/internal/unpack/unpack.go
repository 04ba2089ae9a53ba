// Package unpack takes the packing off a file: gzip, bzip2, zstd, xz, zip and tar.
// It knows each by its first bytes, and refuses a file that unpacks to an unlikely size.
package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// maxLayers is how many packings may be around a file. A .tar.gz has two.
const maxLayers = 3

// Content is what a file holds under its packing. It is a stream of bytes, a folder of
// mail or an office document.
type Content struct {
	// Name is the file's name, or the name of the file that was found in an archive.
	Name string
	// Stream reads the bytes. It is nil for a folder and for an office document.
	Stream *bufio.Reader
	// Whole reads the same bytes in any order. It is nil if they were packed, or came
	// through a pipe. An office document always has it.
	Whole *io.SectionReader
	// Folder is set for a zip archive that holds several files of mail.
	Folder *Folder
	// IsOffice says that the file is a zip archive whose parts form one document, such as a workbook.
	IsOffice bool
}

// Head returns the first bytes of the stream, which are enough to tell the kind of a file.
func (c Content) Head() string {
	if c.Stream == nil {
		return ""
	}
	return Peek(c.Stream, tarHeaderSize)
}

// Open takes off each layer of packing. The data itself is unpacked as it is read.
func Open(r io.Reader, name string) (Content, error) {
	packed := &counter{source: r}
	content := Content{
		Name:   name,
		Stream: Buffered(packed),
		Whole:  randomAccess(r),
	}

	for layers := 1; ; layers++ {
		inner, err := content.openLayer(packed)
		if err != nil || inner == nil {
			return content, err
		}
		if layers > maxLayers {
			return content, cannotUnpack(errors.New("it is packed too many times over"))
		}
		content.Stream = limitUnpacked(inner, packed)
		content.Whole = nil
	}
}

// openLayer returns what is inside the outermost packing, or nil if nothing is left to take off.
func (c *Content) openLayer(packed *counter) (io.Reader, error) {
	head := c.Head()
	switch {
	case isZip(head):
		return c.openZip(packed)
	case isTar(head):
		return c.openTar()
	}
	return decompress(c.Stream, head)
}

func cannotUnpack(reason error) error {
	return fmt.Errorf("the file cannot be unpacked: %w", reason)
}

// randomAccess returns the rest of r, or nil if r can only be read in order.
func randomAccess(r io.Reader) *io.SectionReader {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}

	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, endErr := file.Seek(0, io.SeekEnd)
	_, backErr := file.Seek(start, io.SeekStart)
	if endErr != nil || backErr != nil {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// GuessLines returns a generous guess at the number of lines of a large file that is not
// packed, and 0 for any other. It counts the lines in a few places, and adds a tenth.
func (c Content) GuessLines() int {
	const (
		places     = 16
		windowSize = 4 << 10
		// mostLines bounds the room that a wrong guess can make a caller reserve.
		mostLines = 1 << 27
	)
	if c.Whole == nil || c.Whole.Size() < places*BufferSize {
		return 0
	}

	size := c.Whole.Size()
	window := make([]byte, windowSize)
	halfStride := size / (2 * places)
	var counted int64
	for place := range int64(places) {
		middle := halfStride * (2*place + 1)
		n, _ := c.Whole.ReadAt(window, middle) // a failure shows when the file is read
		counted += int64(bytes.Count(window[:n], []byte("\n")))
	}

	scale := size / (places * windowSize)
	guess := scale*(counted+counted/10) + counted
	return int(min(guess, mostLines))
}
