// Package server starts a throwaway Neo4j Community server on loopback, with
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

// Version is the release of Neo4j that is started.
const Version = "5.26.30"

// User is the name of the server's one account.
const User = "neo4j"

const startTimeout = 3 * time.Minute

// ErrUnavailable reports a machine that has no way to run Neo4j.
var ErrUnavailable = errors.New("starting Neo4j needs Java 17 or 21 with Maven, or a running Docker")

// Server is a running Neo4j.
type Server struct {
	URI      string
	Password string
	// Driver is connected to the server, and closed by Stop.
	Driver neo4j.DriverWithContext

	process
}

// process is a started server, however it was started.
type process struct {
	exited <-chan struct{}
	log    func() string
	stop   func() error
}

// launcher starts a server that serves Bolt at a loopback address.
type launcher func(ctx context.Context, address, password string, settings map[string]string) (process, error)

// Start returns once a new, empty server answers queries. The extra settings are
// lines of neo4j.conf. The first start on a machine downloads the server.
func Start(ctx context.Context, extra map[string]string) (*Server, error) {
	launch, err := chooseLauncher(ctx)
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
	maps.Copy(settings, extra)
	s := &Server{URI: "neo4j://" + address, Password: rand.Text()}
	if s.Driver, err = neo4j.NewDriverWithContext(s.URI, neo4j.BasicAuth(User, s.Password, "")); err != nil {
		return nil, err
	}
	if s.process, err = launch(ctx, address, s.Password, settings); err != nil {
		return nil, errors.Join(err, s.Driver.Close(ctx))
	}
	if err := s.await(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("the server did not start: %w\n%s", err, s.log()), s.Stop())
	}
	return s, nil
}

func chooseLauncher(ctx context.Context) (launcher, error) {
	whyNotJava := checkJava(ctx)
	if whyNotJava == nil {
		return launchJava, nil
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
		err := s.Driver.VerifyConnectivity(ctx)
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

// Env returns the environment variables that point ghsync at the server.
func (s *Server) Env() []string {
	return []string{"NEO4J_URI=" + s.URI, "NEO4J_USERNAME=" + User, "NEO4J_PASSWORD=" + s.Password, "NEO4J_DATABASE="}
}

// Stop ends the server and deletes its data.
func (s *Server) Stop() error {
	return errors.Join(s.Driver.Close(context.Background()), s.stop())
}
