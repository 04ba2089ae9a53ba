package nearby

import (
	"cmp"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// point is a place in a plane, where z is 0, or on a globe of the earth's size in kilometres.
type point struct{ x, y, z float64 }

const earthRadius = 6371.0

func pointAt(x, y float64, geographic bool) point {
	if !geographic {
		return point{x: x, y: y}
	}
	const radiansPerDegree = math.Pi / 180
	sinLongitude, cosLongitude := math.Sincos(x * radiansPerDegree)
	sinLatitude, cosLatitude := math.Sincos(y * radiansPerDegree)
	return point{
		x: earthRadius * cosLatitude * cosLongitude,
		y: earthRadius * cosLatitude * sinLongitude,
		z: earthRadius * sinLatitude,
	}
}

// distanceTo measures a straight line. On a globe that line runs underground.
func (p point) distanceTo(q point) float64 {
	dx := p.x - q.x
	dy := p.y - q.y
	dz := p.z - q.z
	return math.Sqrt(dx*dx + dy*dy + dz*dz)
}

// Length returns the distance between two places. Between geographic ones it is in kilometres
// along the earth's surface.
func Length(x1, y1, x2, y2 float64, geographic bool) float64 {
	line := pointAt(x1, y1, geographic).distanceTo(pointAt(x2, y2, geographic))
	if !geographic {
		return line
	}
	return 2 * earthRadius * math.Asin(min(1, line/(2*earthRadius)))
}

// ByPositions returns the space in which a distance is a straight line. A node whose coordinates
// are NaN takes the place of the node that is the fewest links away and has one.
// If that holds for most nodes, the result is that of [BySteps].
func ByPositions(links *graph.Graph, x, y []float64, geographic bool) (*Space, error) {
	steps, err := BySteps(links)
	if err != nil {
		return nil, err
	}
	placed := func(v graph.Node) bool { return isFinite(x[v]) && isFinite(y[v]) }
	nearest := steps.cellsAround(placed)
	own := 0
	for v, origin := range nearest.origin {
		if origin == graph.Node(v) {
			own++
		}
	}
	if 2*own <= len(x) {
		return steps, nil
	}

	s := &Space{points: make([]point, len(x))}
	plane := make([]point, len(x))
	for v, origin := range nearest.origin {
		s.points[v] = pointAt(x[origin], y[origin], geographic)
		plane[v] = point{x: x[origin], y: y[origin]}
	}
	return s, s.weave(plane)
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// weave joins each node to the next few along three curves that fill the plane. Two close points
// may be far apart on one curve, but rarely on all of three shifted ones (Chan, 2002).
func (s *Space) weave(plane []point) (err error) {
	const curves, nextFew = 3, 3
	var edges []graph.Edge
	for curve := range curves {
		order := alongCurve(plane, float64(curve)/curves)
		for i, u := range order {
			for _, v := range order[i+1 : min(len(order), i+1+nextFew)] {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
		if curve == 0 {
			s.rank = make([]int32, len(order))
			for i, v := range order {
				s.rank[v] = int32(i)
			}
		}
	}
	s.web, err = graph.New(make([]string, len(plane)), edges)
	return err
}

// alongCurve sorts the nodes along a Z-order curve. The shift moves the curve by a share of the
// points' extent.
func alongCurve(plane []point, shift float64) []graph.Node {
	const bits = 30
	lowest := plane[0]
	for _, p := range plane {
		lowest.x = min(lowest.x, p.x)
		lowest.y = min(lowest.y, p.y)
	}
	extent := math.SmallestNonzeroFloat64
	for _, p := range plane {
		extent = max(extent, p.x-lowest.x, p.y-lowest.y)
	}
	cell := func(offset float64) uint64 { return uint64((offset/extent + shift) / 2 * (1 << bits)) }

	keys := make([]uint64, len(plane))
	order := make([]graph.Node, len(plane))
	for v, p := range plane {
		column := cell(p.x - lowest.x)
		row := cell(p.y - lowest.y)
		for bit := range bits {
			keys[v] |= (column >> bit & 1) << (2 * bit)
			keys[v] |= (row >> bit & 1) << (2*bit + 1)
		}
		order[v] = graph.Node(v)
	}
	slices.SortStableFunc(order, func(u, v graph.Node) int { return cmp.Compare(keys[u], keys[v]) })
	return order
}
