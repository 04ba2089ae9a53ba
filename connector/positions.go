package connector

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

var (
	longitudeNames = []string{"lon", "longitude", "lng", "long"}
	latitudeNames  = []string{"lat", "latitude"}
)

// usualAxes lists the pairs of properties that place nodes by default, the likeliest first.
var usualAxes = [][2]string{
	{"lon", "lat"}, {"longitude", "latitude"}, {"lng", "lat"}, {"long", "lat"},
	{"x", "y"}, {"x_coord", "y_coord"},
}

// usualPoints lists the columns in which a file may hold points.
var usualPoints = []string{"pos", "position", "point", "location", "geometry", "geom", "wkt"}

// findPositions sets the positions, if they are asked for.
func (g *Graph) findPositions(ctx context.Context, opts *NetworkOptions, facts nodeFacts) error {
	if opts.Position != "" {
		err := g.readPositions(ctx, opts.positionProperties(), facts)
		return blameFlag("--position", opts.Position, err)
	}
	if !opts.Inquiry.Positions {
		return nil
	}

	examples, err := facts.examples(ctx)
	if err != nil {
		return err
	}
	properties := usualPosition(examples)
	if properties == nil {
		return nil
	}

	// The user has not named these properties, so they may mean something else.
	err = g.readPositions(ctx, properties, facts)
	if errors.Is(err, fault.ErrInput) {
		g.notef("the nodes are not placed by %s: %v", strings.Join(properties, " and "), err)
		return nil
	}
	return err
}

// positionProperties returns the properties that Position lists.
func (s Supply) positionProperties() []string {
	if s.Position == "" {
		return nil
	}
	properties := strings.Split(s.Position, ",")
	for i := range properties {
		properties[i] = strings.TrimSpace(properties[i])
	}
	return properties
}

// usualPosition takes an example of each property. It returns the two properties that usually hold
// coordinates, or else one that holds a point, or else nil.
func usualPosition(examples map[string]string) []string {
	properties := slices.Sorted(maps.Keys(examples))
	for _, axes := range usualAxes {
		x := indexFold(properties, axes[0])
		y := indexFold(properties, axes[1])
		if x >= 0 && y >= 0 {
			return []string{properties[x], properties[y]}
		}
	}
	for _, property := range properties {
		example := examples[property]
		isUsualName := indexFold(usualPoints, property) >= 0
		if wellKnownPoint.MatchString(example) || isUsualName && barePoint.MatchString(example) {
			return []string{property}
		}
	}
	return nil
}

// indexFold returns the position of a name in a list, in any letter case, or -1.
func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// readPositions takes the positions from two properties with coordinates, or from one with points.
func (g *Graph) readPositions(ctx context.Context, properties []string, facts nodeFacts) (err error) {
	var positions *Positions
	switch len(properties) {
	case 1:
		positions, err = g.readPoints(ctx, properties[0], facts)
	case 2:
		positions, err = g.readAxes(ctx, properties[0], properties[1], facts)
	default:
		err = fault.Inputf("name two properties, as in lon,lat, or one that holds points")
	}
	if err != nil {
		return err
	}
	if positions.settle() == 0 {
		return fault.Inputf("no node has both coordinates")
	}
	g.Positions = positions
	return nil
}

func (g *Graph) readAxes(ctx context.Context, xName, yName string, facts nodeFacts) (*Positions, error) {
	// People say "lat,lon" as often as "lon,lat", and mean the same map.
	if isGeographic(yName, xName) {
		xName, yName = yName, xName
	}
	x, err := g.readAxis(ctx, xName, facts)
	if err != nil {
		return nil, err
	}
	y, err := g.readAxis(ctx, yName, facts)
	if err != nil {
		return nil, err
	}
	return &Positions{X: x, Y: y, Geographic: isGeographic(xName, yName)}, nil
}

func isGeographic(xName, yName string) bool {
	return indexFold(longitudeNames, xName) >= 0 && indexFold(latitudeNames, yName) >= 0
}

// readAxis returns one coordinate of each node, and NaN for a node that has none.
func (g *Graph) readAxis(ctx context.Context, property string, facts nodeFacts) ([]float64, error) {
	values, err := facts.column(ctx, property)
	if err != nil {
		return nil, err
	}
	numbers, err := g.numbersOfNodes(values)
	if err != nil {
		return nil, err
	}

	axis := noCoordinates(len(numbers))
	for v, number := range numbers {
		if number == "" {
			continue
		}
		axis[v], err = strconv.ParseFloat(number, 64)
		if err != nil || math.IsInf(axis[v], 0) {
			return nil, fault.Inputf("the %s %.40q of the node %s is not a number",
				property, number, g.show(graph.Node(v)))
		}
	}
	return axis, nil
}

func noCoordinates(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }

// settle drops the positions that lack one coordinate, and returns how many are left.
// Positions that lie beyond the globe are not geographic, whatever their properties are called.
func (p *Positions) settle() (placed int) {
	const maxLongitude = 360 // Some maps count from 0 to 360.
	const maxLatitude = 90
	for v := range p.X {
		if math.IsNaN(p.X[v]) || math.IsNaN(p.Y[v]) {
			p.X[v] = math.NaN()
			p.Y[v] = math.NaN()
			continue
		}
		placed++
		if math.Abs(p.X[v]) > maxLongitude || math.Abs(p.Y[v]) > maxLatitude {
			p.Geographic = false
		}
	}
	return placed
}
