package job

import (
	"context"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/suggest"
)

// nodeParams are the parameters that name nodes.
var nodeParams = []string{"a", "b"}

// parameterKinds says what each parameter takes.
var parameterKinds = map[string]string{
	"a":       "the name of a node",
	"b":       "the name of a node",
	"limit":   "a whole number of 1 or more",
	"k":       "a number",
	"cluster": "the number of a cluster",
	"level":   "coarse, default, fine, or a depth of 0 or more",
}

// parseParams checks that the query gets just its own parameters, and parses those that name no node.
func (q *question) parseParams() error {
	for _, name := range slices.Sorted(maps.Keys(q.opts.Params)) {
		if !slices.Contains(q.query.Parameters, name) {
			return fault.Inputf("the query %s has no parameter %q: it takes %s", q.query.Name, name, q.listParams())
		}
	}
	for _, name := range q.query.Parameters {
		text, given := q.opts.Params[name]
		if !given {
			return fault.Inputf("the query %s needs --param %s=VALUE, where the value is %s",
				q.query.Name, name, parameterKinds[name])
		}
		value, ok := parseParam(name, text)
		if !ok {
			return fault.Inputf("--param %s must be %s, not %q", name, parameterKinds[name], text)
		}
		q.params[name] = value
	}
	return nil
}

func (q *question) listParams() string {
	if len(q.query.Parameters) == 0 {
		return "none"
	}
	return strings.Join(q.query.Parameters, " and ")
}

// parseParam returns a parameter's value for the server. The name of a node stays text.
func parseParam(name, text string) (value any, ok bool) {
	integer, err := strconv.ParseInt(text, 10, 64)
	isInteger := err == nil

	switch name {
	case "limit":
		return integer, isInteger && integer >= 1
	case "cluster":
		return integer, isInteger
	case "level":
		if isInteger {
			return integer, integer >= 0
		}
		return text, slices.Contains([]string{"coarse", "default", "fine"}, text)
	case "k":
		if isInteger {
			return integer, true // a float could not hold every weight
		}
		number, err := strconv.ParseFloat(text, 64)
		return number, err == nil && !math.IsNaN(number)
	}
	return text, true
}

// findNodes replaces each parameter that names a node with that node's key or id.
func (q *question) findNodes(ctx context.Context) error {
	for _, name := range nodeParams {
		text, given := q.opts.Params[name]
		if !given {
			continue
		}
		node, err := q.findNode(ctx, text)
		if err != nil {
			return err
		}
		q.params[name] = node.name
	}
	if b, given := q.params["b"]; given && b == q.params["a"] {
		return fault.Inputf("a and b are the same node, so no cut separates them: give two different nodes")
	}
	return nil
}

// candidate is a node that a parameter may mean.
type candidate struct {
	// name is the node's key or id, as an integer or as text.
	name    any
	caption string
	synced  bool
}

func (c candidate) nameAsText() string {
	text, _ := bolt.Name(c.name)
	return text
}

// inFull returns the caption with the name in brackets, which is how ghsync shows a caption that repeats.
func (c candidate) inFull() string {
	if c.caption == "" {
		return c.nameAsText()
	}
	return c.caption + " (" + c.nameAsText() + ")"
}

func syncedOf(candidates []candidate) []candidate {
	return slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return !c.synced })
}

// findNode returns the one node of the last sync that a text means.
func (q *question) findNode(ctx context.Context, text string) (candidate, error) {
	all, err := q.candidatesFor(ctx, text)
	if err != nil {
		return candidate{}, err
	}

	synced := syncedOf(all)
	switch {
	case len(all) == 0:
		return candidate{}, q.noSuchNode(ctx, text)
	case len(synced) == 0:
		return candidate{}, fault.Inputf("the node %q is not in the stored result of job %q. Either the job "+
			"does not select it, or it is newer than the last sync, and the next sync will add it", text, q.job.Name)
	case len(synced) > 1:
		return candidate{}, ambiguous(text, synced)
	}
	return synced[0], nil
}

// nameInBrackets finds the name in a text such as "Ann (17)".
var nameInBrackets = regexp.MustCompile(`^.+ \((.+)\)$`)

// candidatesFor returns the nodes that have a text as their name. If the last sync had none of
// those, it adds the nodes that have the text as their caption, or are shown as that text.
func (q *question) candidatesFor(ctx context.Context, text string) ([]candidate, error) {
	lookup := q.lookup()
	found, err := q.readCandidates(ctx, lookup.ByName(text))
	if err != nil || len(syncedOf(found)) > 0 || len(lookup.CaptionProperties()) == 0 {
		return found, err
	}

	byCaption, err := q.readCandidates(ctx, lookup.ByCaption(text))
	found = append(found, byCaption...)
	brackets := nameInBrackets.FindStringSubmatch(text)
	if err != nil || len(syncedOf(found)) > 0 || brackets == nil {
		return found, err
	}

	byName, err := q.readCandidates(ctx, lookup.ByName(brackets[1]))
	byName = slices.DeleteFunc(byName, func(c candidate) bool { return c.inFull() != text })
	return append(found, byName...), err
}

func (q *question) lookup() statement.Lookup {
	return statement.Lookup{Subgraph: statement.Subgraph(q.source.Selection), Mark: q.part(q.job).mark}
}

func (q *question) readCandidates(ctx context.Context, s statement.Statement) ([]candidate, error) {
	return bolt.Read(ctx, q.runner.DB, s, func(r bolt.Record) (candidate, error) {
		return candidate{
			name:    r[statement.LookupName],
			caption: bolt.As[string](r[statement.LookupCaption]),
			synced:  bolt.As[bool](r[statement.LookupSynced]),
		}, nil
	})
}

// noSuchNode returns the error for a text that means no node. It suggests similar names, unless
// the nodes are too many to fetch at once.
func (q *question) noSuchNode(ctx context.Context, text string) error {
	const mostToFetch = 100_000
	var known []string
	if q.job.Nodes <= mostToFetch {
		nodes, err := q.readCandidates(ctx, q.lookup().All())
		if err != nil {
			return err
		}
		for _, node := range nodes {
			known = append(known, node.nameAsText())
			if node.caption != "" {
				known = append(known, node.caption)
			}
		}
	}
	return fault.Inputf("job %q has no node %q%s", q.job.Name, text, suggest.Nearest(text, known))
}

func ambiguous(text string, nodes []candidate) error {
	const listed = 10
	var choices []string
	for _, node := range nodes {
		choices = append(choices, strconv.Quote(node.inFull()))
	}
	slices.Sort(choices)
	return fault.Inputf("%q is ambiguous, as %d nodes are called so: give one such as %s",
		text, len(nodes), strings.Join(choices[:min(len(choices), listed)], ", "))
}
