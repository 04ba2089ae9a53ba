package edgefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

func (f *File) openText(r *bufio.Reader) (*text, error) {
	t := &text{file: f, reader: r, longest: longestLine}
	code, err := chooseEncoding(peek(r, 4), f.opts.Encoding)
	if t.decoded = code != nil; t.decoded {
		t.reader = buffered(code.NewDecoder().Reader(r))
	}
	if peek(t.reader, len(byteOrderMark)) == byteOrderMark {
		_, _ = t.reader.Discard(len(byteOrderMark)) // they are in the buffer
	}
	return t, err
}

// chooseEncoding returns nil for UTF-8.
func chooseEncoding(head, name string) (encoding.Encoding, error) {
	switch {
	case strings.HasPrefix(head, byteOrderMark):
		return nil, nil
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case strings.HasPrefix(head, "\xff\xfe") || len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case strings.HasPrefix(head, "\xfe\xff") || len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case name == "":
		return nil, nil
	}
	code, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("--encoding %q is unknown: use a name such as windows-1251 or shift_jis", name)
	}
	return code, nil
}

// isPlain reports whether all lines of a block are right as they are.
func (t *text) isPlain(block []byte) bool {
	if isASCII(block) {
		return true
	}
	plain := !t.legacy && utf8.Valid(block) && bytes.IndexByte(block, 0) < 0 && !bytes.Contains(block, []byte(byteOrderMark)) && !bytes.Contains(block, []byte("\ufffd"))
	t.utf8 = t.utf8 || plain
	return plain
}

// isASCII is false of a zero byte too.
func isASCII(b []byte) bool {
	var seen uint64
	for ; len(b) >= 8; b = b[8:] {
		word := binary.LittleEndian.Uint64(b)
		seen |= word | (word - ones)
	}
	for _, c := range b {
		seen |= uint64(c | (c - 1))
	}
	return seen&highBits == 0
}

// foreignRun matches letters beyond ASCII in a row, which Western names seldom have.
var foreignRun = regexp.MustCompile(`[^\x00-\x7f]{3}`)

// decode takes a line that is not UTF-8 as Windows-1252, if it looks Western.
func (t *text) decode(raw string) (string, error) {
	var seen byte
	for i := range len(raw) {
		if seen |= raw[i]; raw[i] == 0 {
			return "", fmt.Errorf("line %d holds a zero byte: the file is not text", t.number)
		}
	}
	if seen < utf8.RuneSelf {
		return raw, nil
	}
	content := strings.TrimPrefix(raw, byteOrderMark) // where files were joined
	if utf8.ValidString(raw) {
		t.utf8 = true
	} else {
		if !t.legacy {
			t.file.note("line %d is not UTF-8, so the file is read as windows-1252; --encoding names another", t.number)
		}
		content, t.legacy = fromWestern(content), true
	}
	if t.legacy && (t.utf8 || foreignRun.MatchString(content)) || (t.decoded || t.legacy) && strings.ContainsRune(content, utf8.RuneError) {
		return "", fmt.Errorf("line %d is in an unknown encoding: name it, as in --encoding windows-1251", t.number)
	}
	return content, nil
}

func fromWestern(raw string) string {
	content, _ := charmap.Windows1252.NewDecoder().String(raw) // it takes any byte
	return content
}
