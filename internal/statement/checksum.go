package statement

import (
	"fmt"
	"math"
	"strings"
)

// Checksum lets the server tell in one pass whether it holds what was written.
//
// The id and the values of each node or relationship are folded into a polynomial hash. The
// checksum is the sum of the squares of these hashes. Without the squaring, two entities could
// trade their values unnoticed.
//
// Each formula stands in this file twice: in Go for the writer, and in Cypher for the server.
type Checksum struct {
	// Decimals is the number of decimal places in the graph's weights.
	Decimals int
}

// The polynomial hash. Both numbers are below 2^31, so no product overflows 64 bits.
const (
	modulus    = 1<<31 - 1
	multiplier = 1_583_458_089
)

// Two numbers enter the hash that are not values.
const (
	startOfList  = 1  // comes before the items of each list, even a missing list
	missingValue = -2 // stands for a single value that is missing
)

// A float enters the hash as an integer of moderate size. A share is multiplied by shareSteps.
// A weight is counted in units of its last decimal place, taken modulo weightPeriod, and
// multiplied by weightSteps. [Checksum.integerInCypher] spells out the same numbers.
const (
	shareSteps   = 1e9
	weightPeriod = 1e6
	weightSteps  = 1024
)

// unit is how many units of the last decimal place make a weight of 1.
func (c Checksum) unit() float64 {
	return math.Pow10(c.Decimals)
}

// polynomial is the hash of one entity, as far as it has been folded.
type polynomial int64

func (p *polynomial) add(number int64) {
	*p = (*p*multiplier + polynomial(number)) % modulus
}

// Of returns what an entity adds to a checksum. The row has a value for each column, which is
// nil, an int64, a float64, or a slice of one of those types.
func (c Checksum) Of(id int64, columns Columns, row []any) int64 {
	hash := polynomial(id % modulus)
	for i, column := range columns {
		c.fold(&hash, column.Kind, row[i])
	}
	return int64(hash * hash % modulus)
}

// fold adds one value to a hash.
func (c Checksum) fold(hash *polynomial, kind Kind, value any) {
	if kind.isList() {
		hash.add(startOfList)
	} else if value == nil {
		hash.add(missingValue)
	}

	switch value := value.(type) {
	case int64:
		hash.add(value % modulus)
	case float64:
		hash.add(c.integer(kind, value))
	case []int64:
		for _, item := range value {
			hash.add(item % modulus)
		}
	case []float64:
		for _, item := range value {
			hash.add(c.integer(kind, item))
		}
	}
}

// integer turns a share or a weight into an integer of moderate size.
func (c Checksum) integer(kind Kind, value float64) int64 {
	if kind == Share {
		return int64(value * shareSteps)
	}

	// The conversion forces the product to be rounded, as it is on the server.
	units := float64(value * c.unit())
	return int64(math.Mod(units, weightPeriod) * weightSteps)
}

// addInCypher is [polynomial.add] on expressions.
func addInCypher(hash, number string) string {
	return fmt.Sprintf("(%s * %d + %s) %% %d", hash, multiplier, number, modulus)
}

// foldInCypher is [Checksum.fold] on expressions.
func (c Checksum) foldInCypher(hash string, kind Kind, value string) string {
	if kind.isList() {
		start := addInCypher(hash, fmt.Sprint(startOfList))
		step := addInCypher("h", c.integerInCypher(kind, "item"))
		return fmt.Sprintf("reduce(h = %s, item IN coalesce(%s, []) | %s)", start, value, step)
	}

	number := fmt.Sprintf("coalesce(%s, %d)", c.integerInCypher(kind, value), missingValue)
	return addInCypher(hash, number)
}

// integerInCypher is [Checksum.integer] on an expression. It takes integers too.
func (c Checksum) integerInCypher(kind Kind, value string) string {
	isWeight := kind == Weight || kind == Weights
	switch {
	case kind == Share:
		return "toInteger(" + value + " * 1.0e9)"
	case isWeight && c.Decimals > 0:
		return "toInteger(" + value + " * $unit % 1.0e6 * 1024)"
	}
	return fmt.Sprint(value, " % ", modulus)
}

// Part is the columns of one part of a result, with the names of their properties.
type Part struct {
	Columns Columns
	Names   Marks
}

// OfMarks returns one record with a checksum for each of the parts. A part's checksum covers
// the nodes that have its [Signature]. The statement scans the labels, or with none all nodes.
func (c Checksum) OfMarks(labels []string, parts []Part) Statement {
	var hashes, sums []string
	for i, part := range parts {
		hash := fmt.Sprint("id(n) % ", modulus)
		for j, name := range part.Names {
			hash = c.foldInCypher(hash, part.Columns[j].Kind, propertyOf("n", name))
		}

		signature := propertyOf("n", part.Names[Signature])
		hashes = append(hashes, fmt.Sprintf("CASE WHEN %s IS NOT NULL THEN %s END AS hash%d", signature, hash, i))
		sums = append(sums, fmt.Sprintf("sum(hash%d * hash%d %% %d)", i, i, modulus))
	}

	selected := HasLabel("n", labels)
	if len(labels) == 0 {
		selected = "NOT " + HasLabel("n", OwnLabels)
	}
	text := Lines(
		"MATCH (n)"+Where(selected),
		"WITH "+strings.Join(hashes, ",\n  "),
		"RETURN "+strings.Join(sums, ", "),
	)
	return Statement{Text: text, Params: params{"unit": c.unit()}}
}

// OfEdge returns what a relationship of the job's tree adds to a checksum. The child and the
// parent are given by their ids, and the weight is an int64 or a float64.
func (c Checksum) OfEdge(child, parent int64, weight any) int64 {
	const writtenByJob = 1

	hash := polynomial(child % modulus)
	hash.add(parent % modulus)
	c.fold(&hash, Weight, weight)
	hash.add(writtenByJob)
	return int64(hash * hash % modulus)
}

// OfTree returns the checksum of all relationships of the tree's type, as by [Checksum.OfEdge].
func (c Checksum) OfTree(t Tree) Statement {
	hash := fmt.Sprint("id(child) % ", modulus)
	hash = c.foldInCypher(hash, Integer, "id(parent)")
	hash = c.foldInCypher(hash, Weight, "r.weight")
	hash = c.foldInCypher(hash, Integer, "CASE WHEN r.ghsyncJob = $job THEN 1 END")

	text := Lines(
		"MATCH (child)-[r:"+Quote(t.Type)+"]->(parent)",
		"WITH "+hash+" AS hash",
		fmt.Sprint("RETURN sum(hash * hash % ", modulus, ")"),
	)
	return Statement{Text: text, Params: params{"unit": c.unit(), "job": t.Job}}
}
