package statement

import "time"

// InProperties is the treeState of a complete tree that is stored as properties. It is not
// "complete", so that queries written for relationships give no answer instead of a wrong one.
const InProperties = "in properties"

// The columns of [Jobs].
const (
	JobProperties = iota
	JobRunning    // whether a run holds the job's lease
)

// Jobs returns a record for each job, ordered by name.
func Jobs() Statement {
	return Statement{Text: Lines(
		"MATCH (job:GhsyncJob)",
		"RETURN properties(job), coalesce(job.leaseUntil > "+now+", false) ORDER BY job.name",
	)}
}

// Lease is one run's hold on a job. A lease that has run out is still its owner's, until
// another run takes the job.
//
// The statements of a lease write to the job before they read it, which takes the job's lock.
// They go by the server's clock alone.
type Lease struct {
	Job, Owner string
	Duration   time.Duration
}

// UsualLease is the Duration of a lease unless the user chooses another.
const UsualLease = time.Minute

// JournalKey is the job's property that says how far the lease's owner has come with its write.
const JournalKey = "written"

const (
	lockJob     = "SET job.lock = true REMOVE job.lock"
	extendLease = "job.leaseUntil = " + now + " + duration({milliseconds: $milliseconds})"
	endLease    = "REMOVE job.leaseOwner, job.leaseUntil, job." + JournalKey

	// matchOwnJob binds job only while the lease is this run's. It ends in a WHERE.
	matchOwnJob = "MATCH (job:GhsyncJob {name: $job})\n" + lockJob + "\nWITH job WHERE job.leaseOwner = $owner"

	// mayTakeJob is the predicate that no other run holds the job.
	mayTakeJob = "job.leaseOwner IS NULL OR job.leaseOwner = $owner" +
		" OR job.leaseUntil IS NULL OR job.leaseUntil <= " + now
)

// statement gives a text the lease's parameters, and the map $properties.
func (l Lease) statement(text string, properties map[string]any) Statement {
	p := params{
		"job":          l.Job,
		"owner":        l.Owner,
		"milliseconds": l.Duration.Milliseconds(),
		"properties":   properties,
	}
	return Statement{Text: text, Params: p}
}

// Take takes the lease, and returns the job's properties. It returns no record while another
// run holds the job. A job that does not exist is created with the initial properties.
func (l Lease) Take(initial map[string]any) Statement {
	text := Lines(
		"MERGE (job:GhsyncJob {name: $job}) ON CREATE SET job += $properties",
		lockJob,
		"WITH job WHERE "+mayTakeJob,
		"SET job.leaseOwner = $owner, "+extendLease,
		"RETURN properties(job)",
	)
	return l.statement(text, initial)
}

// The columns of [Lease.Renew].
const (
	RenewedCount   = iota // 1, or 0 if the lease is lost
	RenewedJournal        // the value under [JournalKey]
)

// Renew extends the lease.
func (l Lease) Renew() Statement {
	text := Lines(
		matchOwnJob,
		"SET "+extendLease,
		"RETURN count(job), max(job."+JournalKey+")",
	)
	return l.statement(text, nil)
}

// Exists counts the job, whoever holds it.
func (l Lease) Exists() Statement {
	return l.statement("MATCH (job:GhsyncJob {name: $job})\nRETURN count(job)", nil)
}

// Update sets the job's properties, extends the lease, and counts 1 if the lease was still held.
// It belongs at the end of a transaction that began with [Lease.Renew], and so holds the lock.
func (l Lease) Update(properties map[string]any) Statement {
	text := Lines(
		matchOwnJob,
		"SET job += $properties, "+extendLease,
		"RETURN count(job)",
	)
	return l.statement(text, properties)
}

// Release ends the lease, and counts 1 if the lease was still held.
func (l Lease) Release() Statement {
	text := Lines(
		matchOwnJob,
		endLease,
		"RETURN count(job)",
	)
	return l.statement(text, nil)
}

// DeleteEmptyJob deletes the job if it has nothing stored and the lease is still
// held. It returns how many nodes it deleted.
func (l Lease) DeleteEmptyJob() Statement {
	text := Lines(
		matchOwnJob,
		"AND job.state = 'absent'",
		"DELETE job",
		"RETURN count(*)",
	)
	return l.statement(text, nil)
}

// RetireEmptyJob is [Lease.DeleteEmptyJob] for a job that people have annotated. The node stays
// with their annotations. It loses its label and the keys, which are those that ghsync writes.
func (l Lease) RetireEmptyJob(keys []string) Statement {
	text := Lines(
		matchOwnJob,
		"AND job.state = 'absent' AND "+annotated("job"),
		"SET job += $properties, job.formerJob = $job",
		endLease+", job:GhsyncJob",
		"RETURN count(*)",
	)
	s := l.statement(text, nulls(keys))

	leaseKeys := []string{"leaseOwner", "leaseUntil", JournalKey}
	s.Params["keys"] = append(leaseKeys, keys...)
	return s
}
