package bolt

import (
	"errors"
	"io"
	"net"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Code returns the server's code for an error, such as Neo.ClientError.Security.Unauthorized.
// It returns "" if the error did not come from the server.
func Code(err error) string {
	var refusal *neo4j.Neo4jError
	if errors.As(err, &refusal) {
		return refusal.Code
	}
	return ""
}

// hasCode reports whether the last part of an error's code is one of the endings.
func hasCode(err error, endings ...string) bool {
	code := Code(err)
	for _, ending := range endings {
		if strings.HasSuffix(code, "."+ending) {
			return true
		}
	}
	return false
}

// IsUnauthorized reports a refused login.
func IsUnauthorized(err error) bool {
	return hasCode(err, "Unauthorized")
}

// IsForbidden reports what the account or the database does not allow.
func IsForbidden(err error) bool {
	return strings.Contains(Code(err), ".Forbidden") || isReadOnly(err)
}

// IsDuplicate reports a write that a constraint has refused.
func IsDuplicate(err error) bool {
	return strings.Contains(Code(err), ".Schema.Constraint")
}

// IsTooLarge reports a statement or a transaction that needs more memory than the server will give.
func IsTooLarge(err error) bool {
	return strings.Contains(Code(err), "OutOfMemory") || hasCode(err, "TransactionMemoryLimit")
}

// BlamesStatement reports an error that lies in a statement's text or in the values it met.
func BlamesStatement(err error) bool {
	code := Code(err)
	inStatement := strings.HasPrefix(code, "Neo.ClientError.Statement.") && !isConflict(err)
	inProcedure := strings.HasPrefix(code, "Neo.ClientError.Procedure.")
	return inStatement || inProcedure || errors.Is(err, errWrote)
}

// isBroken reports a connection that has failed. The driver gives a ConnectivityError for a
// break between two messages, but passes on the network's own error for one within a message.
func isBroken(err error) bool {
	var lost *neo4j.ConnectivityError
	var failed *net.OpError
	return errors.As(err, &lost) ||
		errors.As(err, &failed) ||
		errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, errNoAnswer)
}

// outageCodes come from a server that answers, but cannot serve the database for the moment.
var outageCodes = []string{
	"NotALeader",
	"NoLeaderAvailable",
	"LeaderSwitch",
	"ReplicationFailure",
	"DatabaseUnavailable",
	"BookmarkTimeout",
}

func isOutage(err error) bool {
	return isBroken(err) || hasCode(err, outageCodes...)
}

// isConflict reports a deadlock, a failed optimistic commit, or an entity that was deleted
// while the transaction looked at it or waited for its lock.
func isConflict(err error) bool {
	if hasCode(err, "EntityNotFound") {
		return true
	}
	transient := strings.HasPrefix(Code(err), "Neo.TransientError.")
	return transient && !IsTooLarge(err) && !isTimeout(err)
}

// needsNewLogin reports that the server has forgotten the account's rights. A server that gets
// its accounts from LDAP does so after some minutes, and so does Aura.
func needsNewLogin(err error) bool {
	return hasCode(err, "AuthorizationExpired")
}

func isReadOnly(err error) bool {
	return strings.Contains(Code(err), "ReadOnly")
}

func isTimeout(err error) bool {
	return strings.Contains(Code(err), "TimedOut") || hasCode(err, "LockClientStopped")
}
