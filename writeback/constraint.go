package writeback

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// ensureConstraint creates the constraint on job names only if it is missing, since asking
// to needs schema rights even where it exists.
func ensureConstraint(ctx context.Context, db Database) error {
	names, err := bolt.Read(ctx, db, statement.Constraints(), func(r bolt.Record) (string, error) { return bolt.As[string](r[0]), nil })
	exists := slices.Contains(names, statement.JobConstraint)
	if bolt.IsForbidden(err) { // but no job is made without it
		var jobs int64
		jobs, err = bolt.Count(ctx, db, statement.CountNodes([]string{statement.JobLabel}))
		exists = jobs > 0
	}
	if err != nil || exists {
		return err
	}
	// Another run may have created it at the same moment.
	if err := bolt.WriteOne(ctx, db, statement.CreateJobConstraint()); err != nil && !strings.HasSuffix(bolt.Code(err), "AlreadyExists") {
		return fmt.Errorf("cannot write to the database, or make the constraint that the first job needs (%s): %w", statement.CreateJobConstraint().Text, err)
	}
	return nil
}

// dropConstraint drops it with the last job, if the account may.
func dropConstraint(ctx context.Context, db Database) error {
	jobs, err := Jobs(ctx, db)
	if err == nil && len(jobs) == 0 {
		err = bolt.WriteOne(ctx, db, statement.DropJobConstraint())
	}
	if bolt.IsForbidden(err) {
		return nil
	}
	return err
}
