// Package stablehash holds hashes that are the same in every run and every release.
//
// Stored digests and the solvers' ties depend on these values, so they must never change.
package stablehash

// String returns the 64-bit FNV-1a hash of a text, such as a node's name or a window's label.
// Package hash/fnv gives the same value, but takes only bytes, which would cost a copy.
func String(text string) uint64 {
	const (
		offsetBasis = 14695981039346656037
		prime       = 1099511628211
	)
	hash := uint64(offsetBasis)
	for i := range len(text) {
		hash ^= uint64(text[i])
		hash *= prime
	}
	return hash
}

// Mix scrambles a number, so that similar numbers give unrelated results. It is the last
// step of the random generator SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
