// Package connector connects to Neo4j, and reads a graph out of a database or a file.
// The graph comes as a family: a graph for each window, and their sum.
//
// Every input is read in two steps. First each relationship, or each row of a file or of a
// query, is decoded under the [Rules]. Then the rows are split into windows, and the rows of
// each pair of nodes are merged into one edge. The result is a [Graph].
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
	// User and Password are the credentials. If Password is empty, none are sent.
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

const (
	// connectTimeout bounds the wait for the server's first answer.
	connectTimeout = 20 * time.Second
	// maxIdleUnchecked is how long a connection may idle before the driver tests it at its next
	// use. Connections idle during the solve, and the network may drop them in that time.
	maxIdleUnchecked = 5 * time.Second
)

var (
	errNoAnswer   = errors.New("the server does not answer: check --uri or NEO4J_URI")
	errNoPassword = errors.New("the server asks for a password, and it is unset: " +
		"set NEO4J_PASSWORD, or give --password-file or --env-file")
)

// Open connects and logs in, so that a wrong address, password or database shows at once.
// It refuses a server that is too old. Reads see all that was committed before Open, also on a
// Neo4j cluster.
func Open(ctx context.Context, c Config) (*Database, error) {
	driver, err := c.newDriver()
	if err != nil {
		return nil, err
	}
	db := &Database{
		driver:    driver,
		name:      c.Database,
		bookmarks: neo4j.NewBookmarkManager(neo4j.BookmarkManagerConfig{}),
	}

	ctx, cancel := context.WithTimeoutCause(ctx, connectTimeout, errNoAnswer)
	defer cancel()
	if err := bolt.Greet(ctx, db); err != nil {
		if bolt.IsUnauthorized(err) && c.Password == "" {
			err = errNoPassword
		}
		err = bolt.Explain(ctx, err)
		_ = db.Close(ctx) // the failure to connect is the error that matters
		return nil, fmt.Errorf("connecting to %s: %w", c.URI, err)
	}
	bolt.CatchUp(ctx, db)
	return db, nil
}

// newDriver checks the settings, and returns a driver that has not connected yet.
func (c Config) newDriver() (neo4j.DriverWithContext, error) {
	uri, err := c.parseURI()
	if err != nil {
		return nil, err
	}
	tlsConfig, err := c.tlsConfig(uri.Scheme)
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
		settings.TlsConfig = tlsConfig
		settings.ConnectionLivenessCheckTimeout = maxIdleUnchecked
	})
	if err != nil {
		return nil, fault.Inputf("--uri %s cannot be used: %w", c.URI, err)
	}
	return driver, nil
}

func (c Config) parseURI() (*url.URL, error) {
	if strings.Contains(c.URI, "@") {
		// The message leaves the address out, because the address may hold a password.
		return nil, fault.Inputf("--uri must not hold credentials: use --user, and NEO4J_PASSWORD or --password-file")
	}
	uri, err := url.Parse(c.URI)
	if err != nil || uri.Host == "" {
		return nil, fault.Inputf("--uri %q is not an address such as neo4j://localhost:7687", c.URI)
	}
	return uri, nil
}

// tlsConfig returns the settings that trust the authorities in CAFile. Without such a file it
// returns nil, which stands for the defaults.
func (c Config) tlsConfig(scheme string) (*tls.Config, error) {
	if c.CAFile == "" {
		return nil, nil
	}
	if !strings.HasSuffix(scheme, "+s") {
		return nil, fault.Inputf("--ca-file has no effect under %s://: use neo4j+s:// or bolt+s://", scheme)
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
	return db.driver.NewSession(ctx, neo4j.SessionConfig{
		AccessMode:      mode,
		DatabaseName:    db.name,
		BookmarkManager: db.bookmarks,
	})
}

// Close ends all connections.
func (db *Database) Close(ctx context.Context) error { return db.driver.Close(ctx) }
