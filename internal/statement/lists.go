package statement

import "strings"

// The driver spends most of its time per record, not per value. So a large read returns a
// few records whose columns are parallel lists, in place of a record for each row.

// listIDs ends a scan with records that each hold a list of the ids of n. A list has at most
// 65536 ids, because the driver's time is quadratic in the size of one record.
const listIDs = "WITH id(n) / 65536 AS page, collect(id(n)) AS ids\nRETURN ids"

// orMissing gives an empty map in place of null. No property can hold a map, so the reader
// knows that the value is missing.
func orMissing(expression string) string {
	return "coalesce(" + expression + ", {})"
}

// gather collects values into a list. A plain collect would drop nulls, and the lists would
// no longer be parallel.
func gather(expression string) string {
	return "collect(" + orMissing(expression) + ")"
}

// list is a column that holds a list. Without an aggregate to fill it, the list is empty.
type list struct{ name, aggregate string }

// returnLists ends a statement with one record of lists.
func returnLists(lists []list) string {
	return returnListsBy("", lists)
}

// returnListsBy ends a statement with a record of lists for each value of the expression page.
// If page is empty, there is one record.
//
// The empty lists are added only in the RETURN. A constant beside the aggregates would be a
// grouping key, which is slower.
func returnListsBy(page string, lists []list) string {
	var aggregates []string
	if page != "" {
		aggregates = append(aggregates, page+" AS page")
	}

	var columns []string
	for _, l := range lists {
		if l.aggregate == "" {
			columns = append(columns, "[] AS "+l.name)
			continue
		}
		aggregates = append(aggregates, l.aggregate+" AS "+l.name)
		columns = append(columns, l.name)
	}

	return Lines(
		"WITH "+strings.Join(aggregates, ", "),
		"RETURN "+strings.Join(columns, ", "),
	)
}
