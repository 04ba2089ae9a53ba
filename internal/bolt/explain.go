package bolt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Explain adds the cure to an error of the driver. If ctx has ended it returns
// the reason for that, which the driver's errors do not carry.
func Explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	var retries *neo4j.TransactionExecutionLimit
	if errors.As(err, &retries) && len(retries.Errors) > 0 {
		err = retries.Errors[len(retries.Errors)-1]
	}
	var lost *neo4j.ConnectivityError
	switch code := Code(err); {
	case strings.HasSuffix(code, ".Unauthorized"):
		return fmt.Errorf("the user name or password is wrong: set --user, and NEO4J_PASSWORD or --password-file (%w)", err)
	case strings.HasSuffix(code, ".AuthenticationRateLimit"):
		return fmt.Errorf("the account is locked after wrong passwords: wait a few seconds (%w)", err)
	case strings.HasSuffix(code, ".DatabaseNotFound"):
		return fmt.Errorf("there is no such database: check --database and NEO4J_DATABASE (%w)", err)
	case strings.Contains(code, ".Forbidden") || strings.Contains(code, "ReadOnly"):
		return fmt.Errorf("the database is read-only, or this account lacks a privilege: --dry-run only reads (%w)", err)
	case strings.Contains(code, "TimedOut") || strings.HasSuffix(code, ".LockClientStopped"):
		return fmt.Errorf("a transaction took too long, perhaps waiting for a lock: SHOW TRANSACTIONS tells who holds it (%w)", err)
	case isOutOfMemory(err):
		return fmt.Errorf("the server is short of memory: try again when it is less busy, or raise its transaction memory (%w)", err)
	case errors.As(err, &lost) || isBroken(err):
		return fmt.Errorf("cannot reach the server: check that it runs, and --uri, NEO4J_URI or --ca-file (%w)", err)
	}
	return err
}

// Code returns the server's code for an error, or "" if it did not come from there.
func Code(err error) string {
	var refusal *neo4j.Neo4jError
	if errors.As(err, &refusal) {
		return refusal.Code
	}
	return ""
}

func isOutOfMemory(err error) bool {
	code := Code(err)
	return strings.Contains(code, "OutOfMemory") || strings.HasSuffix(code, ".TransactionMemoryLimit")
}

func isBroken(err error) bool { return errors.Is(err, io.ErrUnexpectedEOF) }
