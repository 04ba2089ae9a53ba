package graph_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

func quantize(t *testing.T, texts string) ([]int64, graph.Scale, error) {
	t.Helper()
	var weights []graph.Decimal
	for text := range strings.FieldsSeq(texts) {
		d, err := graph.ParseDecimal(text)
		if err != nil {
			t.Fatalf("%s %v", text, err)
		}
		weights = append(weights, d)
	}
	return graph.Quantize(weights)
}

func TestQuantize(t *testing.T) {
	for _, c := range []struct {
		given, want       string
		decimals, rounded int
	}{
		{"1 2.0 3e2 0 -0.0 +4 0e999", "1 2 300 0 0 4 0", 0, 0},
		{"0.1 .25 1E-3 7. 1200e-2", "0.1 0.25 0.001 7 12", 3, 0},
		{"4611686018427387903", "4611686018427387903", 0, 0},
		{"9007199254740993.0", "9007199254740993", 0, 0},
		{"0.123456789012345", "0.123456789012345", 15, 0},
		{"0.30000000000000004 1", "0.3 1", 9, 1},
		{"0.6666666666666666 0.5", "0.666666667 0.5", 9, 1},
		{"3.3333333333333333e-7", "0.000000333333", 12, 1},
		{"1.00000000000000000000000001", "1", 9, 1},
		{"1e-30 1e15", "0.001 1000000000000000", 3, 1},
		{"1e-9999999999 1e18", "1 1000000000000000000", 0, 1},
	} {
		units, scale, err := quantize(t, c.given)
		var got []string
		for _, x := range units {
			got = append(got, scale.Format(x))
		}
		wantScale := graph.Scale{Decimals: c.decimals, Rounded: c.rounded}
		if err != nil || strings.Join(got, " ") != c.want || scale != wantScale {
			t.Errorf("%s: got %v, %+v, %v", c.given, got, scale, err)
		}
	}
	if _, _, err := quantize(t, "3e18 2e18 0.5"); !errors.Is(err, graph.ErrOverflow) {
		t.Errorf("got %v, want an overflow", err)
	}
}

func TestParseDecimalNamesTheProblem(t *testing.T) {
	for text, want := range map[string]string{
		"": "not a number", "heavy": "not a number", "1,5": "not a number", "0x1p2": "not a number",
		"NaN": "NaN", "Infinity": "infinite", "-inf": "infinite",
		"-1": "negative", "-0.5": "negative", "-1e-999": "negative",
		"1e19": "overflows", "1e999": "overflows",
		"4611686018427387904": "overflows", "4611686018427387904.0": "overflows",
	} {
		if _, err := graph.ParseDecimal(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestShortFloatsSurviveExactly(t *testing.T) {
	rng := testgraphs.Rand(1)
	for range 10000 {
		x := float64(rng.Int64N(1e12)) / math.Pow10(rng.IntN(12))
		d, err := graph.FloatDecimal(x)
		units, scale, err2 := graph.Quantize([]graph.Decimal{d})
		if err != nil || err2 != nil || scale.Rounded != 0 || scale.Float(units[0]) != x {
			t.Fatalf("%v became %v at %+v (%v, %v)", x, units, scale, err, err2)
		}
	}
}

func ExampleQuantize() {
	var weights []graph.Decimal
	for _, x := range []float64{0.1, 0.2, 1.25} {
		d, err := graph.FloatDecimal(x)
		if err != nil {
			log.Fatal(err)
		}
		weights = append(weights, d)
	}
	units, scale, err := graph.Quantize(weights)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(units, scale.Format(units[0]+units[1]))
	// Output: [10 20 125] 0.3
}
