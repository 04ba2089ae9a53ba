package bolt

import (
	"context"
	"fmt"
)

// Explain adds advice to an error of the driver. If ctx has ended, Explain returns the reason
// for that instead, since the driver's errors do not carry it.
func Explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}

	advice := adviceOn(err)
	if advice == "" {
		return err
	}
	return fmt.Errorf("%s (%w)", advice, err)
}

// adviceOn says what has gone wrong and what to do. It returns "" for an unknown error.
func adviceOn(err error) string {
	switch {
	case IsUnauthorized(err):
		return "the user name or password is wrong: set --user, and NEO4J_PASSWORD or --password-file"
	case hasCode(err, "AuthenticationRateLimit"):
		return "the account is locked after wrong passwords: wait a few seconds"
	case needsNewLogin(err):
		return "the account's rights have expired, even after a new login: ask the administrator to check the account"
	case hasCode(err, "DatabaseNotFound"):
		return "there is no such database: check --database and NEO4J_DATABASE"
	case IsForbidden(err):
		return "the database is read-only, or this account lacks a privilege: --dry-run only reads"
	case isTimeout(err):
		return "a transaction took too long, perhaps waiting for a lock: SHOW TRANSACTIONS tells who holds it"
	case IsTooLarge(err):
		return "the server is short of memory: try again when it is less busy, or raise its transaction memory"
	case isOutage(err):
		return "cannot reach the server: check that it runs, and --uri, NEO4J_URI or --ca-file"
	case isConflict(err):
		return "other clients' writes undid the transaction again and again: run again when the database is less busy"
	}
	return ""
}
