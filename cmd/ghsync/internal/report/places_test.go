package report

import (
	"encoding/binary"
	"math"
	"testing"

	"ghsync/connector"
)

func TestPlaces(t *testing.T) {
	none := math.NaN()
	cases := map[string]struct {
		positions connector.Positions
		want      []float64 // the distances from the left and from the top, node by node
	}{
		"a plane keeps its shape, with north at the top": {
			connector.Positions{X: []float64{100, 140, none}, Y: []float64{10, 30, none}},
			[]float64{0, 0.5, 1, 0, none, none},
		},
		"at 60 degrees north, a degree of longitude is half as long": {
			connector.Positions{X: []float64{10, 12}, Y: []float64{59, 61}, Geographic: true},
			[]float64{0, 1, 0.5, 0},
		},
		"the 180th meridian tears nothing apart": {
			connector.Positions{X: []float64{-178, 178, 179}, Y: []float64{0, 0, 0}, Geographic: true},
			[]float64{1, 0, 0, 0, 0.25, 0},
		},
		"one place is no map": {connector.Positions{X: []float64{3, 3}, Y: []float64{4, 4}}, nil},
		"no place is no map":  {connector.Positions{X: []float64{none}, Y: []float64{none}}, nil},
	}
	for name, c := range cases {
		packed := packPlaces(&c.positions)
		if len(packed) != 4*len(c.want) {
			t.Fatalf("%s: got %d bytes", name, len(packed))
		}
		for i, want := range c.want {
			got := float64(math.Float32frombits(binary.LittleEndian.Uint32(packed[4*i:])))
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-6 {
				t.Errorf("%s: value %d is %v, want %v", name, i, got, want)
			}
		}
	}
}
