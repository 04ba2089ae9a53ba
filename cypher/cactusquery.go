package cypher

// critical tells for each window whether some minimum cut separates $a from $b.
//
// A node stores its place in the cactus of each window. A place is the number of a cactus
// times 2^32, plus the number of a node of that cactus. It is -1 for a node that has no edge
// in the window. A minimum cut separates two nodes that have different places in one cactus.
func (q queryWriter) critical() string {
	const sameCactus = "x / 4294967296 = y / 4294967296"
	placeOfA := property("a", q.CactusProperty) + "[i]"
	placeOfB := property("b", q.CactusProperty) + "[i]"

	job := q.matchJob() // even the plain form needs the record, for the names of the windows
	if !q.plain {
		job = q.job("Answer only if the cactus is complete.", "",
			entry("cactusState", "complete"), entry("cactusProperty", q.CactusProperty))
	}
	return lines(
		job,
		q.find(q.CactusProperty, "a", "b"),
		q.comment("In each window, x and y are the places of a and b. A node without an edge has the place -1."),
		"UNWIND range(0, size(job.cactusWindows) - 1) AS i",
		"WITH job.cactusWindows[i] AS window, "+placeOfA+" AS x, "+placeOfB+" AS y",
		"WHERE x IS NOT NULL AND y IS NOT NULL",
		q.comment("A minimum cut separates two places of one cactus. The upper 32 bits name the cactus."),
		"RETURN window, x >= 0 AND y >= 0 AND x <> y AND "+sameCactus+" AS critical",
	)
}
