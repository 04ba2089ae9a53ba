package statement

import (
	"fmt"
	"math"
	"strings"

	"ghsync/internal/stablehash"
)

// Checksum lets the server tell in one pass whether it holds what was written.
//
// The values of each node or relationship, and then its id, are folded into a polynomial hash.
// The checksum is the sum of the squares of these hashes. Without the squaring, two entities
// could trade their values unnoticed.
//
// Each formula stands in this file twice: in Go for the client, and in Cypher for the server.
// The two agree on all values that ghsync writes. On a value of another type, each gives some
// other number, or the server fails. The formulas are part of the stored format.
type Checksum struct {
	// Decimals is the number of decimal places in the graph's weights.
	Decimals int
}

// The polynomial hash. Its products stay below 2^61, which leaves room to add any stored integer.
// An edit goes unnoticed if it adds a multiple of the modulus, so that prime is far from any round number.
const (
	modulus    = 2_038_074_743
	multiplier = 937_186_357
	// missingValue stands for a single value that is missing, or for the length of a missing list.
	missingValue = 1_583_458_089
)

// RowHash is the hash of the values of one entity, as far as they have been folded.
type RowHash int64

func (h RowHash) add(number int64) RowHash {
	return (h*multiplier + RowHash(number)) % modulus
}

// At returns what the entity with an id adds to a checksum, if it holds the row.
func (h RowHash) At(id int64) int64 {
	hash := h.add(id)
	return int64(hash * hash % modulus)
}

// OfRow hashes a value for each column. Values may be as they are written, or as the driver
// returns them. The columns beyond the end of the row count as missing.
func (c Checksum) OfRow(columns Columns, row []any) RowHash {
	var hash RowHash
	for i, column := range columns {
		switch {
		case i >= len(row) || row[i] == nil:
			hash = hash.add(missingValue)
		case column.Kind.isList():
			hash = c.foldList(hash, column.Kind, row[i])
		default:
			hash = hash.add(c.integer(column.Kind, row[i]))
		}
	}
	return hash
}

// foldList adds the length of a list to a hash, and then its items.
func (c Checksum) foldList(hash RowHash, kind Kind, list any) RowHash {
	switch list := list.(type) {
	case []int64:
		return foldItems(c, hash, kind, list)
	case []float64:
		return foldItems(c, hash, kind, list)
	case []any:
		return foldItems(c, hash, kind, list)
	}
	return hash.add(hashOfMisfit(list))
}

func foldItems[T any](c Checksum, hash RowHash, kind Kind, items []T) RowHash {
	hash = hash.add(int64(len(items)))
	for _, item := range items {
		hash = hash.add(c.integer(kind, item))
	}
	return hash
}

// integer returns the number that stands for a single value, or for an item of a list.
func (c Checksum) integer(kind Kind, value any) int64 {
	switch number := value.(type) {
	case int64:
		if !c.holdsFloats(kind) {
			return number
		}
		return hashOfMisfit(fmt.Sprint("the integer ", number))
	case float64:
		if c.holdsFloats(kind) {
			return bitsOf(number * c.scale(kind))
		}
		return hashOfMisfit(fmt.Sprint("the float ", number))
	case string:
		return hashOfMisfit(number)
	}
	return hashOfMisfit("neither a number nor a text")
}

// hashOfMisfit stands for a value that does not have the type of its column.
func hashOfMisfit(value any) int64 {
	return int64(stablehash.String(fmt.Sprint(value)) % modulus)
}

func (c Checksum) holdsFloats(kind Kind) bool {
	isWeight := kind == Weight || kind == Weights
	return kind == Share || isWeight && c.Decimals > 0
}

// scale returns a power of two that lifts each stored float, except 0, to 1 or more.
// Multiplying by a power of two loses no bit.
func (c Checksum) scale(kind Kind) float64 {
	if kind == Share {
		return 1 << 24
	}
	bits := math.Ceil(float64(c.Decimals) * math.Log2(10))
	return math.Ldexp(1, int(bits))
}

// fractionSteps turns the fraction of a float of 1 or more into an integer, without a loss.
const fractionSteps = 1 << 52

// bitsOf returns an integer that depends on every bit of a scaled float.
// The half that it adds tells a float from an integer; see [Checksum.integerInCypher].
func bitsOf(scaled float64) int64 {
	// Adding to a float also rounds its fraction. The multiplier keeps the two changes from cancelling.
	whole := int64(scaled) % modulus * multiplier % modulus
	fraction := scaled - math.Floor(scaled)
	return whole + int64((fraction+0.5)*fractionSteps)
}

