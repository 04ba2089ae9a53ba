package integration_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
)

// A walk takes random steps on a real server, and holds ghsync to three rules:
//
//  1. After a sync that exits with 0, verify exits with 0, and the stored queries are right.
//  2. Verify notices any change to anything that ghsync stored.
//  3. One sync, or one clean, repairs any such change.
//
// The steps are in walksteps_test.go, and the checks of the queries in walkanswers_test.go.
type walk struct {
	*database
	rng *rand.Rand

	// flags holds the options that the job should remember, by the names of their flags.
	flags map[string]string
	// changed holds the flags that the next sync is given.
	changed []string
	// firstClusters is what the job's first sync stored. It is empty once the graph or a flag has changed.
	firstClusters string
	// history tells the steps since the last check.
	history []string
	// newNames counts the names that the walk has made up.
	newNames int
}

var (
	walkSeed = flag.Int("walk-seed", 0, "varies the random walks")
	soak     = flag.Bool("soak", false, "makes the walks several times as long")
)

func TestARandomWalkKeepsTheThreeRules(t *testing.T) {
	slow(t)
	inEachForm(t, func(t *testing.T, db *database) {
		rounds := 4
		if testgraphs.Long {
			rounds = len(allSteps)
		}
		if *soak {
			rounds *= 3
		}
		newWalk(db, testgraphs.Rand(*walkSeed+len(t.Name()))).take(rounds)
	})
}

func newWalk(db *database, rng *rand.Rand) *walk {
	form := "relationships"
	if db.asProperties {
		form = "properties"
	}
	// The walk chooses the form with the flag, so that the job has to remember it.
	return &walk{database: db.with("GHSYNC_TREE_AS="), rng: rng, flags: map[string]string{"tree-as": form}}
}

// take goes through all kinds of step in a random order, again and again. After the first pass,
// a round may have several steps. A broken rule is reported, and the walk starts afresh.
func (w *walk) take(rounds int) {
	w.startAfresh()
	var order []int
	for round := range rounds {
		if len(order) == 0 {
			order = w.rng.Perm(len(allSteps))
		}
		steps := []step{allSteps[order[0]]}
		order = order[1:]
		for round >= len(allSteps) && w.rng.IntN(2) == 0 {
			steps = append(steps, allSteps[w.rng.IntN(len(allSteps))])
		}

		w.history = nil
		cleans := steps[0].editsResult && w.rng.IntN(4) == 0
		if err := w.round(steps, cleans); err != nil {
			w.Errorf("round %d, with %v, after\n  %s\n%v", round, w.flags, strings.Join(w.history, "\n  "), err)
			w.startAfresh()
		}
	}
}

// startAfresh stores two cliques that share two links, with a star on the first. The star has
// more equal bottlenecks than are stored, and one weight has nine decimal places.
func (w *walk) startAfresh() {
	w.erase()
	w.query(`UNWIND range(0, 214) AS v
		CREATE (:Person {name: 'n' + toString(v), code: 'c' + toString(999 - v), v: v})`)

	link := func(where, weight string) {
		w.query("MATCH (a:Person) WHERE a.v <= 10 MATCH (b:Person) WHERE " + where +
			" CREATE (a)-[:MAILED {w: " + weight + "}]->(b)")
	}
	link("a.v < b.v AND b.v < 10 AND a.v / 5 = b.v / 5", "200.0")
	link("a.v = 0 AND b.v = 5", "1.0 / 3")
	link("a.v = 1 AND b.v = 6", "2.0")
	link("a.v = 10 AND (b.v > 10 OR b.v = 2)", "2.0")

	w.flags = map[string]string{"tree-as": w.flags["tree-as"], "key": "name", "weight": "w"}
	must(w.T, w.firstSync())
}

func (w *walk) firstSync() error {
	if err := w.run(0, w.allFlags()...); err != nil {
		return err
	}
	w.changed = nil
	w.firstClusters = w.clusters()
	return nil
}

func (w *walk) allFlags() []string {
	args := words("--label Person --rel MAILED")
	for _, name := range slices.Sorted(maps.Keys(w.flags)) {
		if value := w.flags[name]; value != "" {
			args = append(args, "--"+name+"="+value)
		}
	}
	return args
}

// round takes the steps, and then syncs or cleans.
func (w *walk) round(steps []step, cleans bool) error {
	edits := 0
	for _, s := range steps {
		if !s.editsResult {
			w.firstClusters = ""
		}
		before := len(w.history)
		s.take(w)
		if s.editsResult && len(w.history) > before {
			edits++
		}
	}

	// A later step may undo an edit, so only a lone edit is sure to be a change.
	if edits == 1 && len(steps) == 1 {
		if err := w.run(4, "verify"); err != nil {
			return fmt.Errorf("rule 2: %w", err)
		}
	}
	if cleans {
		return w.cleanAndStartAgain()
	}
	return w.syncAndCheck()
}

func (w *walk) cleanAndStartAgain() error {
	if err := w.run(0, "clean"); err != nil {
		return fmt.Errorf("rule 3: %w", err)
	}
	leftNodes := w.query("MATCH (n) WHERE n.v IS NULL OR size(keys(n)) <> 3 RETURN properties(n) LIMIT 3")
	leftLinks := w.query("MATCH ()-[r]->() WHERE type(r) <> 'MAILED' RETURN properties(r) LIMIT 3")
	if leftNodes != nil || leftLinks != nil {
		return fmt.Errorf("rule 3: clean leaves %v and %v", leftNodes, leftLinks)
	}
	if err := w.firstSync(); err != nil {
		return err
	}
	return w.check()
}

// syncAndCheck gives the sync only the flags that have changed, or all flags if none has.
func (w *walk) syncAndCheck() error {
	args := w.changed
	if args == nil {
		args = w.allFlags()
	}
	w.changed = nil
	if err := w.run(0, args...); err != nil {
		return fmt.Errorf("rule 3: %w", err)
	}
	if w.firstClusters != "" && w.flags["no-cluster"] != "true" && w.clusters() != w.firstClusters {
		return fmt.Errorf("rule 3: the sync has not brought back the clusters")
	}
	return w.check()
}

func (w *walk) check() error {
	if err := w.run(0, "verify"); err != nil {
		return fmt.Errorf("rule 1: %w", err)
	}
	if err := w.checkAnswers(); err != nil {
		return fmt.Errorf("rule 1: %w", err)
	}

	// If the job has forgotten a flag, then giving all flags changes something.
	again := finish(w.T, w.ghsync.Command(w.Context(), append(w.allFlags(), "--dry-run")...))
	if !strings.Contains(again.stdout, " 0 changes") {
		return fmt.Errorf("a second sync, with all flags, says\n%s%s", again.stdout, again.stderr)
	}
	return nil
}

// run fails unless ghsync exits with the code.
func (w *walk) run(code int, args ...string) error {
	o := finish(w.T, w.ghsync.Command(w.Context(), args...))
	if o.code != code {
		return fmt.Errorf("ghsync %q exits with %d, want %d\n%.600s", args, o.code, code, o.stdout+o.stderr)
	}
	return nil
}

// clusters describes all that is stored about the clusters.
func (db *database) clusters() string {
	return fmt.Sprint(
		db.query(`MATCH (n:Person) RETURN n.cutCluster, n.cutClusterPath, n.cutClusterCoarse, n.cutClusterFine,
			n.cutClusterSteadiness, n.cutClusterDrift ORDER BY id(n)`),
		db.query("MATCH (c:GhsyncCluster) RETURN properties(c) ORDER BY c.id"))
}
