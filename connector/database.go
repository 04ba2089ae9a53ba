// Package connector connects to Neo4j, and reads a family of graphs out of a
// database or a file.
package connector

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
)

// Config says where a database is and how to log in.
type Config struct {
	URI string
	// With an empty Password no credentials are sent.
	User, Password string
	// Database is empty for the account's home database.
	Database string
	// CAFile optionally holds, as PEM, the authorities to trust under a +s scheme.
	CAFile string
}

// Database is an open connection. It is safe for concurrent use.
type Database struct {
	driver    neo4j.DriverWithContext
	name      string
	bookmarks neo4j.BookmarkManager
}

const connectTimeout = 20 * time.Second

// Open connects and logs in, so that a wrong address, password or database shows at once.
// It refuses a server that is too old.
func Open(ctx context.Context, c Config) (*Database, error) {
	trust, err := c.check()
	if err != nil {
		return nil, err
	}
	auth := neo4j.NoAuth()
	if c.Password != "" {
		auth = neo4j.BasicAuth(c.User, c.Password, "")
	}
	driver, err := neo4j.NewDriverWithContext(c.URI, auth, func(settings *config.Config) {
		settings.UserAgent = "ghsync"
		settings.TelemetryDisabled = true
		settings.TlsConfig = trust
		settings.ConnectionLivenessCheckTimeout = 5 * time.Second // they idle during the solve
	})
	if err != nil {
		return nil, fault.Inputf("--uri %s cannot be used: %w", c.URI, err)
	}
	db := &Database{driver, c.Database, neo4j.NewBookmarkManager(neo4j.BookmarkManagerConfig{})}
	ctx, cancel := context.WithTimeoutCause(ctx, connectTimeout, errors.New("the server does not answer: check --uri or NEO4J_URI"))
	defer cancel()
	if err = bolt.Greet(ctx, db); err == nil {
		return db, nil
	}
	if bolt.IsUnauthorized(err) && c.Password == "" {
		err = errors.New("the server asks for a password, and it is unset: set NEO4J_PASSWORD, or give --password-file or --env-file")
	}
	err = fmt.Errorf("connecting to %s: %w", c.URI, bolt.Explain(ctx, err))
	_ = db.Close(ctx) // it holds no connection worth an error
	return nil, err
}

// check returns the TLS settings that c calls for, nil for the defaults.
func (c Config) check() (*tls.Config, error) {
	uri, err := url.Parse(c.URI)
	switch {
	case strings.Contains(c.URI, "@"): // never echoed, as it may hold a password
		return nil, fault.Inputf("--uri must not hold credentials: use --user, and NEO4J_PASSWORD or --password-file")
	case err != nil || uri.Host == "":
		return nil, fault.Inputf("--uri %q is not an address such as neo4j://localhost:7687", c.URI)
	case c.CAFile == "":
		return nil, nil
	case !strings.HasSuffix(uri.Scheme, "+s"):
		return nil, fault.Inputf("--ca-file has no effect under %s://: use neo4j+s:// or bolt+s://", uri.Scheme)
	}
	pem, err := os.ReadFile(c.CAFile)
	if err != nil {
		return nil, fault.Inputf("--ca-file: %w", err)
	}
	authorities := x509.NewCertPool()
	if !authorities.AppendCertsFromPEM(pem) {
		return nil, fault.Inputf("--ca-file %s holds no PEM certificate", c.CAFile)
	}
	return &tls.Config{RootCAs: authorities, MinVersion: tls.VersionTLS12}, nil
}

// Session opens a session that sees the writes of all earlier ones, also on a cluster.
func (db *Database) Session(ctx context.Context, mode neo4j.AccessMode) neo4j.SessionWithContext {
	return db.driver.NewSession(ctx, neo4j.SessionConfig{AccessMode: mode, DatabaseName: db.name, BookmarkManager: db.bookmarks})
}

// Close ends all connections.
func (db *Database) Close(ctx context.Context) error { return db.driver.Close(ctx) }
