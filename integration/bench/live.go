package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"time"

	"ghsync/cypher"
	"ghsync/integration/internal/server"
)

func init() {
	suites["live"] = (*bench).live
	suites["beside"] = (*bench).beside
}

const liveNodes = 100_000

// live syncs three times while a second client replaces five nodes a second, and then once in quiet.
func (b *bench) live(ctx context.Context) error {
	path, err := b.generate(ctx, "power-law", liveNodes)
	if err != nil {
		return err
	}
	header("`--tree-as`", "Sync", "Seconds", "Vanished", "Deletions", "Failed")
	return b.each([]string{cypher.AsRelationships, cypher.AsProperties}, func(form string) error {
		return b.onServerWith(ctx, server.LongTerm, path, func(neo *server.Server) error {
			return b.syncAmidDeletions(ctx, neo, form)
		})
	})
}

func (b *bench) syncAmidDeletions(ctx context.Context, neo *server.Server, form string) error {
	rng := rand.New(rand.NewPCG(2, 2))
	replaceANode := func() string {
		const replace = `MATCH (old:N {name: '%d'}), (other:N {name: '%d'}) WHERE old <> other
			DETACH DELETE old CREATE (:N {name: 'new %d'})-[:R]->(other)`
		return fmt.Sprintf(replace, rng.IntN(liveNodes), rng.IntN(liveNodes), rng.Int64())
	}

	for _, step := range []string{"first", "second", "third", "quiet"} {
		stop := func() traffic { return traffic{} }
		if step != "quiet" {
			stop = keepSending(ctx, neo, time.Second/5, replaceANode)
		}
		s, seconds, err := b.timeSync(ctx, selectLoaded("--tree-as", form)...)
		deletions := stop()
		if err != nil {
			return err
		}
		row(form, step, figure(seconds), fmt.Sprint(s.Vanished), fmt.Sprint(deletions.sent), deletions.failures())
	}
	return b.ghsync.Run(ctx, "verify")
}

// beside times commands on a graph of 60 nodes, in a database with millions of others. It compares
// them with a plain scan of all nodes for a property.
func (b *bench) beside(ctx context.Context) error {
	const batch = 50_000
	addOthers := fmt.Sprintf("UNWIND range(1, %d) AS i CREATE (:Other {number: i})", batch)
	path, err := b.generate(ctx, "random", 60)
	if err != nil {
		return err
	}

	header("Other nodes", "Plain scan", "Sync", "Scans", "`verify`", "Scans")
	return b.onServerWith(ctx, server.LongTerm, path, func(neo *server.Server) error {
		others := 0
		for _, wanted := range []int{2_000_000, 8_000_000} {
			for ; others < wanted; others += batch {
				if _, err := send(ctx, neo, addOthers); err != nil {
					return err
				}
			}
			if err := b.besideOthers(ctx, neo, others); err != nil {
				return err
			}
		}
		return nil
	})
}

// besideOthers deletes a node of the graph in each round. That makes the commands search the whole
// database for what the job has stored.
func (b *bench) besideOthers(ctx context.Context, neo *server.Server, others int) error {
	const warmUp = 3
	var scans, syncs, verifies samples
	for round := range warmUp + b.runs {
		scan, err := send(ctx, neo, "MATCH (n) WHERE n.name IS NOT NULL RETURN count(n)")
		if err != nil {
			return err
		}
		if _, err := send(ctx, neo, "MATCH (n:N) WITH n LIMIT 1 DETACH DELETE n"); err != nil {
			return err
		}
		verify, err := b.timeVerifyOfDamage(ctx)
		if err != nil {
			return err
		}
		_, sync, err := b.timeSync(ctx, selectLoaded()...)
		if err != nil {
			return err
		}

		if round >= warmUp {
			scans.add(scan)
			syncs.add(sync)
			verifies.add(verify)
		}
	}
	scan := scans.median()
	sync := syncs.median()
	verify := verifies.median()
	row(fmt.Sprint(others), figure(scan), figure(sync), figure(sync/scan), figure(verify), figure(verify/scan))
	return nil
}

// timeVerifyOfDamage times a verify that may find the result wrong, or before the first sync no job.
func (b *bench) timeVerifyOfDamage(ctx context.Context) (seconds float64, err error) {
	const exitWrongResult = 4
	start := time.Now()
	err = b.ghsync.Run(ctx, "verify")
	seconds = secondsSince(start)

	var exit *exec.ExitError
	if !errors.As(err, &exit) {
		return seconds, err
	}
	if exit.ExitCode() == exitWrongResult || strings.Contains(err.Error(), "no stored job") {
		return seconds, nil
	}
	return seconds, err
}
