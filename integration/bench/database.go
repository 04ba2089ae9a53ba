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
	"ghsync/internal/job"
)

func init() {
	suites["database"] = (*bench).database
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
		if _, err := program.JSON[job.Loaded](ctx, b.ghsync, append(selection, "load", "--input", b.dataFile(c.name))...); err != nil {
			return err
		}
		sync := slices.Concat(selection, strings.Fields(fmt.Sprintf("--no-cluster --name %d --tree-rel T%[1]d %s", i, c.flags)))
		plain := fmt.Sprintf("MATCH (a:N%d)-[r:R%[1]d]->(b:N%[1]d) RETURN elementId(a), elementId(b)%s", i, c.columns)
		if err := b.compareReads(ctx, neo, c.name, plain, sync); err != nil {
			return err
		}
	}
	return nil
}

// compareReads takes turns, and counts no round until the server is warm.
func (b *bench) compareReads(ctx context.Context, neo *server.Server, name, plainQuery string, sync []string) error {
	const warmUp = 4
	var plain, read, whole []float64
	changes := 0
	for round := range warmUp + b.runs {
		start := time.Now()
		rows, err := plainRead(neo.Driver, plainQuery)
		if err != nil {
			return err
		}
		between := time.Now()
		s, err := program.JSON[job.Summary](ctx, b.ghsync, sync...)
		if err != nil {
			return err
		}
		if rows != s.Relationships+s.SelfLoops {
			return fmt.Errorf("%s: the plain read gave %d rows, and ghsync read %d", name, rows, s.Relationships)
		}
		if round >= warmUp {
			plain, whole = append(plain, between.Sub(start).Seconds()), append(whole, time.Since(between).Seconds())
			read, changes = append(read, s.Seconds.Read), changes+s.Changes
		}
	}
	row(name, figure(middle(plain)), figure(middle(read)), figure(middle(plain)/middle(read)), figure(middle(whole)), fmt.Sprint(changes))
	return nil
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
