package table

// This file asks whether a table without a header has its ends in the first two columns, as most do.

var (
	firstTwo       = ends{source: 0, target: 1}
	secondAndThird = ends{source: 1, target: 2}
)

// doubtFirstTwo returns the reason why the first two columns may not be the
// ends, or nothing.
func (e *evidence) doubtFirstTwo() string {
	switch {
	case len(e.columns) <= 2: // only the header is wider
		return ""
	case e.startsWithRowNumber():
		return "column 1 counts the rows"
	case e.startsWithID() || e.startsWithNumber():
		return "columns 2 and 3 share their values and column 1 does not"
	case e.hasFarBetterEnds():
		return "two other columns share more values than the first two"
	}
	return ""
}

// startsWithRowNumber is true of "id source target". A path, a ring or a tree may count up in its
// first column too, and have small weights in its third. But such a graph has no loops, and its
// weights are either unlike its nodes, or make loops with them.
func (e *evidence) startsWithRowNumber() bool {
	if !e.countsRows(0) || !e.holdsNames(2) {
		return false
	}
	loops := e.loops(firstTwo)
	laterLoops := e.loops(secondAndThird)
	if e.overlap(secondAndThird) < minOverlap {
		return loops > 1 && laterLoops == 0
	}
	if loops > 0 || e.overlap(firstTwo) < e.overlap(secondAndThird) {
		return true
	}
	isPathOrRing := e.isKey(1)
	laterArePathOrRing := e.isKey(2) && len(e.rows) > fewRows && e.overlap(secondAndThird) > 0.5
	return (!isPathOrRing || laterArePathOrRing) && laterLoops == 0
}

// startsWithID is true of "L17 source target", in which each row has a name that no node has.
func (e *evidence) startsWithID() bool {
	if len(e.rows) <= fewRows || !e.isKey(0) || !e.holdsNames(2) {
		return false
	}
	later := e.overlap(secondAndThird)
	return e.overlap(firstTwo) == 0 && later >= minOverlap && e.loops(secondAndThird) == 0
}

// startsWithNumber is true of "time source target", in which contacts are published.
// There columns 2 and 3 share at least five values and a quarter of their values, and ten
// times as many as columns 1 and 2 do. Less could be the chance of small weights.
func (e *evidence) startsWithNumber() bool {
	first := e.columns[0]
	second := e.columns[1]
	third := e.columns[2]

	shared := second.Shared(third)
	shareMuch := shared >= 5 && 4*shared >= max(len(second.Distinct), len(third.Distinct))
	return first.Numeric && shareMuch && shared > 10*first.Shared(second)
}

// hasFarBetterEnds is true of "source lanes target". Small weights can look like the nodes of a
// small graph, so the better pair must share more values than there are digits.
func (e *evidence) hasFarBetterEnds() bool {
	const (
		digits  = 10
		farLead = 4
	)
	best, found := e.endsByValues()
	if !found || best == firstTwo {
		return false
	}
	if e.columns[0].Fractions != e.columns[1].Fractions {
		return true
	}
	shareMany := e.columns[best.source].Shared(e.columns[best.target]) > digits
	return shareMany && e.overlap(best) >= 2*minOverlap && e.score(best) > farLead*e.score(firstTwo)
}
