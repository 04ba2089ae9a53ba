package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/pool"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/internal/bolt"
	"ghsync/job"
)

func init() {
	suites["scale"] = (*bench).scale
}

// onNewServer runs work with ghsync pointed at a new server, whose heap is 1 GiB, and
// with a file loaded as :N nodes and :R relationships.
func (b *bench) onNewServer(ctx context.Context, path string, work func(*server.Server) error) error {
	return b.onNewRelease(ctx, server.LongTerm, path, work)
}

func (b *bench) onNewRelease(ctx context.Context, release server.Release, path string, work func(*server.Server) error) (err error) {
	neo, err := server.Start(ctx, server.Options{Release: release, Settings: map[string]string{"server.memory.pagecache.size": "2g"}})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, neo.Stop()) }()
	b.ghsync.Env = neo.Env()
	if err := b.load(ctx, path); err != nil {
		return err
	}
	return work(neo)
}

func (b *bench) load(ctx context.Context, path string) error {
	_, err := program.JSON[struct{}](ctx, b.ghsync, "load", "--label", "N", "--rel", "R", "--append", "--input", path)
	return err
}

var syncAll = strings.Fields("--label N --rel R --key name")

// scale syncs and cleans large graphs while a second client writes, and resyncs them in between:
// unchanged, and after 0.1% new relationships. Each is timed twice, as the server has yet to
// compile the statements the first time.
func (b *bench) scale(ctx context.Context) error {
	header("Graph", "Step", "Seconds", "`seconds.read`", "Ratio", "Client's peak MiB", "Changes", "Other writes", "Failed", "Longest, seconds")
	return b.each([]string{"road-NY", "100000", "1000000", "hub"}, func(name string) (err error) {
		path := b.dataFile(name)
		if nodes, notANumber := strconv.Atoi(name); notANumber == nil {
			path, err = b.generate(ctx, "power-law", nodes)
		} else if name == "hub" {
			path = filepath.Join(b.dir, "hub.csv")
			err = writeLines(path, 500_000, func(i int) string { return fmt.Sprint("0,", i+1) })
		}
		if err != nil {
			return err
		}
		return b.onNewServer(ctx, path, func(neo *server.Server) error {
			rng := rand.New(rand.NewPCG(1, 1))
			for _, step := range []string{"sync", "unchanged", "unchanged again", "0.1% nearby", "0.1% again", "clean"} {
				if strings.HasPrefix(step, "0.1%") {
					if _, err := b.addEdges(ctx, path, rng, true); err != nil {
						return err
					}
				}
				args := map[bool][]string{false: syncAll, true: {"clean"}}[step == "clean"]
				stop := keepSending(ctx, neo, 100*time.Millisecond, func() string { return "MATCH (n) WHERE id(n) = 0 CREATE (:Note)-[:ABOUT]->(n)" })
				start := time.Now()
				s, state, err := program.Measure[job.Summary](ctx, b.ghsync, args...)
				seconds, others := time.Since(start).Seconds(), stop()
				if err != nil {
					return err
				}
				read := []string{"", ""}
				if s.Seconds.Read > 0 {
					read = []string{figure(s.Seconds.Read), figure(seconds / s.Seconds.Read)}
				}
				row(slices.Concat([]string{name, step, figure(seconds)}, read, []string{figure(peakBytes(state) / (1 << 20)), fmt.Sprint(s.Changes)}, others)...)
			}
			return nil
		})
	})
}

// keepSending sends a statement at each tick, whether or not the last has ended, until the
// returned function is called. That reports how many there were, how many failed and with
// which codes, and the longest time.
func keepSending(ctx context.Context, s *server.Server, interval time.Duration, next func() string) (stop func() []string) {
	type outcome struct {
		seconds float64
		err     error
	}
	ticking, quit := context.WithCancel(ctx)
	sends := pool.NewWithResults[outcome]()
	var ticks conc.WaitGroup
	ticks.Go(func() {
		for tick := time.Tick(interval); ; {
			select {
			case <-ticking.Done():
				return
			case <-tick:
				text := next()
				sends.Go(func() (o outcome) { o.seconds, o.err = send(ctx, s, text); return o })
			}
		}
	})
	return func() []string {
		quit()
		ticks.Wait()
		outcomes, longest := sends.Wait(), 0.0
		var codes []string
		for _, o := range outcomes {
			if longest = max(longest, o.seconds); o.err != nil {
				codes = append(codes, bolt.Code(o.err))
			}
		}
		return []string{fmt.Sprint(len(outcomes)), fmt.Sprint(len(codes), " ", strings.Join(slices.Compact(slices.Sorted(slices.Values(codes))), " ")), figure(longest)}
	}
}

func writeLines(path string, count int, line func(i int) string) error {
	var text strings.Builder
	text.WriteString("source,target\n")
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return os.WriteFile(path, []byte(text.String()), 0o600)
}
