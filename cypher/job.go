package cypher

import "time"

// Jobs returns each job's properties, and whether its lease is running, by name.
func Jobs() Statement {
	return Statement{Text: `MATCH (job:GhsyncJob)
RETURN properties(job), coalesce(job.leaseUntil > datetime(), false) ORDER BY job.name`}
}

// Lease is one run's hold on a job. Its statements write to the job before they
// read it, which takes the job's lock, and they use the server's clock alone.
type Lease struct {
	Job, Owner string
	Duration   time.Duration
}

const (
	lockJob     = "SET job.lock = true REMOVE job.lock"
	extendLease = "job.leaseUntil = datetime() + duration({milliseconds: $milliseconds})"
	matchOwnJob = "MATCH (job:GhsyncJob {name: $job})\n" + lockJob + "\nWITH job WHERE job.leaseOwner = $owner\n"
)

func (l Lease) statement(text string, properties map[string]any) Statement {
	return Statement{text, params{
		"job": l.Job, "owner": l.Owner, "milliseconds": l.Duration.Milliseconds(), "properties": properties,
	}}
}

// Take returns the job's properties, or no record while another lease runs. A job
// that does not exist is created with the given properties.
func (l Lease) Take(initial map[string]any) Statement {
	return l.statement(lines(
		"MERGE (job:GhsyncJob {name: $job}) ON CREATE SET job += $properties",
		lockJob,
		"WITH job WHERE job.leaseOwner IS NULL OR job.leaseUntil IS NULL OR job.leaseUntil <= datetime()",
		"SET job.leaseOwner = $owner, "+extendLease,
		"RETURN properties(job)",
	), initial)
}

// Renew extends the lease. It counts 1, or 0 if the lease has run out or is lost.
func (l Lease) Renew() Statement {
	return l.statement(matchOwnJob+"AND job.leaseUntil > datetime()\nSET "+extendLease+"\nRETURN count(job)", nil)
}

// Update sets the job's properties and extends the lease. It belongs at the end of
// a transaction that began with [Lease.Renew], and so has held the lock since.
func (l Lease) Update(properties map[string]any) Statement {
	return l.statement(matchOwnJob+"SET job += $properties, "+extendLease+"\nRETURN count(job)", properties)
}

// Release ends the lease, if it is still held, and counts like [Lease.Renew].
func (l Lease) Release() Statement {
	return l.statement(matchOwnJob+"REMOVE job.leaseOwner, job.leaseUntil\nRETURN count(job)", nil)
}

// DeleteEmptyJob deletes the job if it has nothing stored and the lease is still
// held, and returns how many nodes it deleted.
func (l Lease) DeleteEmptyJob() Statement {
	return l.statement(matchOwnJob+"AND job.state = 'absent'\nDELETE job\nRETURN count(*)", nil)
}
