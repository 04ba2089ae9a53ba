package edgefile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"ghsync/internal/fault"
)

const (
	longestLine = 1 << 20
	longestList = 64 << 20 // a line of METIS, or a token of XML
	maxUnpacked = 64 << 30
	// Past freeUnpacked bytes, a file may unpack to maxRatio times its size.
	freeUnpacked, maxRatio = 64 << 20, 200
	sampleLines            = 1000
)

// counter counts what is read, and fails once check does.
type counter struct {
	io.Reader
	count int64
	check func() error
}

func (c *counter) Read(p []byte) (int, error) {
	if c.check != nil {
		if err := c.check(); err != nil {
			return 0, err
		}
	}
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

// text is a file as lines of UTF-8.
type text struct {
	file    *File
	reader  *bufio.Reader
	decoded bool // by its mark or by --encoding
	longest int

	scanner      *bufio.Scanner
	ahead        []line
	number       int
	utf8, legacy bool // which kinds of line beyond ASCII it has had
}

type line struct {
	number int
	text   string
}

func startsWith(r *bufio.Reader, prefix string) bool {
	head, _ := r.Peek(len(prefix)) // a failed read shows at the next one
	return string(head) == prefix
}

func (f *File) openText(r io.Reader) (*text, error) {
	packed := &counter{Reader: r}
	t := &text{file: f, reader: bufio.NewReaderSize(packed, 1<<16), longest: longestLine}
	if startsWith(t.reader, "\x1f\x8b") {
		gz, err := gzip.NewReader(t.reader)
		if err != nil {
			return nil, fault.Inputf("the file cannot be unpacked: %w", err)
		}
		unpacked := &counter{Reader: gz}
		unpacked.check = func() error {
			if unpacked.count > min(maxUnpacked, max(freeUnpacked, maxRatio*packed.count)) {
				return fmt.Errorf("it unpacks to more than %d times its size, or than 64 GiB; if that is right, unpack it first", maxRatio)
			}
			return nil
		}
		t.reader = bufio.NewReaderSize(unpacked, 1<<16)
	}
	if startsWith(t.reader, "PK\x03\x04") {
		return nil, fault.Inputf("the file is a zip archive or a spreadsheet: unpack it, or save it as CSV")
	}
	code, err := chooseEncoding(t.reader, f.opts.Encoding)
	if t.decoded = code != nil; t.decoded {
		t.reader = bufio.NewReaderSize(code.NewDecoder().Reader(t.reader), 1<<16)
	}
	if startsWith(t.reader, "\ufeff") {
		_, _ = t.reader.Discard(len("\ufeff")) // they are in the buffer
	}
	return t, err
}

// chooseEncoding returns nil for UTF-8.
func chooseEncoding(r *bufio.Reader, name string) (encoding.Encoding, error) {
	head, _ := r.Peek(4)
	switch {
	case startsWith(r, "\ufeff"):
		return nil, nil
	case startsWith(r, "\xff\xfe\x00\x00") || startsWith(r, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case startsWith(r, "\xff\xfe") || len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case startsWith(r, "\xfe\xff") || len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case name == "":
		return nil, nil
	}
	code, err := htmlindex.Get(name)
	if err != nil {
		return nil, fault.Inputf("--encoding %q is unknown: use a name such as windows-1251 or shift_jis", name)
	}
	return code, nil
}

// splitLines ends a line at LF, CR or CRLF.
func (t *text) splitLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	i := bytes.IndexAny(data, "\r\n")
	switch {
	case i > t.longest || i < 0 && len(data) > t.longest:
		return 0, nil, bufio.ErrTooLong
	case i < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case i < 0 || data[i] == '\r' && i+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[i:], []byte("\r\n")):
		return i + 2, data[:i], nil
	}
	return i + 1, data[:i], nil
}

// next returns io.EOF after the last line.
func (t *text) next() (l line, err error) {
	if len(t.ahead) > 0 {
		l, t.ahead = t.ahead[0], t.ahead[1:]
		return l, nil
	}
	return t.scan()
}

func (t *text) scan() (line, error) {
	if t.scanner == nil {
		t.scanner = bufio.NewScanner(t.reader)
		t.scanner.Buffer(make([]byte, 1<<16), longestList+2)
		t.scanner.Split(t.splitLines)
	}
	more := t.scanner.Scan()
	switch err := t.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, fault.Inputf("line %d is longer than %d MiB", t.number+1, t.longest>>20)
	case err != nil:
		return line{}, fault.Inputf("the file cannot be read past line %d: %w", t.number, err)
	case !more:
		return line{}, io.EOF
	}
	t.number++
	content, err := t.decode(t.scanner.Bytes())
	return line{t.number, content}, err
}

// foreignRun matches letters beyond ASCII in a row, which Western names seldom have.
var foreignRun = regexp.MustCompile(`[^\x00-\x7f]{3}`)

// decode takes a line that is not UTF-8 as Windows-1252, if it looks Western.
func (t *text) decode(raw []byte) (string, error) {
	var seen byte
	for _, b := range raw {
		if seen |= b; b == 0 {
			return "", fault.Inputf("line %d holds a zero byte: the file is not text", t.number)
		}
	}
	if seen < utf8.RuneSelf {
		return string(raw), nil
	}
	content := strings.TrimPrefix(string(raw), "\ufeff") // where files were joined
	if utf8.Valid(raw) {
		t.utf8 = true
	} else {
		if !t.legacy {
			t.file.note("line %d is not UTF-8, so the file is read as windows-1252; --encoding names another", t.number)
		}
		content, _ = charmap.Windows1252.NewDecoder().String(content) // it takes any byte
		t.legacy = true
	}
	if t.legacy && (t.utf8 || foreignRun.MatchString(content)) || (t.decoded || t.legacy) && strings.ContainsRune(content, utf8.RuneError) {
		return "", fault.Inputf("line %d is in an unknown encoding: name it with --encoding, as in windows-1251", t.number)
	}
	return content, nil
}

// sample returns the first lines, which next will still return.
func (t *text) sample() ([]line, error) {
	for size := 0; len(t.ahead) < sampleLines && size < 4*longestLine; {
		l, err := t.scan()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		t.ahead, size = append(t.ahead, l), size+len(l.text)
	}
	return t.ahead, nil
}

// each calls visit for each line that is left.
func (t *text) each(visit func(line) error) error {
	for {
		l, err := t.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(l)
		}
		if err != nil {
			return err
		}
	}
}
