package cypher

import "ghsync/internal/statement"

// SupplyQueries returns the further queries of a job that has sources: in the guarded form of
// [Queries], and in the plain form of [PlainQueries].
func SupplyQueries(names Names, s Selection) (guarded, plain []Query) {
	q := newQueryWriter(names, s, Period{})
	guarded = q.supplyQueries()
	q.plain = true
	return guarded, q.supplyQueries()
}

func (q queryWriter) supplyQueries() []Query {
	return []Query{
		{
			Name: "supply",
			Question: "How strongly is $a connected to the sources? The answer is the weight of its minimum cut " +
				"to all of them. It is 0 if $a reaches no source, and null if $a is a source.",
			Parameters: []string{"a"},
			Cypher:     q.supply(),
		},
		{
			Name:       "lost-if",
			Question:   "Which nodes are cut off from the sources if $a fails?",
			Parameters: []string{"a"},
			Cypher:     q.lostIf(),
		},
	}
}

// supplyMark returns the name of one of the supply's properties, given its position in
// [statement.SupplyColumns]. The supply is stored in the same way for both forms of tree.
func (q queryWriter) supplyMark(column int) string {
	return statement.SupplyMarks(q.treeProperties.place)[column]
}

// findSupplied binds a to the node that $a names, if the supply is complete.
func (q queryWriter) findSupplied() string {
	return lines(
		q.job("Answer only if the job has sources, and its supply is complete.", "",
			entry("supplyState", "complete"),
			entry("supplyProperty", statement.SupplyProperty(q.treeProperties.place)),
		),
		q.find(q.supplyMark(statement.SupplyPlace), "a"),
	)
}

func (q queryWriter) supply() string {
	return lines(
		q.findSupplied(),
		"RETURN "+property("a", q.supplyMark(statement.SupplyValue))+" AS value",
	)
}

// lostIf follows no path, so a deleted node takes only its own row with it.
func (q queryWriter) lostIf() string {
	cutsOff := property("a", q.supplyMark(statement.SupplyCutsOff))
	place := property("n", q.supplyMark(statement.SupplyPlace))
	return lines(
		q.findSupplied(),
		q.comment("A node that cuts off others has a list of numbers that describes them."),
		"WITH a, "+cutsOff+" AS numbers WHERE numbers IS NOT NULL",
		q.comment("Another node is lost if it has an odd count of those numbers in its place."),
		q.nodes("n", "n <> a", "size([x IN numbers WHERE x IN "+place+"]) % 2 = 1"),
		q.returnNodes()+" ORDER BY node",
	)
}
