package job

import (
	"maps"
	"slices"
	"strings"

	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/internal/userquery"
	"ghsync/writeback"
)

// This file keeps a user's Cypher from seeing what ghsync stores. If a job's selection could see
// the job's result, each sync would change the graph of the next.
//
// Cypher may use the result of another job on purpose, by naming a property such as n.cutCluster.

// userCypher is a query or a predicate in a source.
type userCypher struct {
	flag string
	// subject is the variable that a predicate tests. It is empty for a query.
	subject string
	text    *string
}

// userCypher lists all Cypher in the source.
func (s *Source) userCypher() []userCypher {
	all := []userCypher{
		{flag: "--query", text: &s.Query},
		{flag: "--node-where", subject: "n", text: &s.NodeWhere},
		{flag: "--rel-where", subject: "r", text: &s.RelWhere},
	}
	addEach := func(flag, subject string, predicates *[]string) {
		*predicates = slices.Clone(*predicates) // copies of the source share the slice
		for i := range *predicates {
			all = append(all, userCypher{flag: flag, subject: subject, text: &(*predicates)[i]})
		}
	}
	addEach("--source-where", "n", &s.SourceWhere)
	addEach("--count-where", "n", &s.CountWhere)
	addEach("--fail-where", "n", &s.Inquiry.FailWhere)
	addEach("--fail-links-where", "r", &s.Inquiry.FailLinksWhere)
	return all
}

// results describes what ghsync has stored, or is about to store.
type results struct {
	// treeOwners has the name of the job for each type of tree relationship.
	treeOwners map[string]string
	// otherJobs names the jobs whose results the Cypher may use on purpose.
	otherJobs []string
	// written has the flag that renames it for each property that the run at hand writes.
	written map[string]string
}

// resultsOf describes the stored jobs, and the target of the job that is being synced.
// A run that only reads has no such job, and passes an empty name and target.
func resultsOf(jobs []writeback.Job, syncing string, target writeback.Target) results {
	r := results{treeOwners: map[string]string{}, written: propertiesOf(target)}
	for _, job := range jobs {
		if job.OwnsType(job.TreeRel) {
			r.treeOwners[job.TreeRel] = job.Name
		}
		if job.Name != syncing {
			r.otherJobs = append(r.otherJobs, job.Name)
		}
	}
	if target.TreeRel != "" {
		r.treeOwners[target.TreeRel] = syncing
	}
	return r
}

// propertiesOf returns the properties of a target, each with the flag that renames it.
func propertiesOf(target writeback.Target) map[string]string {
	flags := map[string]string{}
	add := func(flag, base string, columns statement.Columns) {
		if base == "" {
			return
		}
		for _, property := range columns.Named(base) {
			flags[property] = flag
		}
	}
	add(treePropertyFlag, target.TreeProperty, statement.TreeColumns)
	add(clusterPropertyFlag, target.ClusterProperty, statement.ClusterColumns)
	add(cactusPropertyFlag, target.CactusProperty, statement.CactusColumns)
	if target.Supply {
		add(treePropertyFlag, statement.SupplyProperty(target.TreeProperty), statement.SupplyColumns)
	}
	return flags
}

// checkApart refuses a source that could see the results.
func (s Source) checkApart(r results) error {
	if len(r.otherJobs) == 0 && len(r.written) == 0 && len(r.treeOwners) == 0 {
		return nil
	}
	if s.Query != "" {
		// A query that can never run needs no advice on its patterns.
		if _, _, err := userquery.Split(s.Query); err != nil {
			return fault.Inputf("--query %w", err)
		}
	}
	for _, relType := range s.Rels {
		if owner, isTree := r.treeOwners[relType]; isTree {
			return fault.Inputf("--rel %s is the cut tree of job %q, not input", relType, owner)
		}
	}
	for _, c := range s.userCypher() {
		if err := c.checkAvoidsTrees(r); err != nil {
			return err
		}
		if err := c.checkAvoidsRecords(r); err != nil {
			return err
		}
		if err := c.checkAvoidsProperties(r); err != nil {
			return err
		}
	}
	return nil
}

// checkAvoidsTrees refuses Cypher that could follow the relationships of a tree.
func (c userCypher) checkAvoidsTrees(r results) error {
	types := slices.Sorted(maps.Keys(r.treeOwners))
	for _, relType := range types {
		how := userquery.Reach(*c.text, c.subject, relType)
		if how == "" {
			continue
		}
		return fault.Inputf("%s %s, so it could read the %s relationships of job %q, "+
			"which are ghsync's own and never input. Name the types that you mean, as in -[:KNOWS]-, "+
			"or leave the trees out, as in -[:%s]-. Or store each tree with --tree-as properties, "+
			"after you have run clean on any job that has such relationships",
			c.flag, how, relType, r.treeOwners[relType], noneOf(types))
	}
	return nil
}

// checkAvoidsRecords refuses Cypher that could match ghsync's own nodes, unless the Cypher asks
// for those of another job by that job's name.
func (c userCypher) checkAvoidsRecords(r results) error {
	namesOtherJob := slices.ContainsFunc(r.otherJobs, func(job string) bool {
		return userquery.HasString(*c.text, job)
	})
	for _, label := range statement.OwnLabels {
		how := userquery.ReachNodes(*c.text, c.subject, label)
		isOnPurpose := namesOtherJob && userquery.Mentions(*c.text, label)
		if how == "" || isOnPurpose {
			continue
		}
		return fault.Inputf("%s %s, so it could match %s nodes, which are ghsync's own and never input. "+
			"Name the label that you mean, as in (x:Company), or leave ghsync's nodes out, as in (x:%s). "+
			"To use the result of another job, name that job, as in (c:%s {job: 'other'})",
			c.flag, how, label, noneOf(statement.OwnLabels), statement.ClusterLabel)
	}
	return nil
}

// checkAvoidsProperties refuses Cypher that reads a property that the run writes.
func (c userCypher) checkAvoidsProperties(r results) error {
	if userquery.ReadsAllProperties(*c.text, c.subject) {
		return fault.Inputf("%s takes all properties of a node at once, and so also those that ghsync stores. "+
			"Name the properties that you mean, as in n.kind", c.flag)
	}
	for _, property := range slices.Sorted(maps.Keys(r.written)) {
		if userquery.NamesProperty(*c.text, c.subject, property) {
			return fault.Inputf("%s reads the property %s, which this job writes, so each sync would change "+
				"the graph of the next. To select by the result of a job, start another job with --name. "+
				"If the property is yours, give ghsync's another name with %s",
				c.flag, property, r.written[property])
		}
	}
	return nil
}

// noneOf returns the expression that leaves out some labels or types, such as !A&!B.
func noneOf(kinds []string) string {
	var negations []string
	for _, kind := range kinds {
		negations = append(negations, "!"+statement.Readable(kind))
	}
	return strings.Join(negations, "&")
}

// hidingResults returns the source with Cypher in which keys(n) leaves out the properties of the
// jobs. A property that the Cypher names stays visible.
func (s Source) hidingResults(jobs []writeback.Job) Source {
	stored := map[string]string{}
	for _, job := range jobs {
		maps.Copy(stored, propertiesOf(job.Stored()))
	}
	for _, c := range s.userCypher() {
		var hidden []string
		for _, property := range slices.Sorted(maps.Keys(stored)) {
			if !userquery.NamesProperty(*c.text, c.subject, property) {
				hidden = append(hidden, statement.Literal(property))
			}
		}
		if len(hidden) > 0 {
			*c.text = userquery.HideKeys(*c.text, "["+strings.Join(hidden, ", ")+"]")
		}
	}
	return s
}
