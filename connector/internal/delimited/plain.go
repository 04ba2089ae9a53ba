package delimited

import (
	"math/bits"
	"strings"
)

// Most lines of most tables are plain: they hold cells between single delimiters, and no
// quote or control character. This file splits such a line eight bytes at a time. A word
// holds eight bytes, with the first one lowest.

const (
	wordSize = 8
	ones     = 0x0101010101010101
	highBits = 0x8080808080808080
)

// SplitPlain fills all cells from the line at the start of a block of lines, and returns the
// line's length with its end. It returns 0 if the line is not plain, has another number of
// cells, or is too near the end of the block. Such a line is for a [Splitter].
func SplitPlain(cells []string, block string, delimiter byte) int {
	bySpaces := delimiter == ' '
	delimiters := uint64(delimiter) * ones
	var beyondASCII uint64
	if bySpaces {
		beyondASCII = highBits // such a byte could be a part of another kind of space
	}

	at := 0
	for i := range cells {
		// Move on to the first byte that cannot be inside a plain cell.
		start := at
		for {
			if len(block)-at <= wordSize { // one more byte is read after a CR
				return 0
			}
			word := loadWord(block[at:])
			stops := markEqual(word, delimiters) | markEqual(word, '"'*ones) | markBelow(word, ' ')
			stops |= word & beyondASCII
			if stops != 0 {
				at += bits.TrailingZeros64(stops) / 8
				break
			}
			at += wordSize
		}

		cell := block[start:at]
		if cell == "" || !IsInk(cell[0]) || !IsInk(cell[len(cell)-1]) {
			if bySpaces {
				return 0
			}
			cell = strings.TrimSpace(cell)
		}
		cells[i] = cell

		stop := block[at]
		switch {
		case i < len(cells)-1:
			isDelimiter := stop == delimiter || bySpaces && stop == '\t'
			if !isDelimiter {
				return 0
			}
			at++
		case stop == '\n':
			return at + 1
		case stop == '\r' && block[at+1] == '\n':
			return at + 2
		}
	}
	return 0
}

// loadWord returns the first eight bytes of a text. It compiles to one load.
func loadWord(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// markBelow sets the high bit of the first byte of a word that is less than limit. It marks
// no earlier byte, and the marks of later bytes mean nothing.
func markBelow(word, limit uint64) uint64 {
	return (word - limit*ones) &^ word & highBits
}

// markEqual is markBelow for the first byte in which two words are equal.
func markEqual(word, other uint64) uint64 {
	return markBelow(word^other, 1)
}
