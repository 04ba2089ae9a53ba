package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/internal/job"
)

func init() {
	suites["scale"] = (*bench).scale
}

// onNewServer runs work with ghsync pointed at a new server, whose heap is 1 GiB, and
// with a file loaded as :N nodes and :R relationships.
func (b *bench) onNewServer(ctx context.Context, path string, work func(*server.Server) error) (err error) {
	neo, err := server.Start(ctx, server.Options{Settings: map[string]string{"server.memory.pagecache.size": "2g"}})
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
	_, err := program.JSON[job.Loaded](ctx, b.ghsync, "load", "--label", "N", "--rel", "R", "--append", "--input", path)
	return err
}

var syncAll = strings.Fields("--label N --rel R --key name")

// scale syncs, resyncs and cleans large graphs while a second client writes.
func (b *bench) scale(ctx context.Context) error {
	header("Graph", "Step", "Seconds", "Client's peak MiB", "Changes", "Other writes", "Failed", "Longest, seconds")
	return b.each([]string{"100000", "1000000", "hub"}, func(name string) (err error) {
		path := filepath.Join(b.dir, "hub.csv")
		var nodes int
		if _, isHub := fmt.Sscan(name, &nodes); isHub != nil {
			err = writeLines(path, 500_000, func(i int) string { return fmt.Sprint("0,", i+1) })
		} else {
			path, err = b.generate(ctx, "power-law", nodes)
		}
		if err != nil {
			return err
		}
		return b.onNewServer(ctx, path, func(neo *server.Server) error {
			for _, step := range []string{"sync", "resync", "clean"} {
				args := map[bool][]string{false: syncAll, true: {"clean"}}[step == "clean"]
				stop, start := keepWriting(ctx, neo.Driver), time.Now()
				s, state, err := program.Measure[struct{ Changes int }](ctx, b.ghsync, args...)
				seconds, others := time.Since(start).Seconds(), stop()
				if err != nil {
					return err
				}
				row(append([]string{name, step, figure(seconds), figure(peakBytes(state) / (1 << 20)), fmt.Sprint(s.Changes)}, others...)...)
			}
			return nil
		})
	})
}

// keepWriting links a new node to node 0, ten times a second, until the returned function
// is called, which reports how that went.
func keepWriting(ctx context.Context, driver neo4j.DriverWithContext) (stop func() []string) {
	quit, report := make(chan struct{}), make(chan []string)
	go func() {
		session := driver.NewSession(ctx, neo4j.SessionConfig{})
		defer session.Close(ctx)
		for writes, failed, longest := 0, 0, 0.0; ; writes++ {
			select {
			case <-quit:
				report <- []string{fmt.Sprint(writes), fmt.Sprint(failed), figure(longest)}
				return
			case <-time.After(100 * time.Millisecond):
			}
			start := time.Now()
			result, err := session.Run(ctx, "MATCH (n) WHERE id(n) = 0 CREATE (:Note)-[:ABOUT]->(n)", nil)
			if err == nil {
				_, err = result.Consume(ctx)
			}
			if longest = max(longest, time.Since(start).Seconds()); err != nil {
				failed++
			}
		}
	}()
	return func() []string {
		close(quit)
		return <-report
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
