// Package server starts a throwaway Neo4j Community or ArcadeDB server on loopback, with
// authentication on and usage reports off, for tests, benchmarks and the demo.
package server

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Options say which server to start.
type Options struct {
	// Release is the server and its version. The zero value means LongTerm.
	Release Release
	// Settings are more lines of neo4j.conf.
	Settings map[string]string
	// Brief suits a server that answers many different small queries, as in a test. Such a server
	// starts and plans sooner, but runs large queries more slowly. Do not use it for a benchmark.
	Brief bool
}

// User is the name of the one account on a Neo4j server.
const User = "neo4j"

const (
	startTimeout = 3 * time.Minute
	pingInterval = 200 * time.Millisecond
)

// ErrUnavailable reports a machine that has no way to run the server.
var ErrUnavailable = errors.New(
	"starting Neo4j needs Java with Maven, or a running Docker; ArcadeDB needs Python with pip")

// Server is a running server.
type Server struct {
	URI            string
	User, Password string
	// Release is what was started. It is zero for a server that someone else runs.
	Release Release
	// Driver is connected to the server, and closed by Stop.
	Driver neo4j.DriverWithContext

	process
}

// process is a started server, however it was started.
type process struct {
	exited <-chan struct{}
	// log returns what the server has printed.
	log func() string
	// stop ends the server, and deletes its data.
	stop func() error
	// restart kills the server, and starts it on the same data with more settings. It may be nil.
	restart func(settings map[string]string) (process, error)
}

// launcher starts a server that serves Bolt at a loopback address.
type launcher func(ctx context.Context, address, password string, opts Options) (process, error)

// Start returns once a new, empty server answers queries. The first start on a
// machine downloads the server.
func Start(ctx context.Context, opts Options) (*Server, error) {
	if opts.Release.Version == "" {
		opts.Release = LongTerm
	}
	launch, err := chooseLauncher(ctx, opts.Release)
	if err != nil {
		return nil, err
	}
	address, err := FreeAddress()
	if err != nil {
		return nil, err
	}

	s := &Server{URI: "neo4j://" + address, User: User, Password: rand.Text(), Release: opts.Release}
	if opts.Release.isArcadeDB() {
		s.URI = "bolt://" + address
		s.User = arcadeUser
	}
	if err := s.openDriver(); err != nil {
		return nil, err
	}

	s.process, err = launch(ctx, address, s.Password, opts)
	if err != nil {
		return nil, errors.Join(err, s.Driver.Close(ctx))
	}
	if err := s.await(ctx); err != nil {
		err = fmt.Errorf("the server did not start: %w\n%s", err, s.log())
		return nil, errors.Join(err, s.Stop())
	}
	return s, nil
}

// Attach returns a server that someone else runs. Stop leaves it running.
func Attach(ctx context.Context, uri, user, password string) (*Server, error) {
	s := &Server{URI: uri, User: user, Password: password}
	s.stop = func() error { return nil }
	if err := s.openDriver(); err != nil {
		return nil, err
	}
	return s, s.Driver.VerifyConnectivity(ctx)
}

func (s *Server) openDriver() (err error) {
	s.Driver, err = neo4j.NewDriverWithContext(s.URI, neo4j.BasicAuth(s.User, s.Password, ""))
	return err
}

// Restart kills the server as a crash would, and returns when it answers again, with
// the same data and any further settings.
func (s *Server) Restart(ctx context.Context, settings map[string]string) error {
	if s.restart == nil {
		return fmt.Errorf("%w (only a server under Java can be restarted)", ErrUnavailable)
	}
	restarted, err := s.restart(settings)
	if err != nil {
		return err
	}
	s.process = restarted
	return s.await(ctx)
}

// chooseLauncher prefers Java to Docker.
func chooseLauncher(ctx context.Context, release Release) (launcher, error) {
	if release.isArcadeDB() {
		return launchArcade, nil
	}
	runtime, whyNotJava := findJava(ctx, release)
	if whyNotJava == nil {
		return runtime.launchNeo4j, nil
	}
	whyNotDocker := checkDocker(ctx)
	if whyNotDocker == nil {
		return launchDocker, nil
	}
	return nil, fmt.Errorf("%w (%w; %w)", ErrUnavailable, whyNotJava, whyNotDocker)
}

// FreeAddress returns a loopback address on which nothing listens.
func FreeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	address := listener.Addr().String()
	return address, listener.Close()
}

// await waits until the server answers a query.
func (s *Server) await(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		err := s.ping(ctx)
		if err == nil {
			return nil
		}
		select {
		case <-s.exited:
			return errors.New("its process ended")
		case <-ctx.Done():
			return err
		case <-time.After(pingInterval):
		}
	}
}

func (s *Server) ping(ctx context.Context) error {
	session := s.Driver.NewSession(ctx, neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	defer session.Close(ctx)
	result, err := session.Run(ctx, "RETURN 1", nil)
	if err != nil {
		return err
	}
	_, err = result.Consume(ctx)
	return err
}

// Env returns the environment variables that point ghsync at the server.
func (s *Server) Env() []string {
	return []string{
		"NEO4J_URI=" + s.URI,
		"NEO4J_USERNAME=" + s.User,
		"NEO4J_PASSWORD=" + s.Password,
		"NEO4J_DATABASE=",
	}
}

// Stop ends the server and deletes its data.
func (s *Server) Stop() error {
	closeErr := s.Driver.Close(context.Background())
	return errors.Join(closeErr, s.stop())
}
