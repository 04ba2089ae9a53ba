package stablehash

import (
	"hash/fnv"
	"testing"
)

func TestStringIsFNV1a(t *testing.T) {
	for _, text := range []string{"", "all", "2001-05", "größer\xff"} {
		want := fnv.New64a()
		if _, err := want.Write([]byte(text)); err != nil {
			t.Fatal(err)
		}
		if got := String(text); got != want.Sum64() {
			t.Errorf("%q: got %x, want %x", text, got, want.Sum64())
		}
	}
}

func TestMixGivesTheFirstNumberOfSplitMix64(t *testing.T) {
	const firstState = 0x9e3779b97f4a7c15
	const want uint64 = 0xe220a8397b1dcdaf
	if got := Mix(firstState); got != want {
		t.Errorf("got %x, want %x", got, want)
	}
}
