package connector

import (
	"context"
	"fmt"
	"regexp"
	"strconv"

	"ghsync/connector/internal/literal"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

const coordinate = `([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)`

var (
	// wellKnownPoint matches a point as GIS programs write it: "POINT (9.5 52.3)", or
	// "SRID=4326;POINT(9.5 52.3)" with the number of its reference system.
	wellKnownPoint = regexp.MustCompile(
		`(?i)^(?:SRID=\d+;)?POINT ?Z? ?\( *` + coordinate + ` +` + coordinate + `(?: [^()]*)?\)$`)
	// barePoint matches a point as Graphviz and Python write it: "27,18" or "(27, 18)".
	barePoint = regexp.MustCompile(`^[(\[]?` + coordinate + `[,` + itemSeparator + `] *` + coordinate + `[)\]!]?$`)
	// inDegrees matches the reference systems of longitude and latitude, without and with a height.
	inDegrees = regexp.MustCompile(`(?i)^SRID=(4326|4979);`)
)

// pointText writes a point of the database as a [wellKnownPoint].
func pointText(referenceSystem uint32, x, y float64) string {
	return fmt.Sprintf("SRID=%d;POINT(%s %s)", referenceSystem, textOf(x), textOf(y))
}

// parsePoint reads a point in either form.
func parsePoint(text string) (x, y float64, ok bool) {
	match := wellKnownPoint.FindStringSubmatch(text)
	if match == nil {
		match = barePoint.FindStringSubmatch(text)
	}
	if match == nil {
		return 0, 0, false
	}
	x, errX := strconv.ParseFloat(match[1], 64)
	y, errY := strconv.ParseFloat(match[2], 64)
	return x, y, errX == nil && errY == nil
}

// readPoints takes the positions from a property that holds points.
func (g *Graph) readPoints(ctx context.Context, property string, facts nodeFacts) (*Positions, error) {
	points, err := facts.column(ctx, property)
	if err != nil {
		return nil, err
	}

	count := len(points.texts)
	positions := &Positions{X: noCoordinates(count), Y: noCoordinates(count), Geographic: true}
	for v, text := range points.texts {
		if text == "" || literal.IsMissing(text) {
			continue
		}
		x, y, ok := parsePoint(text)
		if !ok {
			return nil, fault.Inputf("the %s %.40q of the node %s is not a point; "+
				"for coordinates in two properties, name both, as in --position lon,lat",
				property, text, g.show(graph.Node(v)))
		}
		positions.X[v] = x
		positions.Y[v] = y
		positions.Geographic = positions.Geographic && inDegrees.MatchString(text)
	}
	return positions, nil
}
