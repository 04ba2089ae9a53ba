package writeback

import (
	"math"
	"math/bits"

	"ghsync/internal/stablehash"
)

// columnSet has a bit for each column of a part.
type columnSet uint8

// mostColumns is how many columns a [columnSet], and so a part, can have.
const mostColumns = 8

func (s *columnSet) add(column int) {
	*s |= 1 << column
}

func (s columnSet) has(column int) bool {
	return s&(1<<column) != 0
}

func (s columnSet) count() int {
	return bits.OnesCount8(uint8(s))
}

// pick returns the items of the columns in the set.
func pick[S ~[]T, T any](items S, columns columnSet) S {
	var picked S
	for column, item := range items {
		if columns.has(column) {
			picked = append(picked, item)
		}
	}
	return picked
}

// fingerprint stands for a row, so that the stored rows need not be kept in memory. A row has
// the same fingerprint as it is written, and as the driver returns it.
type fingerprint struct {
	// The last column has a hash of its own, so that a comparison can leave it out. In a tree,
	// that column is the bottleneck.
	hashOfLast, hashOfOthers uint64

	present columnSet // the columns that have a value
	floats  columnSet // the columns that hold floats
}

// fingerprintOf takes the first values of a row that has so many columns. The others count as missing.
func fingerprintOf(values row, columns int) fingerprint {
	var f fingerprint
	for column, value := range values {
		if value == nil {
			continue
		}

		hash, isFloat := hashValue(value)
		f.present.add(column)
		if isFloat {
			f.floats.add(column)
		}

		if column == columns-1 {
			f.hashOfLast = hash
		} else {
			f.hashOfOthers += stablehash.Mix(hash + uint64(column))
		}
	}
	return f
}

// retyped returns the columns that hold floats in one row, and other values in the other row.
func (f fingerprint) retyped(other fingerprint) columnSet {
	inBoth := f.present & other.present
	return inBoth & (f.floats ^ other.floats)
}

// hashValue hashes a number or a list of numbers, and reports whether it ends in a float. Each
// type is mixed in its own way, so that 2, 2.0 and [2] have different hashes.
func hashValue(value any) (hash uint64, isFloat bool) {
	const hashOfOtherTypes = 1

	switch value := value.(type) {
	case int64:
		return stablehash.Mix(uint64(value) + 1), false
	case float64:
		return stablehash.Mix(^math.Float64bits(value)), true
	case []int64:
		return hashList(value)
	case []float64:
		return hashList(value)
	case []any:
		return hashList(value)
	}
	return hashOfOtherTypes, false
}

func hashList[T any](items []T) (hash uint64, isFloat bool) {
	for _, item := range items {
		var ofItem uint64
		ofItem, isFloat = hashValue(item)
		hash = stablehash.Mix(hash+ofItem) + 1
	}
	return stablehash.Mix(hash + 2), isFloat
}
