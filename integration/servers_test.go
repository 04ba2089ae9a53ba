package integration_test

import (
	"cmp"
	"context"
	"errors"
	"os"
	"sync"
	"testing"

	"github.com/sourcegraph/conc"

	"ghsync/cypher"
	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/internal/testgraphs"
)

// The servers that most tests share, by version. Each starts with the first test that needs it.
var shared = map[string]*lazyServer{server.LongTerm.Version: {}, server.ArcadeDB.Version: {}}

type lazyServer struct {
	start sync.Once
	*server.Server
	err error
}

func stopShared() (err error) {
	for _, s := range shared {
		if s.Server != nil && s.err == nil {
			err = errors.Join(err, s.Stop())
		}
	}
	return err
}

// sharedServer starts a server, unless an explicit setting names one that may be erased.
func sharedServer(release server.Release) (*server.Server, error) {
	if uri := os.Getenv("GHSYNC_TEST_ERASE_URI"); uri != "" && release.Version == server.LongTerm.Version {
		user := cmp.Or(os.Getenv("GHSYNC_TEST_USER"), server.User)
		return server.Attach(context.Background(), uri, user, os.Getenv("GHSYNC_TEST_PASSWORD"))
	}
	return server.Start(context.Background(), server.Options{Release: release, Brief: true})
}

// emptyDatabase returns the shared Neo4j with nothing in it.
func emptyDatabase(t *testing.T) *database {
	t.Helper()
	return emptyOf(t, server.LongTerm)
}

// onEachServer runs a test on an empty Neo4j. With -tags long it runs on an empty ArcadeDB too, at once.
func onEachServer(t *testing.T, test func(t *testing.T, db *database)) {
	var both conc.WaitGroup
	both.Go(func() { t.Run("Neo4j", func(t *testing.T) { test(t, emptyDatabase(t)) }) })
	if testgraphs.Long {
		both.Go(func() { t.Run("ArcadeDB", func(t *testing.T) { test(t, emptyOf(t, server.ArcadeDB)) }) })
	}
	both.Wait()
}

// inEachForm runs a test for each value of --tree-as, on each server.
func inEachForm(t *testing.T, test func(t *testing.T, db *database)) {
	for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
		t.Run(form, func(t *testing.T) {
			onEachServer(t, func(t *testing.T, db *database) { test(t, db.storing(form)) })
		})
	}
}

// storing returns the database with a default for --tree-as.
func (db *database) storing(form string) *database {
	changed := db.with("GHSYNC_TREE_AS=" + form)
	changed.asProperties = form == cypher.AsProperties
	return changed
}

func emptyOf(t *testing.T, release server.Release) *database {
	t.Helper()
	s := shared[release.Version]
	s.start.Do(func() { s.Server, s.err = sharedServer(release) })
	requireStarted(t, s.err)
	return on(t, s.Server).erase()
}

func (db *database) erase() *database {
	db.Helper()
	for _, pattern := range []string{"()-[x]->()", "(x)"} {
		for deleted := int64(1); deleted > 0; {
			rows := db.query("MATCH " + pattern + " WITH x LIMIT 20000 DETACH DELETE x RETURN count(*)")
			deleted = rows[0][0].(int64)
		}
	}
	db.resetConstraints()
	return db
}

// ownDatabase starts a server with special settings for one test.
func ownDatabase(t *testing.T, opts server.Options) *database {
	t.Helper()
	slow(t)
	t.Parallel()
	opts.Brief = true
	s, err := server.Start(t.Context(), opts)
	requireStarted(t, err)
	t.Cleanup(func() { must(t, s.Stop()) })
	return on(t, s)
}

func on(t *testing.T, s *server.Server) *database {
	return &database{
		T:        t,
		server:   s,
		uri:      s.URI,
		ghsync:   program.Program{Path: ghsync.Path, Env: s.Env()},
		leftover: new(bool),
	}
}
