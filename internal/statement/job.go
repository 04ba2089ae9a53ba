package statement

import "time"

// InProperties is the treeState of a complete tree that is stored as properties. It is not
// "complete", so that queries written for relationships give no answer instead of a wrong one.
const InProperties = "in properties"

// Jobs returns each job's properties, and whether its lease is running, by name.
func Jobs() Statement {
	return Statement{Text: `MATCH (job:GhsyncJob)
RETURN properties(job), coalesce(job.leaseUntil > ` + now + `, false) ORDER BY job.name`}
}

// Lease is one run's hold on a job. Its statements write to the job before they
// read it, which takes the job's lock, and they use the server's clock alone. A lease
// that has run out is still its owner's, until another run takes the job.
type Lease struct {
	Job, Owner string
	Duration   time.Duration
}

// UsualLease is the Duration of a lease unless the user chooses another.
const UsualLease = time.Minute

const (
	lockJob     = "SET job.lock = true REMOVE job.lock"
	extendLease = "job.leaseUntil = " + now + " + duration({milliseconds: $milliseconds})"
	matchOwnJob = "MATCH (job:GhsyncJob {name: $job})\n" + lockJob + "\nWITH job WHERE job.leaseOwner = $owner\n"
	endLease    = "REMOVE job.leaseOwner, job.leaseUntil, job.written"
)

func (l Lease) statement(text string, properties map[string]any) Statement {
	return Statement{text, params{
		"job": l.Job, "owner": l.Owner, "milliseconds": l.Duration.Milliseconds(), "properties": properties,
	}}
}

// Take returns the job's properties, or no record while another lease runs. A job
// that does not exist is created with the given properties.
func (l Lease) Take(initial map[string]any) Statement {
	return l.statement(Lines(
		"MERGE (job:GhsyncJob {name: $job}) ON CREATE SET job += $properties",
		lockJob,
		"WITH job WHERE job.leaseOwner IS NULL OR job.leaseOwner = $owner OR job.leaseUntil IS NULL OR job.leaseUntil <= "+now,
		"SET job.leaseOwner = $owner, "+extendLease,
		"RETURN properties(job)",
	), initial)
}

// Renew extends the lease. It counts 1, or 0 if the lease is lost, and then gives the
// job's property written.
func (l Lease) Renew() Statement {
	return l.statement(matchOwnJob+"SET "+extendLease+"\nRETURN count(job), max(job.written)", nil)
}

// Exists counts the job, whoever holds it.
func (l Lease) Exists() Statement {
	return l.statement("MATCH (job:GhsyncJob {name: $job})\nRETURN count(job)", nil)
}

// Update sets the job's properties and extends the lease. It belongs at the end of
// a transaction that began with [Lease.Renew], and so has held the lock since.
func (l Lease) Update(properties map[string]any) Statement {
	return l.statement(matchOwnJob+"SET job += $properties, "+extendLease+"\nRETURN count(job)", properties)
}

// Release ends the lease, and counts 1 if it was still held.
func (l Lease) Release() Statement {
	return l.statement(matchOwnJob+endLease+"\nRETURN count(job)", nil)
}

// DeleteEmptyJob deletes the job if it has nothing stored and the lease is still
// held, and returns how many nodes it deleted.
func (l Lease) DeleteEmptyJob() Statement {
	return l.statement(matchOwnJob+"AND job.state = 'absent'\nDELETE job\nRETURN count(*)", nil)
}

// RetireEmptyJob is [Lease.DeleteEmptyJob] for a job that people have annotated. It
// leaves their part of the node, which is then no job. The keys are those of the record.
func (l Lease) RetireEmptyJob(keys []string) Statement {
	s := l.statement(Lines(
		matchOwnJob+"AND job.state = 'absent' AND "+annotated("job"),
		"SET job += $properties, job.formerJob = $job",
		endLease+", job:GhsyncJob",
		"RETURN count(*)",
	), nulls(keys))
	s.Params["keys"] = append([]string{"leaseOwner", "leaseUntil", "written"}, keys...)
	return s
}
