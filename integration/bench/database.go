package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/job"
)

func init() {
	suites["database"] = (*bench).database
	suites["query"] = (*bench).query
	suites["servers"] = (*bench).servers
}

// database compares ghsync's read, and a whole rerun, with the plain read: a record
// per relationship, with element ids, at the default fetch size.
func (b *bench) database(ctx context.Context) (err error) {
	neo, err := server.Start(ctx, server.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, neo.Stop()) }()
	b.ghsync.Env = neo.Env()
	header("Graph", "Plain read", "`seconds.read`", "Ratio", "Whole rerun", "Its changes")
	for i, c := range []struct{ name, flags, columns string }{
		{"soc-Slashdot0902", "", ""},
		{"email-Eu-core", "--time time", ", r.time"},
	} {
		if b.skips(c.name) {
			continue
		}
		selection := strings.Fields(fmt.Sprintf("--label N%d --rel R%[1]d", i))
		if _, err := program.JSON[struct{}](ctx, b.ghsync, append(selection, "load", "--input", b.dataFile(c.name))...); err != nil {
			return err
		}
		sync := slices.Concat(selection, strings.Fields(fmt.Sprintf("--no-cluster --name %d --tree-rel T%[1]d %s", i, c.flags)))
		plain := fmt.Sprintf("MATCH (a:N%d)-[r:R%[1]d]->(b:N%[1]d) RETURN elementId(a), elementId(b)%s", i, c.columns)
		if _, err := b.compareReads(ctx, neo, c.name, plain, sync); err != nil {
			return err
		}
	}
	return nil
}

// query reads mail that has a node per message, beside the same query's rows as records: as
// they are, and with just the nodes' ids.
func (b *bench) query(ctx context.Context) error {
	const match, knownTotal = "MATCH (source:N)-[:SENT]->(m:Email)-[:TO]->(target:N) RETURN ", "632181"
	header("Records hold", "Plain read", "`seconds.read`", "Ratio", "Whole rerun", "Its changes")
	return b.onNewServer(ctx, b.dataFile("email-Eu-core"), func(neo *server.Server) error {
		_, err := send(ctx, neo, "MATCH (a)-[r:R]->(b) CALL (a, r, b) { CREATE (a)-[:SENT]->(:Email {sent: r.time})-[:TO]->(b) } IN TRANSACTIONS OF 20000 ROWS")
		for _, c := range [][2]string{{"nodes", "source, target"}, {"ids", "id(source), id(target)"}} {
			var s job.Summary
			if err == nil {
				s, err = b.compareReads(ctx, neo, c[0], match+c[1]+", m.sent AS time", []string{"--query", match + "source, target, m.sent AS time"})
			}
			if err == nil && (s.TreeWeight != knownTotal || s.Windows < 2) {
				err = fmt.Errorf("the tree weighs %s, not %s, or %d windows are too few", s.TreeWeight, knownTotal, s.Windows)
			}
		}
		return err
	})
}

// servers times a first sync of email-Enron, and the read of later ones, on each server.
func (b *bench) servers(ctx context.Context) error {
	releases := map[string]server.Release{"Neo4j": server.LongTerm, "ArcadeDB": server.ArcadeDB}
	header("Server", "Read", "First write", "First write as properties")
	return b.each([]string{"Neo4j", "ArcadeDB"}, func(name string) error {
		return b.onNewRelease(ctx, releases[name], b.dataFile("email-Enron"), func(*server.Server) error {
			var reads, writes []float64
			for _, form := range []string{"relationships", "properties", "relationships", "properties"} { // twice, to warm up
				s, _, err := b.timeSync(ctx, slices.Concat(syncAll, []string{"--tree-as", form})...)
				for _, command := range []string{"verify", "clean"} {
					if err == nil {
						_, err = program.JSON[struct{}](ctx, b.ghsync, command)
					}
				}
				if reads, writes = append(reads, s.Seconds.Read), append(writes, s.Seconds.Write); err != nil {
					return err
				}
			}
			row(name, figure(middle(reads[1:])), figure(writes[2]), figure(writes[3]))
			return nil
		})
	})
}

// compareReads takes turns, and counts no round until the server is warm.
func (b *bench) compareReads(ctx context.Context, neo *server.Server, name, plainQuery string, sync []string) (s job.Summary, err error) {
	const warmUp = 4
	var plain, read, whole []float64
	changes := 0
	for round := range warmUp + b.runs {
		start := time.Now()
		rows, err := plainRead(neo.Driver, plainQuery)
		if err != nil {
			return s, err
		}
		between := time.Now()
		s, err = program.JSON[job.Summary](ctx, b.ghsync, sync...)
		if err != nil {
			return s, err
		}
		if rows != s.Relationships+s.SelfLoops {
			return s, fmt.Errorf("%s: the plain read gave %d rows, and ghsync read %d", name, rows, s.Relationships)
		}
		if round >= warmUp {
			plain, whole = append(plain, between.Sub(start).Seconds()), append(whole, time.Since(between).Seconds())
			read, changes = append(read, s.Seconds.Read), changes+s.Changes
		}
	}
	row(name, figure(middle(plain)), figure(middle(read)), figure(middle(plain)/middle(read)), figure(middle(whole)), fmt.Sprint(changes))
	return s, nil
}

func plainRead(driver neo4j.DriverWithContext, query string) (rows int, err error) {
	ctx := context.Background() // one that can be cancelled would slow the driver down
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
