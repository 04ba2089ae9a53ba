package edgefile

import (
	"fmt"
	"strings"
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
