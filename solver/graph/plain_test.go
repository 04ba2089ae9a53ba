package graph

import (
	"math/rand/v2"
	"testing"
)

func TestPlainNumbersReadLikeAnyOther(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	plain := 0
	for range 20_000 {
		text := make([]byte, rng.IntN(18))
		for i := range text {
			text[i] = "0001234567899."[rng.IntN(14)]
		}
		if got, ok := parsePlain(string(text)); ok {
			plain++
			if want, err := parseAny(string(text)); got != want || err != nil {
				t.Fatalf("%s: got %+v, want %+v, %v", text, got, want, err)
			}
		}
	}
	if plain == 0 {
		t.Error("no number was plain")
	}
}
