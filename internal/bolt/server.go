package bolt

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/rs/zerolog"

	"ghsync/internal/statement"
)

// Servers differ in what they do with the same statement. This file finds out what the server
// at hand does. It never goes by the server's name, since they all call themselves Neo4j.

// The oldest Neo4j that accepts all statements and queries.
const (
	oldestMajor = 5
	oldestMinor = 1
)

var agentVersion = regexp.MustCompile(`^Neo4j/v?(?P<major>\d+)\.(?P<minor>\d+)`)

// greeting is a statement that any account may run.
var greeting = statement.Statement{Text: "RETURN 1"}

// Greet logs in to the chosen database, and refuses a server that is too old. It does not wait
// for a server that is not there.
func Greet(ctx context.Context, db Database) error {
	o, err := readOnce(ctx, db, greeting, ignore)
	if err != nil {
		return err
	}
	return checkVersion(o.summary.Server().Agent())
}

// leaderTimeout bounds the wait for a cluster's leader in [CatchUp].
const leaderTimeout = 3 * time.Second

// CatchUp makes all later reads see what has been committed so far, by whichever client.
//
// On a cluster, a read may go to a member that lags behind the leader. That member waits until it
// has caught up with the bookmark that the read brings along. A new process has no bookmark, so
// CatchUp gets one from the leader. It writes nothing, and needs no right to write.
//
// Without a leader the reads still work, so then CatchUp only warns.
func CatchUp(ctx context.Context, db Database) {
	limited, cancel := context.WithTimeout(ctx, leaderTimeout)
	defer cancel()

	err := runOnLeader(limited, db, greeting)
	if err != nil && ctx.Err() == nil {
		warning := zerolog.Ctx(ctx).Warn().Err(err)
		warning.Msg("no server that takes writes has answered, so on a cluster this run may miss the latest writes")
	}
}

// checkVersion refuses an agent such as Neo4j/4.4.42. It accepts one whose version it cannot read.
func checkVersion(agent string) error {
	match := agentVersion.FindStringSubmatch(agent)
	if match == nil {
		return nil
	}

	major, _ := strconv.Atoi(match[agentVersion.SubexpIndex("major")])
	minor, _ := strconv.Atoi(match[agentVersion.SubexpIndex("minor")])
	if major > oldestMajor || (major == oldestMajor && minor >= oldestMinor) {
		return nil
	}
	return fmt.Errorf("the server is %s, and ghsync needs Neo4j %d.%d or later: "+
		"upgrade it, or export the graph and use --input", agent, oldestMajor, oldestMinor)
}

var errWrote = errors.New("the statement writes, and was rolled back")

// checkUnwritten refuses a read that has written. Neo4j does so itself, but ArcadeDB allows
// writes in read mode.
func checkUnwritten(summary neo4j.ResultSummary) error {
	if summary.Counters().ContainsUpdates() {
		return errWrote
	}
	return nil
}

// Columns returns the names of a query's columns.
//
// On ArcadeDB, EXPLAIN does not give the names, so Columns reads the query's first row. There
// a query without rows has no columns.
func Columns(ctx context.Context, db Database, q statement.UserQuery) ([]string, error) {
	columns, err := columnsOf(ctx, db, q.Explain())
	if err != nil || len(columns) > 0 {
		return columns, err
	}
	return columnsOf(ctx, db, q.First())
}

// columnsOf runs a statement, and returns the names of its columns, or nil if it gives none.
func columnsOf(ctx context.Context, db Database, s statement.Statement) ([]string, error) {
	var o outline
	err := retry(ctx, func() (err error) {
		o, err = readOnce(ctx, db, s, ignore)
		return err
	})
	if len(o.columns) == 0 {
		return nil, err
	}
	return o.columns, err
}

// Catalog lists the names that a database knows.
//
// The labels and types are in use now. The property keys are less exact: Neo4j also lists keys
// that are no longer used, and ArcadeDB lists only those that a schema declares.
type Catalog struct{ Labels, Types, Keys []string }

// ReadCatalog returns the database's catalog.
func ReadCatalog(ctx context.Context, db Database) (Catalog, error) {
	return Fold(ctx, db, statement.Catalog(), func(c *Catalog, r Record) error {
		if len(r) <= statement.CatalogKeys {
			return errors.New("the server does not list its labels as Neo4j does: " +
				"upgrade it, or export the graph and use --input")
		}
		c.Labels = ListOf[string](r[statement.CatalogLabels])
		c.Types = ListOf[string](r[statement.CatalogTypes])
		c.Keys = ListOf[string](r[statement.CatalogKeys])
		return nil
	})
}

// MayHave reports false only for a property key that nothing in the database has.
func (c Catalog) MayHave(key string) bool {
	// Every job has this key, and no schema declares it. So a list that shows it is complete.
	const keyOfEveryJob = "treeState"

	isComplete := slices.Contains(c.Keys, keyOfEveryJob)
	return !isComplete || slices.Contains(c.Keys, key)
}
