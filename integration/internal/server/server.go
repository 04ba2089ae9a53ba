// Package server starts a throwaway Neo4j Community or ArcadeDB server on loopback, with
// authentication on and usage reports off, for tests, benchmarks and the demo.
package server

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"net"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Release is a version of a server, with all that differs in starting it.
type Release struct {
	Version   string
	mainClass string
	java      []int // the major versions that it runs on
	settings  map[string]string
}

// The releases that are tested. The newest speaks Cypher 25.
var (
	LongTerm = Release{"5.26.30", "org.neo4j.server.CommunityEntryPoint", []int{17, 21}, nil}
	Newest   = Release{"2026.08.1", "org.neo4j.server.Neo4jCommunity", []int{21, 25}, map[string]string{
		"server.fleet_discovery.enabled": "false",
		"dbms.fleet_manager.enabled":     "false",
		"db.query.default_language":      "CYPHER_25",
	}}
	ArcadeDB = Release{Version: "26.10.2.post1", mainClass: "com.arcadedb.server.ArcadeDBServer"}
)

// Options say which server to start.
type Options struct {
	// Release is LongTerm if it is zero.
	Release Release
	// Settings are more lines of neo4j.conf.
	Settings map[string]string
	// Brief suits a server that lives for many different queries, and no benchmark: it
	// starts and plans faster, and runs slower.
	Brief bool
}

// User is the name of the server's one account.
const User = "neo4j"

const startTimeout = 3 * time.Minute

// ErrUnavailable reports a machine that has no way to run the server.
var ErrUnavailable = errors.New("starting Neo4j needs Java with Maven, or a running Docker; ArcadeDB needs Python with pip")

// Server is a running server.
type Server struct {
	URI            string
	User, Password string
	// Driver is connected to the server, and closed by Stop.
	Driver neo4j.DriverWithContext

	process
}

// process is a started server, however it was started.
type process struct {
	exited <-chan struct{}
	log    func() string
	stop   func() error
	// restart kills the server, and starts it on the same data with more settings.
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
	settings := map[string]string{
		"server.bolt.enabled":            "true",
		"server.bolt.advertised_address": address,
		"server.http.enabled":            "false",
		"server.https.enabled":           "false",
		"server.memory.pagecache.size":   "512m",
		"db.tx_log.preallocate":          "false",
		"dbms.security.auth_enabled":     "true",
		"dbms.usage_report.enabled":      "false",
	}
	if opts.Brief { // it would plan everything anew each time that a test fills or empties it
		settings["dbms.cypher.min_replan_interval"] = "24h"
	}
	maps.Copy(settings, opts.Release.settings)
	maps.Copy(settings, opts.Settings)
	opts.Settings = settings
	s := &Server{URI: "neo4j://" + address, User: User, Password: rand.Text()}
	if opts.Release.Version == ArcadeDB.Version {
		s.URI, s.User = "bolt://"+address, arcadeUser
	}
	if s.Driver, err = neo4j.NewDriverWithContext(s.URI, neo4j.BasicAuth(s.User, s.Password, "")); err != nil {
		return nil, err
	}
	if s.process, err = launch(ctx, address, s.Password, opts); err != nil {
		return nil, errors.Join(err, s.Driver.Close(ctx))
	}
	if err := s.await(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("the server did not start: %w\n%s", err, s.log()), s.Stop())
	}
	return s, nil
}

// Attach returns a server that someone else runs. Stop leaves it running.
func Attach(ctx context.Context, uri, user, password string) (s *Server, err error) {
	s = &Server{URI: uri, User: user, Password: password, process: process{stop: func() error { return nil }}}
	if s.Driver, err = neo4j.NewDriverWithContext(uri, neo4j.BasicAuth(user, password, "")); err != nil {
		return nil, err
	}
	return s, s.Driver.VerifyConnectivity(ctx)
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

func chooseLauncher(ctx context.Context, release Release) (launcher, error) {
	if release.Version == ArcadeDB.Version {
		return launchArcade, nil
	}
	java, whyNotJava := findJava(ctx, release)
	if whyNotJava == nil {
		return java.launch, nil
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
	return listener.Addr().String(), listener.Close()
}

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
		case <-time.After(200 * time.Millisecond):
		}
	}
}

func (s *Server) ping(ctx context.Context) error {
	session := s.Driver.NewSession(ctx, neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	defer session.Close(ctx)
	result, err := session.Run(ctx, "RETURN 1", nil)
	if err == nil {
		_, err = result.Consume(ctx)
	}
	return err
}

// Env returns the environment variables that point ghsync at the server.
func (s *Server) Env() []string {
	return []string{"NEO4J_URI=" + s.URI, "NEO4J_USERNAME=" + s.User, "NEO4J_PASSWORD=" + s.Password, "NEO4J_DATABASE="}
}

// Stop ends the server and deletes its data.
func (s *Server) Stop() error {
	return errors.Join(s.Driver.Close(context.Background()), s.stop())
}
