package adjacency

import (
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// OfferList is advice for a file that another reader refuses, and that may be an adjacency list.
const OfferList = "if each line is a node and then its neighbours, give --input-format adjacency-list"

// numberedList matches "0: 1 2".
var numberedList = regexp.MustCompile(`^\s*\d+ ?:(\s[\d\s,\[\]]*)?$`)

// looksLikeList is true only of the forms that no table has: NetworkX's comments at the top,
// or a number and a colon in each line.
func looksLikeList(sample textfile.Sample) bool {
	lines := sample.Lines
	if len(lines) > 2 && strings.HasPrefix(lines[0].Text, "#") && strings.HasPrefix(lines[1].Text, "# GMT ") {
		return true
	}
	body := sample.Body(format.UsualCommentMarks)
	isNumberedList := func(line textfile.Line) bool { return numberedList.MatchString(line.Text) }
	return len(body) > 1 && tally.All(body, isNumberedList)
}

const (
	// The rows of a table have at most two lengths: with a weight and without.
	maxRowLengths = 2
	// Up to so many rows of one length may list each other by chance.
	fewRows = 4
	// So many neighbours of each node are enough evidence.
	neighboursChecked = 20
)

// AreLists reports whether the rows of a table without a header are rather lists of neighbours.
// They are if they differ in length more than missing weights explain, or if each starts with
// a node of its own and goes on with nodes.
//
// The argument whole says that the file has no other rows.
func AreLists(rows []delimited.Record, whole, weightsMayLack bool) bool {
	hasColon := func(row delimited.Record) bool { return hasHeadMark(row.Line) && !strings.Contains(row.Text, "->") }
	if len(rows) > 1 && tally.All(rows, hasColon) {
		return true
	}

	lengths := map[int]bool{}
	lists := map[string][]string{}
	for _, row := range rows {
		lengths[len(row.Cells)] = true
		lists[row.Cells[0]] = row.Cells[1:]
	}
	if len(lengths) > maxRowLengths {
		return true
	}
	if len(lists) < len(rows) || !goOnWithNodes(lists, delimited.ValuesOf(rows, 1).Distinct) {
		return false
	}

	if len(lengths) == 1 {
		return len(rows) > fewRows && listEachOther(lists, whole)
	}
	return !weightsMayLack
}

// goOnWithNodes reports whether most cells from the third on are nodes, where a table would
// have weights. The targets are the values of the second cells.
func goOnWithNodes(lists map[string][]string, targets map[string]bool) bool {
	var cells, nodes int
	for _, list := range lists {
		for i := 1; i < min(len(list), neighboursChecked); i++ {
			cells++
			if _, hasList := lists[list[i]]; hasList || targets[list[i]] {
				nodes++
			}
		}
	}
	return 2*nodes > cells
}

// listEachOther reports whether each edge stands at both its ends, as far as the sample shows.
func listEachOther(lists map[string][]string, whole bool) bool {
	for node, list := range lists {
		for _, neighbour := range list[:min(len(list), neighboursChecked)] {
			back, hasList := lists[neighbour]
			mayComeLater := !hasList && !whole
			if !mayComeLater && !slices.Contains(back, node) {
				return false
			}
		}
	}
	return true
}
