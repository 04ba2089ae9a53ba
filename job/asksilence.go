package job

import (
	"context"
	"fmt"

	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/writeback"
)

// A query returns no rows for several reasons: its part of the result is not complete, a parameter
// is wrong, the tree is damaged, or there is truly nothing to list. This file tells them apart.

// askedPart is the part of a result that a query asks about.
type askedPart struct {
	// noun names the part in a message.
	noun  string
	state writeback.State
	// mark is the property that each node of the part has. It is empty for a tree in format 1.
	mark string
	// remedy says how to get the part written.
	remedy string
}

// treeNoun is the noun of the tree's part.
const treeNoun = "cut tree"

// part returns what the job's record says of the part that the query asks about.
func (q *question) part(job writeback.Job) askedPart {
	switch q.query.Name {
	case "state":
		return askedPart{state: writeback.Complete}
	case "cluster", "members", "quality", "level", "drifters":
		path := statement.ClusterMarks(q.names.ClusterProperty)[statement.ClusterPath]
		return askedPart{"clustering", job.ClusterState, path, "Sync the job with --no-cluster=false"}
	case "supply", "lost-if":
		place := statement.SupplyMarks(q.names.TreeProperty)[statement.SupplyPlace]
		return askedPart{"supply", job.SupplyState, place, "Sync the job with --no-tree=false"}
	case "critical":
		return askedPart{"cactus", job.CactusState, q.names.CactusProperty, "Run ghsync cactus --write"}
	}
	return askedPart{treeNoun, job.TreeState, q.names.TreeProperty, "Sync the job with --no-tree=false"}
}

// checkState reads the job's record anew, and refuses a part that cannot answer.
// The guarded queries can still answer some questions from a damaged tree.
func (q *question) checkState(ctx context.Context) error {
	job, err := q.runner.requireJob(ctx, q.job.Name)
	if err != nil {
		return err
	}
	status, err := q.runner.statusOf(ctx, job)
	if err != nil {
		return err
	}

	part := q.part(status.Job)
	q.damaged = part.noun == treeNoun && status.TreeEdgesFound != nil
	q.edited = job.Edited
	switch {
	case part.state == writeback.Complete, q.damaged && !q.opts.Plain:
		return nil
	case q.damaged:
		return q.cannotAnswer(treeIsDamaged + ", and a plain query cannot tell which answers are still right. " +
			"Sync the job again")
	case part.state == Damaged:
		return q.cannotAnswer("its " + part.noun + " is damaged, because someone has changed it. " + part.remedy)
	case part.state == writeback.Absent:
		return q.cannotAnswer("it has stored no " + part.noun + ". " + part.remedy)
	case part.state == writeback.Outdated:
		return q.cannotAnswer("its " + part.noun + " is outdated, because a sync has read a changed graph " +
			"and left that part out. " + part.remedy)
	case job.Running:
		return q.cannotAnswer("its " + part.noun + " is unfinished, and a run holds the job. Try again when that ends")
	}
	return q.cannotAnswer("its " + part.noun + " is unfinished, because a write was cut short. Sync the job again")
}

const treeIsDamaged = "its cut tree is damaged, because relationships of the tree were deleted or added " +
	"since the last sync"

// caveat returns what a reader of the rows should know, or "".
func (q *question) caveat(answer *Answer) string {
	limit, _ := q.params["limit"].(int64)
	isCutShort := len(answer.Rows) >= statement.StoredBottlenecks && limit > int64(len(answer.Rows))
	switch {
	case q.damaged:
		return "The cut tree is damaged. This answer is that of the last sync, less any deleted nodes."
	case q.edited:
		return "Someone has edited the job's node since the last sync. The next sync mends it."
	case q.query.Name == "supply" && answer.Rows[0][0] == nil:
		return "The node is a source, so no cut separates it from the sources."
	case q.query.Name == "bottlenecks" && isCutShort:
		return fmt.Sprintf("Only the %d worst cuts of the tree are stored. The command ghsync bottlenecks lists more.",
			statement.StoredBottlenecks)
	}
	return ""
}

// nothingToList has the sentence for each query whose true answer can be empty.
var nothingToList = map[string]string{
	"weakest":        "The cut tree has no edge.",
	"bottlenecks":    "The cut tree has no edge.",
	"groups":         "Any two nodes can be separated by a cut that is lighter than k.",
	"crossing":       "No relationship crosses the cut.",
	"critical-nodes": "No single node cuts off others if it fails.",
	"lost-if":        "The failure of this node cuts off no other node.",
	"drifters":       "No node drifts to another cluster.",
}

// explainSilence returns a sentence that says why the answer is empty. It returns an error
// instead if the empty answer is not the truth.
func (q *question) explainSilence(ctx context.Context) (string, error) {
	// A sync may have started since the last look.
	if err := q.checkState(ctx); err != nil {
		return "", err
	}
	if q.edited && !q.opts.Plain { // a guarded query tests the job's node
		return "", q.cannotAnswer("someone has edited its GhsyncJob node. Sync the job again")
	}
	if q.query.Name == "crossing" {
		return q.explainNoCrossing(ctx)
	}

	sentence, mayBeEmpty := nothingToList[q.query.Name]
	switch {
	case q.damaged && q.query.Name != "critical-nodes": // that query does not use the relationships
		return "", q.cannotAnswer(treeIsDamaged + ". Sync the job again")
	case q.names.TreeProperty == "" && (q.query.Name == "bottlenecks" || q.query.Name == "critical-nodes"):
		return "", q.lacksData() // format 1 has no marks for these
	case mayBeEmpty:
		return sentence, nil
	case q.query.Name == "members":
		return "", fault.Inputf("job %q has no cluster %d: the query level lists the clusters",
			q.job.Name, q.params["cluster"])
	case q.query.Name == "quality":
		return "", fault.Inputf("job %q has no cluster %d at the default level: "+
			"the query level with --param level=default lists those clusters", q.job.Name, q.params["cluster"])
	}
	return "", q.lacksData()
}

// explainNoCrossing asks for the side of the cut. If that is known, nothing crosses the cut.
func (q *question) explainNoCrossing(ctx context.Context) (string, error) {
	side, err := q.find("side")
	if err != nil {
		return "", err
	}
	answer, err := q.run(ctx, side)
	switch {
	case err != nil:
		return "", err
	case len(answer.Rows) > 0:
		return nothingToList["crossing"], nil
	case q.damaged:
		return "", q.cannotAnswer(treeIsDamaged + ". Sync the job again")
	}
	return "", q.lacksData()
}

// lacksData is the error for a complete part that should have answered.
func (q *question) lacksData() error {
	if q.job.Format == 1 {
		return q.cannotAnswer("it was stored by an older ghsync, which did not store all that this query needs. " +
			"Sync the job again")
	}
	return q.cannotAnswer("something that the answer depends on was deleted or edited since the last sync. " +
		"Sync the job again")
}
