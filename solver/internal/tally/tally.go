// Package tally adds up amounts by key, again and again for a few of many keys.
package tally

// Tally adds up positive amounts by key. Clearing it takes no longer than filling it did.
type Tally[Amount int64 | float64] struct {
	Sums []Amount
	// Keys holds the keys that have a sum, in the order of their first amounts.
	Keys []int32
}

// New returns an empty tally for the keys below a number.
func New[Amount int64 | float64](keys int) *Tally[Amount] {
	return &Tally[Amount]{Sums: make([]Amount, keys)}
}

// Add adds a positive amount to the sum of a key.
func (t *Tally[Amount]) Add(key int32, amount Amount) {
	if t.Sums[key] == 0 {
		t.Keys = append(t.Keys, key)
	}
	t.Sums[key] += amount
}

// Reset empties the tally.
func (t *Tally[Amount]) Reset() {
	for _, key := range t.Keys {
		t.Sums[key] = 0
	}
	t.Keys = t.Keys[:0]
}
