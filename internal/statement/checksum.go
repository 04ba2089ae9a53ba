package statement

import (
	"fmt"
	"math"
	"strings"
)

// A checksum lets the server tell in one pass whether it holds what was written. Each entity's
// id and values are folded into a polynomial hash, which is squared so that values cannot
// trade places, and added up. Each formula stands here twice, as Cypher and as Go.

const modulus, multiplier = 1<<31 - 1, 1_583_458_089

// Kind says how a property enters a checksum.
type Kind uint8

// The kinds. A share lies between 0 and 1.
const (
	Integer Kind = iota
	Integers
	Share
	Weight
	Weights
)

// TreeKinds and ClusterKinds are those of [TreeMarks] and [ClusterMarks].
var (
	TreeKinds    = []Kind{Integers, Weights, Integers, Integer, Integers}
	ClusterKinds = []Kind{Integers, Integer, Integer, Integer, Share, Integer}
)

// Checksum hashes values whose weights have so many decimal places.
type Checksum struct{ Decimals int }

func step(hash, value string) string {
	return fmt.Sprintf("(%s * %d + %s) %% %d", hash, multiplier, value, modulus)
}

// number returns the Cypher that turns a value into an integer of moderate size.
func (c Checksum) number(kind Kind, value string) string {
	switch {
	case kind == Share:
		return "toInteger(" + value + " * 1.0e9)"
	case (kind == Weight || kind == Weights) && c.Decimals > 0:
		return "toInteger(" + value + " * $unit % 1.0e6 * 1024)"
	}
	return fmt.Sprint(value, " % ", modulus)
}

func (c Checksum) fold(hash string, kind Kind, value string) string {
	if kind == Integers || kind == Weights {
		return "reduce(h = " + step(hash, "1") + ", item IN coalesce(" + value + ", []) | " + step("h", c.number(kind, "item")) + ")"
	}
	return step(hash, "coalesce("+c.number(kind, value)+", -2)")
}

func (c Checksum) unit() float64 { return math.Pow10(c.Decimals) }

// Of returns what an entity adds to a checksum. Its values are nil, int64, float64 or slices of those.
func (c Checksum) Of(id int64, kinds []Kind, values []any) int64 {
	hash := id % modulus
	add := func(number int64) { hash = (hash*multiplier + number) % modulus }
	addWeight := func(x float64) { add(int64(math.Mod(float64(x*c.unit()), 1e6) * 1024)) }
	for i, kind := range kinds {
		if kind == Integers || kind == Weights {
			add(1)
		} else if values[i] == nil {
			add(-2)
		}
		switch value := values[i].(type) {
		case int64:
			add(value % modulus)
		case float64:
			if kind == Share {
				add(int64(value * 1e9))
			} else {
				addWeight(value)
			}
		case []int64:
			for _, item := range value {
				add(item % modulus)
			}
		case []float64:
			for _, item := range value {
				addWeight(item)
			}
		}
	}
	return hash * hash % modulus
}

// OfMarks returns one record with a checksum for each of the parts, over the nodes that have
// its first property. It scans the labels, or with none all nodes.
func (c Checksum) OfMarks(labels []string, parts []Marks, kinds [][]Kind) Statement {
	var hashes, sums []string
	for part, marks := range parts {
		hash := fmt.Sprint("id(n) % ", modulus)
		for i, property := range marks {
			hash = c.fold(hash, kinds[part][i], "n."+Quote(property))
		}
		hashes = append(hashes, fmt.Sprintf("CASE WHEN n.%s IS NOT NULL THEN %s END AS hash%d", Quote(marks[0]), hash, part))
		sums = append(sums, fmt.Sprintf("sum(hash%d * hash%[1]d %% %d)", part, modulus))
	}
	return Statement{Lines(
		"MATCH (n)"+Where(HasLabel("n", labels), when(len(labels) == 0, "NOT "+HasLabel("n", OwnLabels))),
		"WITH "+strings.Join(hashes, ",\n  "),
		"RETURN "+strings.Join(sums, ", "),
	), params{"unit": c.unit()}}
}

// EdgeKinds are those of a tree's relationship, which goes by its child's id: the parent's
// id, the weight, and 1 for being the job's.
var EdgeKinds = []Kind{Integer, Weight, Integer}

// OfTree returns the checksum of all relationships of the tree's type.
func (c Checksum) OfTree(t Tree) Statement {
	hash := fmt.Sprint("id(child) % ", modulus)
	for i, value := range []string{"id(parent)", "r.weight", "CASE WHEN r.ghsyncJob = $job THEN 1 END"} {
		hash = c.fold(hash, EdgeKinds[i], value)
	}
	return Statement{Lines(
		"MATCH (child)-[r:"+Quote(t.Type)+"]->(parent)",
		"WITH "+hash+" AS hash",
		fmt.Sprint("RETURN sum(hash * hash % ", modulus, ")"),
	), params{"unit": c.unit(), "job": t.Job}}
}
