package bolt

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Explain adds the cure to an error of the driver. If ctx has ended it returns
// the reason for that, which the driver's errors do not carry.
func Explain(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case IsUnauthorized(err):
		return fmt.Errorf("the user name or password is wrong: set --user, and NEO4J_PASSWORD or --password-file (%w)", err)
	case hasCode(err, "AuthenticationRateLimit"):
		return fmt.Errorf("the account is locked after wrong passwords: wait a few seconds (%w)", err)
	case hasCode(err, "DatabaseNotFound"):
		return fmt.Errorf("there is no such database: check --database and NEO4J_DATABASE (%w)", err)
	case IsForbidden(err):
		return fmt.Errorf("the database is read-only, or this account lacks a privilege: --dry-run only reads (%w)", err)
	case isTimeout(err):
		return fmt.Errorf("a transaction took too long, perhaps waiting for a lock: SHOW TRANSACTIONS tells who holds it (%w)", err)
	case isOutOfMemory(err):
		return fmt.Errorf("the server is short of memory: try again when it is less busy, or raise its transaction memory (%w)", err)
	case isOutage(err):
		return fmt.Errorf("cannot reach the server: check that it runs, and --uri, NEO4J_URI or --ca-file (%w)", err)
	case isConflict(err):
		return fmt.Errorf("other clients' writes undid the transaction again and again: run again when the database is less busy (%w)", err)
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

// IsUnauthorized reports a refused login.
func IsUnauthorized(err error) bool { return hasCode(err, "Unauthorized") }

// IsForbidden reports what the account or the database does not allow.
func IsForbidden(err error) bool { return strings.Contains(Code(err), ".Forbidden") || isReadOnly(err) }

// IsTooLarge reports a statement that needs more memory than the server will give.
func IsTooLarge(err error) bool { return isOutOfMemory(err) }

// BlamesStatement reports an error that lies in a statement's text or in the values it met.
func BlamesStatement(err error) bool {
	code := Code(err)
	return strings.HasPrefix(code, "Neo.ClientError.Statement.") && !isConflict(err) ||
		strings.HasPrefix(code, "Neo.ClientError.Procedure.") || errors.Is(err, errWrote)
}
