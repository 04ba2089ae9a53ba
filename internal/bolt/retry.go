package bolt

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/rs/zerolog"
)

const (
	// patience is how long a lost server is waited for. A cluster takes over 20 seconds to
	// elect a leader, and a restart takes longer.
	patience = 90 * time.Second

	// mostConflicts is how often a transaction is repeated that other clients' work has undone.
	mostConflicts = 30

	// mostLogins is how often a transaction is repeated after the account's rights have expired.
	// The driver logs in anew each time.
	mostLogins = 3

	// The pause between two attempts doubles from firstPause up to longestPause.
	firstPause   = 20 * time.Millisecond
	longestPause = time.Second
)

// retry runs a transaction, and runs it again after a conflict, an outage or an expired login.
// It logs to the logger of ctx, if there is one.
func retry(ctx context.Context, transaction func() error) error {
	a := attempts{pause: firstPause}
	for {
		err := transaction()
		if err == nil || !a.mayRepeatAfter(ctx, err) {
			return Explain(ctx, err)
		}
		if err := a.wait(ctx); err != nil {
			return err
		}
	}
}

// attempts remembers how the earlier attempts at a transaction have failed.
type attempts struct {
	pause     time.Duration
	conflicts int
	logins    int
	lostAt    time.Time // zero until the server is lost
}

// mayRepeatAfter notes a failure, and reports whether another attempt is worthwhile.
func (a *attempts) mayRepeatAfter(ctx context.Context, err error) bool {
	if ctx.Err() != nil || errors.Is(err, errUncertain) {
		return false
	}

	// A server that is starting answers before it has found its databases.
	isStarting := !a.lostAt.IsZero() && hasCode(err, "DatabaseNotFound")
	switch {
	case isOutage(err) || isStarting:
		return a.isPatient(ctx, err)
	case isConflict(err) && a.conflicts < mostConflicts:
		a.conflicts++
		return true
	case needsNewLogin(err) && a.logins < mostLogins:
		a.logins++
		return true
	case isReadOnly(err):
		// A cluster's member that has just lost the lead is read-only. That passes quickly.
		return a.pause < longestPause
	}
	return false
}

// isPatient notes an outage, and reports whether the server is still waited for.
func (a *attempts) isPatient(ctx context.Context, outage error) bool {
	if a.lostAt.IsZero() {
		a.lostAt = time.Now()
		warning := zerolog.Ctx(ctx).Warn().Err(outage)
		warning.Msgf("lost the server, and will try again for %.0f seconds", patience.Seconds())
		return true
	}
	return time.Since(a.lostAt) <= patience
}

// wait pauses before the next attempt. The pause varies at random, so that two clients that have
// collided do not collide again.
func (a *attempts) wait(ctx context.Context) error {
	pause := a.pause/2 + rand.N(a.pause)
	a.pause = min(2*a.pause, longestPause)

	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(pause):
		return nil
	}
}
