package compare

import (
	"encoding/json"
	"math/big"

	"ghsync/job/drift"
)

// load is the fraction Size/Value: how many nodes depend on how much weight.
// A value of 0 makes it infinite. Loads are compared exactly, since two syncs may count weights
// in different units.
type load struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
}

func loadOf(b drift.Bottleneck) load { return load{Value: b.Value, Size: b.Size} }

func (l load) value() *big.Rat {
	value, ok := new(big.Rat).SetString(string(l.Value))
	if !ok {
		return new(big.Rat)
	}
	return value
}

// compare returns -1, 0 or 1 as the load is below, at or above another.
func (l load) compare(other load) int {
	// Multiplying across avoids a division by 0.
	left := new(big.Rat).Mul(big.NewRat(int64(l.Size), 1), other.value())
	right := new(big.Rat).Mul(big.NewRat(int64(other.Size), 1), l.value())
	return left.Cmp(right)
}

func (l load) times(factor int) load { return load{Value: l.Value, Size: l.Size * factor} }

// weakerThan reports whether the load is higher than another in a way that is worth telling:
// by a lighter cut, or by a quarter or more.
func (l load) weakerThan(other load) bool {
	if l.compare(other) <= 0 {
		return false
	}
	lighter := l.value().Cmp(other.value()) < 0
	quarterHigher := l.times(4).compare(other.times(5)) >= 0
	return lighter || quarterHigher
}
