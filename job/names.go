package job

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/writeback"
)

// The names that a job and its result have, unless the user chooses others or they are taken.
const (
	DefaultName            = "default"
	DefaultTreeRel         = "CUT_TREE"
	DefaultTreeProperty    = "cutTree"
	DefaultClusterProperty = "cutCluster"
	DefaultCactusProperty  = "cutCactus"
)

// The flags that choose those names. An error about a taken name carries its flag.
const (
	treeRelFlag         = "--tree-rel"
	treePropertyFlag    = "--tree-property"
	clusterPropertyFlag = "--cluster-property"
	cactusPropertyFlag  = "--cactus-property"
)

// assignment says which parts a sync writes, and under which names.
type assignment struct {
	// job is the job's record, with the target's names.
	job    writeback.Job
	target writeback.Target
	// cactus is nil unless the sync writes cacti.
	cactus *Narrowing
}

// assignNames chooses names for a job's result that none of the stored jobs has.
func assignNames(job writeback.Job, all []writeback.Job, opts SyncOptions, naming naming) (assignment, error) {
	cactus := cmp.Or(opts.Cactus, pendingCactus(job))
	for {
		names := naming.choose(job)
		target := targetOf(names, opts, cactus != nil)
		if slices.Contains(opts.Rels, target.TreeRel) {
			return assignment{}, fault.Inputf("--rel %s is the type of the cut tree, which is never input; "+
				"if these relationships are yours, rename the tree with --tree-rel", names.TreeRel)
		}
		if err := names.Check(); err != nil {
			return assignment{}, fault.Mark(fault.ErrInput, err)
		}

		adopted, err := job.Adopt(target, all)
		if err == nil {
			err = opts.checkApart(resultsOf(all, job.Name, target))
			return assignment{job: adopted, target: target, cactus: cactus}, err
		}
		flag := naming.takenFlag(err)
		if flag == "" || !naming.pass(flag) {
			return assignment{}, err
		}
	}
}

// pendingCactus returns the scope of a stored cactus that any sync must build again, or nil.
// That is a cactus whose write was interrupted, or one in an older format, which has no checksums of it.
func pendingCactus(job writeback.Job) *Narrowing {
	interrupted := job.CactusState == writeback.Unfinished
	unchecked := job.CactusState == writeback.Complete && job.Format <= 2
	if !interrupted && !unchecked {
		return nil
	}
	scope := cactusScope(job)
	return &scope
}

// cactusScope returns the part of the graph that a job's cactus is of.
// If the record does not say, that is the whole graph.
func cactusScope(job writeback.Job) (scope Narrowing) {
	_ = json.Unmarshal(job.CactusScope, &scope)
	return scope
}

// targetOf returns the names of just the parts that a sync writes.
func targetOf(names cypher.Names, opts SyncOptions, withCactus bool) (target writeback.Target) {
	if !opts.NoTree {
		target.TreeProperty = names.TreeProperty
		target.Supply = opts.HasSources()
		if names.TreeAs == cypher.AsRelationships {
			target.TreeRel = names.TreeRel
		}
	}
	if !opts.NoCluster {
		target.ClusterProperty = names.ClusterProperty
	}
	if withCactus {
		target.CactusProperty = names.CactusProperty
	}
	return target
}

// mayBeRenamed reports whether a name that is in use in the user's data may give way to another.
// The default job's names may not, since people's queries count on them. Its tree property is
// an exception, because only the printed queries use that.
func mayBeRenamed(jobName, flag string) bool {
	return jobName != DefaultName || flag == treePropertyFlag
}

// naming chooses the names of a job's result. A name is the one that the user gives, or else the
// one that the job has, or else the first of a series that is not taken. See derivedName.
type naming struct {
	given cypher.Names
	// passed counts, for each flag, the names of its series that were found taken.
	passed map[string]int
	// ours holds the flags whose names come from the series, not from the user or the job.
	ours map[string]bool
}

func newNaming(given cypher.Names) naming {
	return naming{given: given, passed: map[string]int{}, ours: map[string]bool{}}
}

func (n naming) choose(job writeback.Job) cypher.Names {
	choose := func(flag, given, stored, usual string) string {
		n.ours[flag] = given == "" && stored == ""
		return cmp.Or(given, stored, derivedName(usual, job.Name, n.passed[flag]))
	}
	has := job.Stored()
	names := n.given
	names.Job = job.Name
	names.TreeAs = cmp.Or(names.TreeAs, job.TreeAs, cypher.AsRelationships)
	names.TreeRel = choose(treeRelFlag, names.TreeRel, has.TreeRel, DefaultTreeRel)
	names.TreeProperty = choose(treePropertyFlag, names.TreeProperty, has.TreeProperty, DefaultTreeProperty)
	names.ClusterProperty = choose(clusterPropertyFlag, names.ClusterProperty, has.ClusterProperty,
		DefaultClusterProperty)
	names.CactusProperty = choose(cactusPropertyFlag, names.CactusProperty, has.CactusProperty, DefaultCactusProperty)
	return names
}

// takenFlag returns the flag of a name that came from a series and is taken.
// For any other error it returns "".
func (n naming) takenFlag(err error) string {
	var taken fault.Taken
	if errors.As(err, &taken) && n.ours[taken.Flag] {
		return taken.Flag
	}
	return ""
}

// pass moves on to the next name of a flag's series, and reports whether there is one.
func (n naming) pass(flag string) bool {
	const seriesLength = 20
	n.passed[flag]++
	return n.passed[flag] < seriesLength
}

// derivedName returns a name from a series. For the job "last year" the series are
//
//	CUT_TREE, CUT_TREE_LAST_YEAR, CUT_TREE_LAST_YEAR_2, ...
//	cutTree, cutTreeLastYear, cutTreeLastYear2, ...
func derivedName(usual, jobName string, position int) string {
	if position == 0 {
		return usual
	}
	words := strings.FieldsFunc(jobName, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if position > 1 || len(words) == 0 {
		words = append(words, strconv.Itoa(position))
	}

	if usual == strings.ToUpper(usual) {
		return usual + "_" + strings.ToUpper(strings.Join(words, "_"))
	}
	name := usual
	for _, word := range words {
		letters := []rune(word)
		letters[0] = unicode.ToUpper(letters[0])
		name += string(letters)
	}
	return name
}