// integerInCypher is [Checksum.integer] on an expression.
func (c Checksum) integerInCypher(kind Kind, value string) string {
	if !c.holdsFloats(kind) {
		return value
	}

	scaled := fmt.Sprintf("%s * %.1f", value, c.scale(kind))
	halfIfFloat := fmt.Sprintf("(%s * 0 + 1) / 2", value)
	whole := fmt.Sprintf("((toInteger(%s) %% %d) * %d) %% %[2]d", scaled, modulus, multiplier)
	fraction := fmt.Sprintf("toInteger((%[1]s - floor(%[1]s) + %s) * %d.0)", scaled, halfIfFloat, fractionSteps)
	return "(" + whole + " + " + fraction + ")"
}

// addInCypher is [RowHash.add] on expressions.
func addInCypher(hash, number string) string {
	return fmt.Sprintf("(%s * %d + %s) %% %d", hash, multiplier, number, modulus)
}

// hashInCypher is [Checksum.OfRow] on expressions, and then adds the entity's id.
func (c Checksum) hashInCypher(columns Columns, values []string, id string) string {
	hash := "0"
	for i, column := range columns {
		if !column.Kind.isList() {
			number := c.integerInCypher(column.Kind, values[i])
			hash = addInCypher(hash, fmt.Sprintf("coalesce(%s, %d)", number, missingValue))
			continue
		}

		start := addInCypher(hash, fmt.Sprintf("coalesce(size(%s), %d)", values[i], missingValue))
		step := addInCypher("h", c.integerInCypher(column.Kind, "item"))
		hash = fmt.Sprintf("reduce(h = %s, item IN coalesce(%s, []) | %s)", start, values[i], step)
	}
	return addInCypher(hash, id)
}

// Part is the properties that one part of a result puts on the user's nodes.
type Part struct {
	Checksum Checksum
	Columns  Columns
	Names    Marks
}

// SumMarks returns one record with a checksum for each of the parts. A part's checksum covers
// the nodes that have its [Signature]. The statement scans the labels, or with none all nodes.
func SumMarks(labels []string, parts []Part) Statement {
	var hashes, sums []string
	for i, part := range parts {
		var values []string
		for _, name := range part.Names {
			values = append(values, propertyOf("n", name))
		}

		hash := part.Checksum.hashInCypher(part.Columns, values, "id(n)")
		isSigned := values[Signature] + " IS NOT NULL"
		hashes = append(hashes, fmt.Sprintf("CASE WHEN %s THEN %s END AS hash%d", isSigned, hash, i))
		sums = append(sums, fmt.Sprintf("sum(hash%d * hash%d %% %d)", i, i, modulus))
	}

	selected := HasLabel("n", labels)
	if len(labels) == 0 {
		selected = "NOT " + HasLabel("n", OwnLabels)
	}
	return Statement{Text: Lines(
		"MATCH (n)"+Where(selected),
		"WITH "+strings.Join(hashes, ",\n  "),
		"RETURN "+strings.Join(sums, ", "),
	)}
}

// edgeColumns are what counts of a tree's relationship: its weight, its parent's id, and 1 if
// the job wrote it. Its child gives the id.
var edgeColumns = Columns{{Kind: Weight}, {Kind: Integer}, {Kind: Integer}}

// OfEdge is [Checksum.OfRow] for a relationship of a tree's type.
func (c Checksum) OfEdge(parent int64, weight any, isOwn bool) RowHash {
	row := []any{weight, parent, nil}
	if isOwn {
		row[2] = int64(1)
	}
	return c.OfRow(edgeColumns, row)
}

// SumEdges returns the checksum of all relationships of the tree's type.
func (c Checksum) SumEdges(t Tree) Statement {
	values := []string{"r.weight", "id(parent)", "CASE WHEN r.ghsyncJob = $job THEN 1 END"}
	text := Lines(
		"MATCH (child)-[r:"+Quote(t.Type)+"]->(parent)",
		"WITH "+c.hashInCypher(edgeColumns, values, "id(child)")+" AS hash",
		fmt.Sprint("RETURN sum(hash * hash % ", modulus, ")"),
	)
	return Statement{Text: text, Params: params{"job": t.Job}}
}
