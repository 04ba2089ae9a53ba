package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/job"
)

func init() {
	suites["live"] = (*bench).live
	suites["beside"] = (*bench).beside
}

// send runs a statement by itself, and returns how long that took.
func send(ctx context.Context, s *server.Server, text string) (seconds float64, err error) {
	session := s.Driver.NewSession(ctx, neo4j.SessionConfig{})
	defer session.Close(ctx)
	start := time.Now()
	result, err := session.Run(ctx, text, nil)
	if err == nil {
		_, err = result.Collect(ctx)
	}
	return time.Since(start).Seconds(), err
}

// timeSync returns the summary of a sync, and the time of its whole process.
func (b *bench) timeSync(ctx context.Context, args ...string) (job.Summary, float64, error) {
	start := time.Now()
	s, err := program.JSON[job.Summary](ctx, b.ghsync, args...)
	return s, time.Since(start).Seconds(), err
}

// live syncs three times while a second client replaces five nodes a second, and then once in quiet.
func (b *bench) live(ctx context.Context) error {
	const nodes = 100_000
	path, err := b.generate(ctx, "power-law", nodes)
	if err != nil {
		return err
	}
	header("`--tree-as`", "Sync", "Seconds", "Vanished", "Deletions", "Failed")
	return b.each([]string{cypher.AsRelationships, cypher.AsProperties}, func(form string) error {
		return b.onNewServer(ctx, path, func(neo *server.Server) error {
			args, rng := append(slices.Clone(syncAll), "--tree-as", form), rand.New(rand.NewPCG(2, 2))
			for _, step := range []string{"first", "second", "third", "quiet"} {
				stop := func() []string { return []string{"0", "0"} }
				if step != "quiet" {
					stop = keepSending(ctx, neo, 200*time.Millisecond, func() string {
						return fmt.Sprintf("MATCH (old:N {name: '%d'}), (other:N {name: '%d'}) WHERE old <> other DETACH DELETE old CREATE (:N {name: 'new %d'})-[:R]->(other)",
							rng.IntN(nodes), rng.IntN(nodes), rng.Int64())
					})
				}
				s, seconds, err := b.timeSync(ctx, args...)
				others := stop()
				if err != nil {
					return err
				}
				row(form, step, figure(seconds), fmt.Sprint(s.Vanished), others[0], others[1])
			}
			_, err := program.JSON[job.Verdict](ctx, b.ghsync, "verify")
			return err
		})
	})
}

// beside times commands on 60 nodes among millions of others, each after one of the 60 is
// deleted, against a plain scan of all nodes for a property.
func (b *bench) beside(ctx context.Context) error {
	path, err := b.generate(ctx, "random", 60)
	if err != nil {
		return err
	}
	header("Other nodes", "Plain scan", "Sync", "Scans", "`verify`", "Scans")
	return b.onNewServer(ctx, path, func(neo *server.Server) error {
		others := 0
		for _, wanted := range []int{2_000_000, 8_000_000} {
			for ; others < wanted && err == nil; others += 50_000 {
				_, err = send(ctx, neo, "UNWIND range(1, 50000) AS i CREATE (:Other {number: i})")
			}
			if err := errors.Join(err, b.besideOthers(ctx, neo, others)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *bench) besideOthers(ctx context.Context, neo *server.Server, others int) error {
	const warmUp = 3
	var scans, syncs, verifies []float64
	for range warmUp + b.runs {
		scan, badScan := send(ctx, neo, "MATCH (n) WHERE n.name IS NOT NULL RETURN count(n)")
		_, badDeletion := send(ctx, neo, "MATCH (n:N) WITH n LIMIT 1 DETACH DELETE n")
		start := time.Now()
		_, badVerify := program.JSON[job.Verdict](ctx, b.ghsync, "verify")
		if exit := (*exec.ExitError)(nil); errors.As(badVerify, &exit) && (exit.ExitCode() == 4 || strings.Contains(badVerify.Error(), "no stored job")) {
			badVerify = nil
		}
		verify := time.Since(start).Seconds()
		_, sync, badSync := b.timeSync(ctx, syncAll...)
		if err := errors.Join(badScan, badDeletion, badVerify, badSync); err != nil {
			return err
		}
		scans, syncs, verifies = append(scans, scan), append(syncs, sync), append(verifies, verify)
	}
	scan, sync, verify := middle(scans[warmUp:]), middle(syncs[warmUp:]), middle(verifies[warmUp:])
	row(fmt.Sprint(others), figure(scan), figure(sync), figure(sync/scan), figure(verify), figure(verify/scan))
	return nil
}
