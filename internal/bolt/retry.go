package bolt

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/rs/zerolog"
)

const (
	// patience is how long a lost server is waited for. A cluster takes over 20 seconds to
	// elect a leader, and a restart takes longer.
	patience = 90 * time.Second
	// conflicts is how often a transaction is repeated that other clients' work has undone.
	conflicts = 30
)

// retry runs a transaction again after a conflict, and after an outage for as long as
// patience lasts. It logs to the logger of ctx, if there is one.
func retry(ctx context.Context, transaction func() error) error {
	var lostAt time.Time
	for pause, conflictsLeft := 20*time.Millisecond, conflicts; ; pause = min(2*pause, time.Second) {
		err := transaction()
		switch {
		case err == nil || ctx.Err() != nil || errors.Is(err, errUncertain):
			return Explain(ctx, err)
		case isOutage(err) || !lostAt.IsZero() && hasCode(err, "DatabaseNotFound"): // as a server starts
			if lostAt.IsZero() {
				lostAt = time.Now()
				zerolog.Ctx(ctx).Warn().Err(err).Msgf("lost the server, and will try again for %.0f seconds", patience.Seconds())
			} else if time.Since(lostAt) > patience {
				return Explain(ctx, err)
			}
		case isConflict(err) && conflictsLeft > 0:
			conflictsLeft--
		case isReadOnly(err) && pause < time.Second: // as a member that has just lost the lead is
		default:
			return Explain(ctx, err)
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause/2 + rand.N(pause)):
		}
	}
}

func hasCode(err error, endings ...string) bool {
	code := Code(err)
	for _, ending := range endings {
		if strings.HasSuffix(code, "."+ending) {
			return true
		}
	}
	return false
}

// isBroken reports a connection that has failed. The driver marks one that breaks between
// messages, but not within one.
func isBroken(err error) bool {
	var lost *neo4j.ConnectivityError
	var failed *net.OpError
	return errors.As(err, &lost) || errors.As(err, &failed) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, errNoAnswer)
}

func isOutage(err error) bool {
	return isBroken(err) || hasCode(err, "NotALeader", "NoLeaderAvailable", "LeaderSwitch", "ReplicationFailure", "DatabaseUnavailable", "BookmarkTimeout")
}

// isConflict reports a deadlock, a failed optimistic commit, or an entity that was deleted
// while the transaction looked at it or waited for its lock.
func isConflict(err error) bool {
	return strings.HasPrefix(Code(err), "Neo.TransientError.") && !isOutOfMemory(err) && !isTimeout(err) || hasCode(err, "EntityNotFound")
}

func isReadOnly(err error) bool { return strings.Contains(Code(err), "ReadOnly") }

func isTimeout(err error) bool {
	return strings.Contains(Code(err), "TimedOut") || hasCode(err, "LockClientStopped")
}

func isOutOfMemory(err error) bool {
	return strings.Contains(Code(err), "OutOfMemory") || hasCode(err, "TransactionMemoryLimit")
}
