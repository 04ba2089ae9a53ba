package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/pool"

	"ghsync/integration/internal/server"
	"ghsync/internal/bolt"
)

// onEmptyServer runs work with ghsync pointed at a new server, whose heap is 1 GiB.
func (b *bench) onEmptyServer(ctx context.Context, opts server.Options, work func(*server.Server) error) (err error) {
	s, err := server.Start(ctx, opts)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Stop()) }()
	b.ghsync.Env = s.Env()
	return work(s)
}

// onServerWith runs work on a new server into which a file has been loaded.
func (b *bench) onServerWith(
	ctx context.Context, release server.Release, path string, work func(*server.Server) error,
) error {
	opts := server.Options{Release: release, Settings: map[string]string{"server.memory.pagecache.size": "2g"}}
	return b.onEmptyServer(ctx, opts, func(s *server.Server) error {
		if err := b.load(ctx, path); err != nil {
			return err
		}
		return work(s)
	})
}

// load adds a file to the database, as :N nodes and :R relationships.
func (b *bench) load(ctx context.Context, path string) error {
	return b.ghsync.Run(ctx, "load", "--label", "N", "--rel", "R", "--append", "--input", path)
}

// selectLoaded returns the flags that select what [bench.load] has stored, and more.
func selectLoaded(more ...string) []string {
	return append(strings.Fields("--label N --rel R --key name"), more...)
}

// send runs a statement in a transaction of its own, and returns how long that took.
func send(ctx context.Context, s *server.Server, text string) (seconds float64, err error) {
	session := s.Driver.NewSession(ctx, neo4j.SessionConfig{})
	defer session.Close(ctx)
	start := time.Now()
	result, err := session.Run(ctx, text, nil)
	if err == nil {
		_, err = result.Collect(ctx)
	}
	return secondsSince(start), err
}

// traffic says how the statements of a second client have fared.
type traffic struct {
	sent           int
	failureCodes   []string // one for each statement that failed
	longestSeconds float64
}

// failures writes how many statements failed, and with which codes.
func (t traffic) failures() string {
	codes := slices.Sorted(slices.Values(t.failureCodes))
	words := append([]string{fmt.Sprint(len(codes))}, slices.Compact(codes)...)
	return strings.Join(words, " ")
}

// keepSending acts as a second client until stop is called. It sends a statement at each tick,
// whether or not the last one has ended.
func keepSending(
	ctx context.Context, s *server.Server, interval time.Duration, next func() string,
) (stop func() traffic) {
	type outcome struct {
		seconds float64
		err     error
	}
	ticking, stopTicking := context.WithCancel(ctx)
	sends := pool.NewWithResults[outcome]()
	var ticker conc.WaitGroup
	ticker.Go(func() {
		ticks := time.Tick(interval)
		for {
			select {
			case <-ticking.Done():
				return
			case <-ticks:
				text := next()
				sends.Go(func() outcome {
					seconds, err := send(ctx, s, text)
					return outcome{seconds: seconds, err: err}
				})
			}
		}
	})

	return func() (t traffic) {
		stopTicking()
		ticker.Wait()
		for _, o := range sends.Wait() {
			t.sent++
			t.longestSeconds = max(t.longestSeconds, o.seconds)
			if o.err != nil {
				t.failureCodes = append(t.failureCodes, bolt.Code(o.err))
			}
		}
		return t
	}
}
