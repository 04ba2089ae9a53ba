package edgefile

import (
	"math/bits"
	"strings"
)

// Most lines of most tables are cells between single delimiters, and nothing else. This
// reads those eight bytes at a time, and leaves any other line to the general way.

const ones, highBits = 0x0101010101010101, 0x8080808080808080

func eightBytes(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 | uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// below has the high bit of the first byte that is less than c, and none of a byte before it.
func below(word, c uint64) uint64 { return (word - c*ones) &^ word & highBits }

// plainCells fills all cells from the line at the start of a block, and returns the line's
// length with its end, or 0 if the line is not plain or the block nearly over.
func plainCells(cells []string, block string, delimiter byte) int {
	delimiters, spaces := uint64(delimiter)*ones, uint64(0)
	if delimiter == ' ' {
		spaces = highBits // beyond ASCII there are more of them
	}
	at := 0
	for i := range cells {
		start := at
		for {
			if len(block)-at < 9 {
				return 0
			}
			word := eightBytes(block[at:])
			if stop := below(word^delimiters, 1) | below(word^'"'*ones, 1) | below(word, ' ') | word&spaces; stop != 0 {
				at += bits.TrailingZeros64(stop) / 8
				break
			}
			at += 8
		}
		if cells[i] = block[start:at]; at == start && spaces != 0 || at > start && (!isInk(block[start]) || !isInk(block[at-1])) {
			if cells[i] = strings.TrimSpace(cells[i]); spaces != 0 {
				return 0
			}
		}
		switch c := block[at]; {
		case i < len(cells)-1:
			if at++; c != delimiter && (c != '\t' || spaces == 0) {
				return 0
			}
		case c == '\n':
			return at + 1
		case c == '\r' && block[at+1] == '\n':
			return at + 2
		}
	}
	return 0
}

// plainRows reads on in the block for as long as its lines are plain, and full rows.
func (t *table) plainRows(cells []string, yield, pass func(Row) error) (err error) {
	in, at := t.in, &t.columns
	if len(in.ahead) > 0 || !in.plain || in.number < t.start {
		return nil
	}
	firstName, ordinary := cellAt(t.header, 0), t.recipients == nil && t.requoted == nil
	for err == nil {
		length := plainCells(cells, in.block, t.delimiter)
		if length == 0 || length > longestLine || cells[0] == "" || t.isMark[cells[0][0]] || len(cells[0]) == len(firstName) && strings.EqualFold(cells[0], firstName) || cells[at[source]] == "" || cells[at[target]] == "" {
			return nil
		}
		l := line{in.number + 1, in.block[:length]}
		in.number, in.block = l.number, in.block[length:]
		switch row := t.rowOf(l.number, cells); {
		case !ordinary:
			err = t.read(l, cells, pass)
		case row.Time == "" && allDigits(row.Weight):
			err = yield(row)
		default:
			err = pass(row)
		}
	}
	return err
}
