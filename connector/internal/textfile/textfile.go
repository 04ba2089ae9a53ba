// Package textfile decodes the bytes of a file, and returns them as numbered lines of UTF-8.
// It can show the first lines in advance, so that the format can be told from them.
package textfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"ghsync/connector/internal/unpack"
)

// These limits bound the memory that one piece of a file can take.
const (
	// LongestLine bounds a line, a quoted cell and a field of a mail header.
	LongestLine = 1 << 20
	// LongestList bounds what may list all neighbours of a node: a line in some formats,
	// and an element of XML or JSON.
	LongestList = 64 << 20
)

// Line is a line without its end. The first line of a file has the number 1.
type Line struct {
	Number int
	Text   string
}

// IsBlank reports whether a line is empty, or starts with one of the marks of a comment.
func (l Line) IsBlank(marks string) bool {
	content := strings.TrimSpace(l.Text)
	return content == "" || strings.Contains(marks, content[:1])
}

// Reader returns the lines of a file, which end at LF, CR or CRLF.
//
// It reads many lines at once, as a block, and each line is a part of that block's string.
// So whoever keeps a part of a line for long should copy it.
type Reader struct {
	ctx     context.Context
	source  *bufio.Reader
	decoder lineDecoder
	longest int // the limit on a line's length

	block      string // whole lines that are still to come
	blockPlain bool   // no line of the block needs decoding
	blockHasCR bool
	number     int    // of the latest line that was cut from a block
	ahead      []Line // lines that were cut for the sample, and are still to come
}

// Open starts to read a text. The encoding is the value of --encoding, and may be empty.
// The reader calls note if it has to guess the encoding.
func Open(ctx context.Context, source *bufio.Reader, encoding string, note func(string)) (*Reader, error) {
	source, converted, err := toUTF8(source, encoding)
	if err != nil {
		return nil, err
	}
	return &Reader{
		ctx:     ctx,
		source:  source,
		decoder: lineDecoder{converted: converted, note: note},
		longest: LongestLine,
	}, nil
}

// AllowLongLines raises the limit on a line to [LongestList].
func (r *Reader) AllowLongLines() {
	r.longest = LongestList
}

// Head returns the start of the text without leading space. No line may have been read yet.
func (r *Reader) Head() string {
	head := unpack.Peek(r.source, unpack.BufferSize)
	return strings.TrimLeft(head, " \t\r\n")
}

// Bytes returns the text as a stream, for a format that does not keep to lines.
// No line may have been read yet. The bytes are not checked to be UTF-8.
func (r *Reader) Bytes() *bufio.Reader {
	return r.source
}

// Converted reports whether the text is converted to UTF-8 from an encoding that its first
// bytes or --encoding named.
func (r *Reader) Converted() bool {
	return r.decoder.converted
}

// LinesRead returns how many lines were read, including those of the sample.
func (r *Reader) LinesRead() int {
	return r.number
}

// Next returns the next line, or io.EOF after the last.
func (r *Reader) Next() (Line, error) {
	if len(r.ahead) == 0 {
		return r.scan()
	}
	line := r.ahead[0]
	r.ahead = r.ahead[1:]
	return line, nil
}

// Each calls visit for each line that is left, and stops at the first error.
func (r *Reader) Each(visit func(Line) error) error {
	for {
		line, err := r.Next()
		if err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if err := visit(line); err != nil {
			return err
		}
	}
}

// Block returns some whole lines that come next, with their ends, for a caller that can cut
// lines faster itself. It returns nothing if the next line must be read by [Reader.Next].
func (r *Reader) Block() string {
	if len(r.ahead) > 0 || !r.blockPlain {
		return ""
	}
	return r.block
}

// Take consumes the first line of [Reader.Block], whose length with its end the caller has
// found. The line that it returns still has that end.
func (r *Reader) Take(length int) Line {
	text := r.block[:length]
	r.block = r.block[length:]
	r.number++
	return Line{Number: r.number, Text: text}
}

// scan cuts the next line from the block.
func (r *Reader) scan() (Line, error) {
	if r.block == "" {
		if err := r.readBlock(); err != nil {
			return Line{}, err
		}
	}

	end, next := r.findLineEnd()
	if end > r.longest {
		return Line{}, r.tooLong()
	}
	line := Line{Number: r.number + 1, Text: r.block[:end]}
	r.number = line.Number
	r.block = r.block[next:]

	if r.blockPlain {
		return line, nil
	}
	return r.decoder.decode(line)
}

// findLineEnd returns where the first line of the block ends, and where the next one starts.
func (r *Reader) findLineEnd() (end, next int) {
	block := r.block
	if !r.blockHasCR {
		end = strings.IndexByte(block, '\n')
		if end < 0 {
			return len(block), len(block)
		}
		return end, end + 1
	}

	for end < len(block) && block[end] != '\r' && block[end] != '\n' {
		end++
	}
	if strings.HasPrefix(block[end:], "\r\n") {
		return end, end + 2
	}
	return end, min(end+1, len(block))
}

// readBlock reads the next block, or returns io.EOF.
func (r *Reader) readBlock() error {
	var start []byte // of a line that is longer than the buffer
	for len(start) <= r.longest+1 {
		data, err := r.source.Peek(unpack.BufferSize)
		end := endOfWholeLines(data, err)

		if end == 0 && err == nil {
			part := data[:len(data)-1] // the last byte may be the CR of a CRLF
			start = append(start, part...)
			discard(r.source, len(part))
			continue
		}
		if end == 0 && !errors.Is(err, io.EOF) {
			return fmt.Errorf("the file cannot be read past line %d: %w", r.number, err)
		}

		data = data[:end]
		if start != nil {
			data = append(start, data...)
		}
		if len(data) == 0 {
			return io.EOF
		}
		r.block = string(data)
		r.blockPlain = r.decoder.isPlain(data)
		r.blockHasCR = bytes.IndexByte(data, '\r') >= 0
		discard(r.source, end)
		return r.ctx.Err()
	}
	return r.tooLong()
}

// endOfWholeLines returns the length of the whole lines in data. The error is the one
// that came with the data.
func endOfWholeLines(data []byte, err error) int {
	if errors.Is(err, io.EOF) {
		return len(data)
	}
	if err == nil { // more follows, so a CR at the very end may be half of a CRLF
		data = bytes.TrimSuffix(data, []byte("\r"))
	}
	return bytes.LastIndexAny(data, "\r\n") + 1
}

func (r *Reader) tooLong() error {
	return fmt.Errorf("line %d is longer than %d MiB", r.number+1, r.longest>>20)
}

// discard drops bytes that a look ahead has put into the buffer, which cannot fail.
func discard(source *bufio.Reader, n int) {
	_, _ = source.Discard(n)
}
