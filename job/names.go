package job

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/writeback"
)

// The names that a job's result has unless the user chooses others, or they are taken.
const (
	DefaultName            = "default"
	DefaultTreeRel         = "CUT_TREE"
	DefaultTreeProperty    = "cutTree"
	DefaultClusterProperty = "cutCluster"
	DefaultCactusProperty  = "cutCactus"
)

// naming chooses the names of a job's result: those that the user gives, else those that the
// job has, else the defaults or, where they are taken, names derived from the job's own.
type naming struct {
	given cypher.Names
	// passed counts, by flag, the names that were found taken.
	passed map[string]int
	// free holds the flags whose names were chosen here.
	free map[string]bool
}

func (n *naming) names(job writeback.Job) cypher.Names {
	stored := job.Stored()
	n.free = map[string]bool{}
	choose := func(flag, given, has, usual string) string {
		n.free[flag] = given+has == ""
		return cmp.Or(given, has, derive(usual, job.Name, n.passed[flag]))
	}
	return cypher.Names{
		Job:             job.Name,
		TreeAs:          cmp.Or(n.given.TreeAs, job.TreeAs, cypher.AsRelationships),
		TreeRel:         choose("--tree-rel", n.given.TreeRel, stored.TreeRel, DefaultTreeRel),
		TreeProperty:    choose("--tree-property", n.given.TreeProperty, stored.TreeProperty, DefaultTreeProperty),
		ClusterProperty: choose("--cluster-property", n.given.ClusterProperty, stored.ClusterProperty, DefaultClusterProperty),
		CactusProperty:  choose("--cactus-property", n.given.CactusProperty, stored.CactusProperty, DefaultCactusProperty),
	}
}

// takenFlag returns the flag of a name that was chosen here and is taken, or "" for any other error.
func (n *naming) takenFlag(err error) string {
	if taken := (fault.Taken{}); errors.As(err, &taken) && n.free[taken.Flag] {
		return taken.Flag
	}
	return ""
}

// pass moves on to a flag's next name, and reports whether there is one.
func (n *naming) pass(flag string) bool {
	const mostNames = 20
	if n.passed == nil {
		n.passed = map[string]int{}
	}
	n.passed[flag]++
	return n.passed[flag] < mostNames
}

// derive returns the usual name, then for the job "last year" CUT_TREE_LAST_YEAR or
// cutTreeLastYear, and then those with a number.
func derive(usual, job string, attempt int) string {
	if attempt == 0 {
		return usual
	}
	words := strings.FieldsFunc(job, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if attempt > 1 || len(words) == 0 {
		words = append(words, fmt.Sprint(attempt))
	}
	if usual == strings.ToUpper(usual) {
		return usual + "_" + strings.ToUpper(strings.Join(words, "_"))
	}
	for _, word := range words {
		letters := []rune(word)
		usual += string(unicode.ToUpper(letters[0])) + string(letters[1:])
	}
	return usual
}
