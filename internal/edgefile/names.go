package edgefile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Names numbers the names in a file as they first appear. The zero value is ready.
type Names struct {
	// List holds the names by number.
	List    []string
	numbers map[string]int32
}

// Number returns the number of name.
func (n *Names) Number(name string) int32 {
	number, ok := n.numbers[name]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[string]int32{}
		}
		name = strings.Clone(name) // or it would keep its whole line alive
		number = int32(len(n.List))
		n.numbers[name], n.List = number, append(n.List, name)
	}
	return number
}

// Check refuses more names than [MaxNodes].
func (n *Names) Check() error {
	if len(n.List) > MaxNodes {
		return fmt.Errorf("the file has more than %d nodes", MaxNodes)
	}
	return nil
}

// Lookalikes returns a note on the first two names that differ only in how the same
// letters, spaces or whole number are written, if there are any.
func (n *Names) Lookalikes() (notes []string) {
	seen := map[string]string{}
	for _, name := range n.List {
		folded := norm.NFKC.String(name)
		if x, err := strconv.ParseFloat(folded, 64); err == nil && strings.ContainsAny(folded, ".E") && x == math.Trunc(x) && math.Abs(x) < 1e15 {
			folded = strconv.Itoa(int(x))
		}
		if folded == name {
			continue
		}
		other, alike := seen[folded]
		if _, exists := n.numbers[folded]; exists {
			other, alike = folded, true
		}
		if seen[folded] = name; alike {
			return []string{fmt.Sprintf("the names %+.40q and %+.40q look alike, but names are text, so they are two nodes", other, name)}
		}
	}
	return nil
}
