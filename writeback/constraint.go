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

	// An administrator may have made the constraint, though this account cannot list it.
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
	found, err := bolt.Fold(ctx, db, statement.Constraints(), func(found *bool, r bolt.Record) error {
		*found = *found || makesJobsUnique(r)
		return nil
	})
	if !bolt.IsForbidden(err) {
		return found, err
	}

	// The account may not list constraints. But no job is made without the constraint, so any
	// job shows that it exists.
	jobs, err := bolt.Count(ctx, db, statement.CountNodes([]string{statement.JobLabel}))
	return jobs > 0, err
}

// makesJobsUnique reports ghsync's own constraint, or one that does the same under another name.
func makesJobsUnique(constraint bolt.Record) bool {
	if constraint[statement.ConstraintName] == statement.JobConstraint {
		return true
	}

	kind := bolt.As[string](constraint[statement.ConstraintType])
	labels := bolt.ListOf[string](constraint[statement.ConstraintLabels])
	properties := bolt.ListOf[string](constraint[statement.ConstraintProperties])
	return slices.Contains(uniqueNodeKinds, kind) &&
		slices.Equal(labels, []string{statement.JobLabel}) &&
		slices.Equal(properties, []string{"name"})
}

// uniqueNodeKinds are the servers' words for a constraint that makes a property of nodes unique.
var uniqueNodeKinds = []string{"UNIQUENESS", "NODE_PROPERTY_UNIQUENESS", "NODE_KEY"}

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
