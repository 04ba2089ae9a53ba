package writeback

import (
	"math"

	"ghsync/internal/bolt"
)

// fingerprint stands for the values of a node's properties.
type fingerprint struct {
	// last covers the last property, and most all others.
	most, last uint64
	// present and floats have a bit for each property that is set, and that holds floats.
	present, floats uint8
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// hashValue hashes a value alike as it is written and as the driver returns it.
func hashValue(value any) (hash uint64, floats bool) {
	switch x := value.(type) {
	case int64:
		return mix(uint64(x) + 1), false
	case float64:
		return mix(^math.Float64bits(x)), true
	case []int64:
		return hashList(x)
	case []float64:
		return hashList(x)
	case []any:
		return hashList(x)
	}
	return 1, false
}

func hashList[T any](items []T) (hash uint64, floats bool) {
	for _, item := range items {
		var h uint64
		h, floats = hashValue(item)
		hash = mix(hash+h) + 1
	}
	return mix(hash + 2), floats
}

// add takes in the value of property i of so many.
func (f *fingerprint) add(i, count int, value any) {
	if value == nil || bolt.IsMissing(value) {
		return
	}
	hash, floats := hashValue(value)
	if f.present |= 1 << i; floats {
		f.floats |= 1 << i
	}
	if i == count-1 {
		f.last = hash
	} else {
		f.most += mix(hash + uint64(i))
	}
}

func fingerprintOf(row []any) (f fingerprint) {
	for i, value := range row {
		f.add(i, len(row), value)
	}
	return f
}
