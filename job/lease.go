package job

import (
	"context"

	"ghsync/writeback"
)

// lease is one sync's hold on its job, under the names that it has chosen for the result.
// If a name turns out to be taken, the lease starts again with the next name.
// A dry run chooses its names in the same way, but holds nothing.
type lease struct {
	runner Runner
	opts   SyncOptions
	naming naming
	// races counts the times that another new job asked for one of our names at the same moment.
	races int

	assignment
	writer *writeback.Writer // nil while the job is not held
}

// prepareLease chooses the names, and refuses a job that another run holds. It writes nothing.
func (r Runner) prepareLease(ctx context.Context, opts SyncOptions) (*lease, error) {
	l := &lease{runner: r, opts: opts, naming: newNaming(opts.Names)}
	return l, l.chooseNames(ctx)
}

func (l *lease) chooseNames(ctx context.Context) error {
	job, all, err := l.runner.findJob(ctx, l.opts.Names.Job)
	if err != nil {
		return err
	}
	if job.Running && !l.opts.DryRun {
		return writeback.Busy(job.Name)
	}
	l.assignment, err = assignNames(job, all, l.opts, l.naming)
	return err
}

// take takes the job in the database, and reserves its names.
func (l *lease) take(ctx context.Context) error {
	if l.opts.DryRun {
		return nil
	}
	for {
		writer, err := writeback.Claim(ctx, l.runner.DB, l.job.Name, l.target, l.opts.Limits)
		if err == nil {
			l.writer = writer
			l.job = writer.Job()
			return nil
		}
		if !l.passOver(err) && !l.lostRace(err) {
			return err
		}
		if err := l.chooseNames(ctx); err != nil {
			return err
		}
	}
}

// readStored reads what the database holds under the job's names. It makes sure that writing to
// the result's nodes would overwrite nothing of anyone else's.
func (l *lease) readStored(ctx context.Context, result *writeback.Result) (*writeback.Stored, error) {
	for {
		stored, err := writeback.ReadWhole(ctx, l.runner.DB, l.job, l.target, result.Selection.Labels)
		if err != nil {
			return nil, err
		}
		inUse := stored.CheckUnused(result.IDs)
		if inUse == nil {
			return stored, nil
		}
		// If the lease is lost, then what seems to be someone else's may be another run's work.
		if err := l.check(ctx); err != nil {
			return nil, err
		}
		salvaged, err := l.salvage(ctx)
		if err != nil {
			return nil, err
		}
		if salvaged {
			continue
		}
		if !l.passOver(inUse) {
			return nil, inUse
		}

		l.release(ctx)
		if err := l.chooseNames(ctx); err != nil {
			return nil, err
		}
		if err := l.take(ctx); err != nil {
			return nil, err
		}
	}
}

// salvage takes over what a job of this name left under the chosen names, if someone has deleted
// the job's node. It reports whether there was anything.
func (l *lease) salvage(ctx context.Context) (bool, error) {
	if l.job.State != writeback.Absent {
		return false, nil
	}

	const needsName = false
	job, err := l.runner.salvage(ctx, l.job.Name, l.naming.choose(l.job), needsName)
	if err != nil || job.State == writeback.Absent {
		return false, err
	}
	all, err := l.runner.storedJobs(ctx)
	if err != nil {
		return false, err
	}
	l.assignment, err = assignNames(job, all, l.opts, l.naming)
	return true, err
}

// passOver moves on to the next name if an error says that a name is taken, and reports whether it did.
func (l *lease) passOver(err error) bool {
	flag := l.naming.takenFlag(err)
	return flag != "" && mayBeRenamed(l.job.Name, flag) && l.naming.pass(flag)
}

// lostRace reports whether it is worth asking again for a name that must not change.
// The job that has reserved the name may be a new one, which is about to give it up.
func (l *lease) lostRace(err error) bool {
	const mostRaces = 3
	flag := l.naming.takenFlag(err)
	if flag == "" || mayBeRenamed(l.job.Name, flag) {
		return false
	}
	l.races++
	return l.races <= mostRaces
}

// check fails if another run has taken the job.
func (l *lease) check(ctx context.Context) error {
	if l.writer == nil {
		return nil
	}
	return l.writer.Check(ctx)
}

func (l *lease) release(ctx context.Context) {
	if l.writer != nil {
		l.runner.release(ctx, l.writer)
		l.writer = nil
	}
}
