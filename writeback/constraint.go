package writeback

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// ensureConstraint creates the constraint on job names if it is missing. It looks first, since
// the statement that creates a constraint needs schema rights even where the constraint exists.
func ensureConstraint(ctx context.Context, db Database) error {
	exists, err := hasConstraint(ctx, db)
	if err != nil || exists {
		return err
	}

	create := statement.CreateJobConstraint()
	err = bolt.WriteOne(ctx, db, create)
	createdByAnotherRun := strings.HasSuffix(bolt.Code(err), "AlreadyExists")
	if err == nil || createdByAnotherRun {
		return nil
	}

	// An administrator may have made the constraint under another name, or out of this account's sight.
	if bolt.IsForbidden(err) && refusesTwins(ctx, db) {
		return nil
	}
	return fmt.Errorf("cannot write to the database, or make the constraint that the first job needs (%s): %w",
		create.Text, err)
}

// refusesTwins reports whether the server refuses two jobs of one name. It leaves no job behind.
func refusesTwins(ctx context.Context, db Database) bool {
	rollBack := errors.New("the server has accepted both jobs")
	err := bolt.Write(ctx, db, func(tx bolt.Tx) error {
		if err := tx.Run(statement.CreateTwinJobs(rand.Text())); err != nil {
			return err
		}
		return rollBack
	})
	return bolt.IsDuplicate(err)
}

// hasConstraint reports whether the constraint is known to exist.
func hasConstraint(ctx context.Context, db Database) (bool, error) {
	names, err := bolt.Read(ctx, db, statement.Constraints(), func(r bolt.Record) (string, error) {
		return bolt.As[string](r.First()), nil
	})
	if !bolt.IsForbidden(err) {
		return slices.Contains(names, statement.JobConstraint), err
	}

	// The account may not list constraints. But no job is made without the constraint, so any
	// job shows that it exists.
	jobs, err := bolt.Count(ctx, db, statement.CountNodes([]string{statement.JobLabel}))
	return jobs > 0, err
}

// dropUnusedConstraint drops the constraint if no job is left, and if the account may do so.
func dropUnusedConstraint(ctx context.Context, db Database) error {
	jobs, err := Jobs(ctx, db)
	if err == nil && len(jobs) == 0 {
		err = bolt.WriteOne(ctx, db, statement.DropJobConstraint())
	}

	if bolt.IsForbidden(err) {
		return nil
	}
	return err
}
