package textfile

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

	"ghsync/connector/internal/unpack"
)

const (
	byteOrderMark = "\ufeff"
	// markSize is how many bytes tell the encodings of Unicode apart.
	markSize = 4
)

// toUTF8 converts a text whose first bytes, or else the given name, tell its encoding.
// It drops a byte order mark.
func toUTF8(source *bufio.Reader, name string) (text *bufio.Reader, converted bool, err error) {
	code, err := chooseEncoding(unpack.Peek(source, markSize), name)
	if err != nil {
		return nil, false, err
	}
	if code != nil {
		source = unpack.Buffered(code.NewDecoder().Reader(source))
	}
	if unpack.Peek(source, len(byteOrderMark)) == byteOrderMark {
		discard(source, len(byteOrderMark))
	}
	return source, code != nil, nil
}

// chooseEncoding returns nil for UTF-8.
func chooseEncoding(head, name string) (encoding.Encoding, error) {
	// UTF-16 without a mark shows in its first two characters: ASCII has a zero for its high byte.
	full := len(head) == markSize
	looksLittleEndian := full && head[0] != 0 && head[1] == 0 && head[3] == 0
	looksBigEndian := full && head[0] == 0 && head[1] != 0 && head[2] == 0

	switch {
	case strings.HasPrefix(head, byteOrderMark):
		return nil, nil
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case strings.HasPrefix(head, "\xff\xfe") || looksLittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case strings.HasPrefix(head, "\xfe\xff") || looksBigEndian:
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

// lineDecoder checks that lines are UTF-8. It takes a line that is not as Windows-1252,
// for as long as the file looks Western.
type lineDecoder struct {
	converted bool // the text was converted from a named encoding
	note      func(string)

	// These say which kinds of line beyond ASCII the file has had. It may not have both.
	sawUTF8    bool
	sawWestern bool
}

// isPlain reports whether all lines of a block are right as they are.
func (d *lineDecoder) isPlain(block []byte) bool {
	if isASCII(block) {
		return true
	}
	if d.sawWestern || !utf8.Valid(block) {
		return false
	}
	for _, suspect := range []string{"\x00", byteOrderMark, string(utf8.RuneError)} {
		if bytes.Contains(block, []byte(suspect)) {
			return false
		}
	}
	d.sawUTF8 = true
	return true
}

// isASCII reports whether all bytes are from 1 to 127. It tests eight at a time: any other
// byte has its high bit set, either as it is or once 1 is taken from it.
func isASCII(data []byte) bool {
	const (
		ones     = 0x0101010101010101
		highBits = 0x8080808080808080
	)
	var seen uint64
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		seen |= word | (word - ones)
	}
	for _, c := range data {
		seen |= uint64(c | (c - 1))
	}
	return seen&highBits == 0
}

// foreignRun matches three letters beyond ASCII in a row, which Western names seldom have.
var foreignRun = regexp.MustCompile(`[^\x00-\x7f]{3}`)

// decode returns a line as UTF-8.
func (d *lineDecoder) decode(line Line) (Line, error) {
	raw := line.Text
	var seenBits byte
	for i := range len(raw) {
		if raw[i] == 0 {
			return Line{}, fmt.Errorf("line %d holds a zero byte: the file is not text", line.Number)
		}
		seenBits |= raw[i]
	}
	if seenBits < utf8.RuneSelf {
		return line, nil
	}

	line.Text = strings.TrimPrefix(raw, byteOrderMark) // files that were joined have one in the middle
	if utf8.ValidString(raw) {
		d.sawUTF8 = true
	} else {
		if !d.sawWestern {
			d.note(fmt.Sprintf("line %d is not UTF-8, so the file is read as windows-1252; "+
				"--encoding names another", line.Number))
		}
		d.sawWestern = true
		line.Text = FromWestern(line.Text)
	}

	if d.isGarbled(line.Text) {
		return Line{}, fmt.Errorf("line %d is in an unknown encoding: "+
			"name it, as in --encoding windows-1251", line.Number)
	}
	return line, nil
}

// isGarbled reports whether a decoded line shows that the encoding was wrong.
func (d *lineDecoder) isGarbled(text string) bool {
	if d.sawWestern && (d.sawUTF8 || foreignRun.MatchString(text)) {
		return true
	}
	return (d.converted || d.sawWestern) && strings.ContainsRune(text, utf8.RuneError)
}

// FromWestern converts a text from Windows-1252 to UTF-8.
func FromWestern(raw string) string {
	text, _ := charmap.Windows1252.NewDecoder().String(raw) // it takes any byte
	return text
}
