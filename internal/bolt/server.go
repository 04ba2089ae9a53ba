package bolt

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/internal/statement"
)

// Servers differ in what they do with the same statement. This file finds out what the one
// at hand does, never by its name, since they all call themselves Neo4j.

// The oldest Neo4j that takes all statements and queries.
const oldestMajor, oldestMinor = 5, 1

var agentVersion = regexp.MustCompile(`^Neo4j/v?(\d+)\.(\d+)`)

// Greet logs in to the chosen database, without waiting for a server that is not there,
// and refuses one that is too old.
func Greet(ctx context.Context, db Database) error {
	o, err := readOnce(ctx, db, statement.Statement{Text: "RETURN 1"}, func(Record) error { return nil })
	if err != nil {
		return err
	}
	return checkVersion(o.summary.Server().Agent())
}

func checkVersion(agent string) error {
	match := agentVersion.FindStringSubmatch(agent)
	if match == nil {
		return nil
	}
	major, _ := strconv.Atoi(match[1])
	minor, _ := strconv.Atoi(match[2])
	if major < oldestMajor || major == oldestMajor && minor < oldestMinor {
		return fmt.Errorf("the server is %s, and ghsync needs Neo4j %d.%d or later: upgrade it, or export the graph and use --input", agent, oldestMajor, oldestMinor)
	}
	return nil
}

var errWrote = errors.New("the statement writes, and was rolled back")

// checkUnwritten stands in for the refusal of a server that allows writes in read mode, as
// ArcadeDB does.
func checkUnwritten(summary neo4j.ResultSummary) error {
	if summary.Counters().ContainsUpdates() {
		return errWrote
	}
	return nil
}

// Columns returns the names of a query's columns. Where EXPLAIN does not give them, as on
// ArcadeDB, the first row does, and there are none for a query without rows.
func Columns(ctx context.Context, db Database, q statement.UserQuery) ([]string, error) {
	var o outline
	for _, s := range []statement.Statement{q.Explain(), q.First()} {
		err := retry(ctx, func() (err error) {
			o, err = readOnce(ctx, db, s, func(Record) error { return nil })
			return err
		})
		if err != nil || len(o.columns) > 0 {
			return o.columns, err
		}
	}
	return nil, nil
}

// Catalog lists the names that a database knows. Labels and types are in use. A property
// key may only have been used once, and ArcadeDB lists just those that a schema declares.
type Catalog struct{ Labels, Types, Keys []string }

// ReadCatalog returns the database's catalog.
func ReadCatalog(ctx context.Context, db Database) (Catalog, error) {
	return Fold(ctx, db, statement.Catalog(), func(c *Catalog, r Record) error {
		*c = Catalog{ListOf[string](r[0]), ListOf[string](r[1]), ListOf[string](r[2])}
		return nil
	})
}

// MayHave reports false only for a key that nothing in the database has. The list of keys
// is trusted once it shows one that every job has, and that no schema declares.
func (c Catalog) MayHave(key string) bool {
	return slices.Contains(c.Keys, key) || !slices.Contains(c.Keys, "treeState")
}
