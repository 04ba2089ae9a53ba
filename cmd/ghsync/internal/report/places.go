package report

import (
	"encoding/binary"
	"math"
	"slices"

	"ghsync/connector"
)

// packPlaces returns where each node lies on the map, or nil if the positions give no map.
//
// A node takes two little-endian float32 values: the distance from the map's left edge, and that from
// its top. The longer side of the map has the length 1. Both values are NaN for a node without a position.
func packPlaces(positions *connector.Positions) []byte {
	if positions == nil {
		return nil
	}
	xs := positions.X
	ys := positions.Y
	if len(known(xs)) == 0 {
		return nil
	}
	if positions.Geographic {
		xs = eastings(xs, ys)
	}

	left, right := extremes(xs)
	bottom, top := extremes(ys)
	side := max(right-left, top-bottom)
	if side == 0 || math.IsInf(side, 0) {
		return nil
	}
	var packed []byte
	for v := range xs {
		packed = appendFloat32(packed, (xs[v]-left)/side)
		packed = appendFloat32(packed, (top-ys[v])/side)
	}
	return packed
}

func appendFloat32(packed []byte, value float64) []byte {
	return binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(value)))
}

// known returns the values that are not NaN.
func known(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), math.IsNaN)
}

func extremes(values []float64) (least, most float64) {
	values = known(values)
	return slices.Min(values), slices.Max(values)
}

const fullCircle = 360

// eastings turns longitudes into distances to the east, in degrees of latitude. This is the
// equirectangular projection, with true shapes at the middle latitude of the network.
func eastings(longitudes, latitudes []float64) []float64 {
	south, north := extremes(latitudes)
	middle := (south + north) / 2
	shrink := math.Cos(middle * math.Pi / 180)
	west := westernEdge(known(longitudes))

	xs := make([]float64, len(longitudes))
	for v, longitude := range longitudes {
		xs[v] = degreesEast(west, longitude) * shrink
	}
	return xs
}

// westernEdge returns the longitude at which the map begins: the end of the widest gap between
// nodes. So a network in the Pacific is not torn in two at the 180th meridian.
func westernEdge(longitudes []float64) float64 {
	slices.Sort(longitudes)
	previous := longitudes[len(longitudes)-1]
	edge := longitudes[0]
	widest := 0.0
	for _, longitude := range longitudes {
		gap := degreesEast(previous, longitude)
		if gap > widest {
			widest = gap
			edge = longitude
		}
		previous = longitude
	}
	return edge
}

// degreesEast returns how far one must go east from one longitude to reach another.
func degreesEast(from, to float64) float64 {
	return math.Mod(to-from+2*fullCircle, fullCircle)
}
