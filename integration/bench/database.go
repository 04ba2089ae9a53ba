package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/integration/internal/server"
	"ghsync/job"
)

func init() {
	suites["database"] = (*bench).database
	suites["query"] = (*bench).query
	suites["servers"] = (*bench).servers
}

// readRace names two ways to read the same relationships.
type readRace struct {
	name       string
	plainQuery string   // returns a record per relationship
	sync       []string // the arguments for ghsync
}

// database compares ghsync's read, and a whole rerun, with the plain read: a record
// per relationship, with element ids, at the default fetch size.
func (b *bench) database(ctx context.Context) error {
	graphs := []struct {
		name  string
		timed bool
	}{
		{name: "soc-Slashdot0902"},
		{name: "email-Eu-core", timed: true},
	}
	return b.onEmptyServer(ctx, server.Options{}, func(neo *server.Server) error {
		header("Graph", "Plain read", "`seconds.read`", "Ratio", "Whole rerun", "Its changes")
		for i, g := range graphs {
			if b.skips(g.name) {
				continue
			}
			// The graphs share the server, so each has its own label, types and job.
			selection := fmt.Sprintf("--label N%d --rel R%[1]d", i)
			load := append(strings.Fields(selection), "load", "--input", b.dataFile(g.name))
			if err := b.ghsync.Run(ctx, load...); err != nil {
				return err
			}

			race := readRace{
				name:       g.name,
				plainQuery: fmt.Sprintf("MATCH (a:N%d)-[r:R%[1]d]->(b:N%[1]d) RETURN elementId(a), elementId(b)", i),
				sync:       strings.Fields(selection + fmt.Sprintf(" --no-cluster --name %d --tree-rel T%[1]d", i)),
			}
			if g.timed {
				race.plainQuery += ", r.time"
				race.sync = append(race.sync, "--time", "time")
			}
			if _, err := b.compareReads(ctx, neo, race); err != nil {
				return err
			}
		}
		return nil
	})
}

// query times --query on mail that has a node per message. The plain read runs the same query,
// once with whole nodes in its records and once with only their ids.
func (b *bench) query(ctx context.Context) error {
	const (
		makeMessages = `MATCH (a)-[r:R]->(b)
			CALL (a, r, b) { CREATE (a)-[:SENT]->(:Email {sent: r.time})-[:TO]->(b) } IN TRANSACTIONS OF 20000 ROWS`
		match      = "MATCH (source:N)-[:SENT]->(m:Email)-[:TO]->(target:N) "
		withNodes  = match + "RETURN source, target, m.sent AS time"
		withIDs    = match + "RETURN id(source), id(target), m.sent AS time"
		knownTotal = "632181"
	)
	sync := []string{"--query", withNodes}
	races := []readRace{
		{name: "nodes", plainQuery: withNodes, sync: sync},
		{name: "ids", plainQuery: withIDs, sync: sync},
	}

	header("Records hold", "Plain read", "`seconds.read`", "Ratio", "Whole rerun", "Its changes")
	return b.onServerWith(ctx, server.LongTerm, b.dataFile("email-Eu-core"), func(neo *server.Server) error {
		if _, err := send(ctx, neo, makeMessages); err != nil {
			return err
		}
		for _, race := range races {
			s, err := b.compareReads(ctx, neo, race)
			if err != nil {
				return err
			}
			if s.TreeWeight != knownTotal || s.Windows < 2 {
				return fmt.Errorf("the tree weighs %s, not %s, or %d windows are too few",
					s.TreeWeight, knownTotal, s.Windows)
			}
		}
		return nil
	})
}

// compareReads lets the two reads take turns, and prints a row. It returns the last sync's summary.
func (b *bench) compareReads(ctx context.Context, neo *server.Server, race readRace) (last job.Summary, err error) {
	const warmUp = 4 // These rounds do not count, because the server is still compiling.
	var plain, read, whole samples
	changes := 0
	for round := range warmUp + b.runs {
		start := time.Now()
		rows, err := plainRead(neo.Driver, race.plainQuery)
		if err != nil {
			return last, err
		}
		plainSeconds := secondsSince(start)

		s, wholeSeconds, err := b.timeSync(ctx, race.sync...)
		if err != nil {
			return last, err
		}
		if rows != s.Relationships+s.SelfLoops {
			return last, fmt.Errorf("%s: the plain read gave %d rows, and ghsync read %d",
				race.name, rows, s.Relationships)
		}

		last = s
		if round >= warmUp {
			plain.add(plainSeconds)
			read.add(s.Seconds.Read)
			whole.add(wholeSeconds)
			changes += s.Changes
		}
	}
	theirs := plain.median()
	ours := read.median()
	row(race.name, figure(theirs), figure(ours), figure(theirs/ours), figure(whole.median()), fmt.Sprint(changes))
	return last, nil
}

func plainRead(driver neo4j.DriverWithContext, query string) (rows int, err error) {
	ctx := context.Background() // A context that can be cancelled would slow the driver down.
	session := driver.NewSession(ctx, neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	defer session.Close(ctx)
	result, err := session.Run(ctx, query, nil)
	if err != nil {
		return 0, err
	}
	for result.Next(ctx) {
		rows++
	}
	return rows, result.Err()
}

// servers times the read and the first write of email-Enron on each server.
func (b *bench) servers(ctx context.Context) error {
	releases := map[string]server.Release{"Neo4j": server.LongTerm, "ArcadeDB": server.ArcadeDB}
	header("Server", "Read", "First write", "First write as properties")
	return b.each([]string{"Neo4j", "ArcadeDB"}, func(name string) error {
		return b.onServerWith(ctx, releases[name], b.dataFile("email-Enron"), func(*server.Server) error {
			return b.timeFirstSyncs(ctx, name)
		})
	})
}

// timeFirstSyncs syncs in each form twice, to warm the server up. The second write of each form
// counts, and every read but the very first.
func (b *bench) timeFirstSyncs(ctx context.Context, name string) error {
	var reads samples
	write := map[string]float64{}
	for range 2 {
		for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
			s, err := b.sync(ctx, selectLoaded("--tree-as", form)...)
			if err != nil {
				return err
			}
			reads.add(s.Seconds.Read)
			write[form] = s.Seconds.Write

			for _, command := range []string{"verify", "clean"} {
				if err := b.ghsync.Run(ctx, command); err != nil {
					return err
				}
			}
		}
	}
	warmReads := reads[1:]
	row(name, figure(warmReads.median()), figure(write[cypher.AsRelationships]), figure(write[cypher.AsProperties]))
	return nil
}
