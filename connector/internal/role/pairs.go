package role

import (
	"slices"
	"strings"
	"unicode"
)

// Pair is two columns whose names differ only in a mark for each end, as from_bus and to_bus do.
// What the names have in common, here "bus", is their stem.
type Pair struct {
	Source, Target int
	Kind           PairKind
}

// PairKind is what the stem of a pair says of its values. A greater kind is likelier to name nodes.
type PairKind int

const (
	// OfDetails has a stem such as port or latitude, which says something about each end.
	OfDetails PairKind = iota
	// OfAnything has an unknown stem, or only letters or digits as in "u,v".
	OfAnything
	// OfEnds has no stem, and words for its marks, as in "begin,end".
	OfEnds
	// OfNodes has a stem such as bus or site.
	OfNodes
)

// endMarks holds each mark of a source with the mark of its target.
var endMarks = parseMarks(`
	from/to start/end begin/end source/target source/destination source/dest source/sink src/dst src/dest
	src/tgt origin/destination origin/dest orig/dest init/term sender/receiver sender/recipient
	sending/receiving left/right first/second one/two tail/head parent/child local/remote near/far
	upstream/downstream up/down us/ds inlet/outlet in/out hv/lv von/nach van/naar origen/destino
	0/1 1/2 a/b a/z u/v i/j f/t s/t o/d`)

type marks struct {
	source, target string
}

func parseMarks(text string) []marks {
	var list []marks
	for item := range strings.FieldsSeq(text) {
		source, target, _ := strings.Cut(item, "/")
		list = append(list, marks{source: source, target: target})
	}
	return list
}

var (
	// idWords may follow a stem without changing its meaning.
	idWords = strings.Fields("identifier id name number num no nr code key index idx label")

	nodeWords = strings.Fields(`
		node vertex point end endpoint terminal bus busbar substation station junction manhole structure
		intersection stop airport site location place city device host router switch server ip address
		user person account`)

	detailWords = strings.Fields(`
		port interface intf if slot side phase tap kv volt voltage lat latitude lon lng long longitude
		coord elevation elev level invert height depth offset time date day days month year hour minute period
		type status rate km mile milepost mp speed lane lanes cost capacity weight pressure flow load x y z`)
)

// EndsInDetail is true of a name such as "MW Load" or "gpsX", whose last word is no kind of node.
// A lone letter or "port" may well be an end.
func EndsInDetail(name string) bool {
	words := Words(name)
	if len(words) == 0 || len(name) == 1 {
		return false
	}
	last := words[len(words)-1]
	return last != "port" && slices.Contains(detailWords, last)
}

// maxPaired bounds the columns that are compared with each other.
const maxPaired = 100

// FindPairs returns the pairs in a header, in the order of their sources.
func FindPairs(header []string) []Pair {
	names := make([]string, min(len(header), maxPaired))
	for column := range names {
		names[column] = lettersAndDigits(header[column])
	}

	var pairs []Pair
	for source := range names {
		for target := range names {
			if kind, isPair := comparePair(names[source], names[target]); isPair {
				pairs = append(pairs, Pair{Source: source, Target: target, Kind: kind})
			}
		}
	}
	return pairs
}

// FormPair reports whether two names are those of a source and its target.
func FormPair(source, target string) bool {
	_, isPair := comparePair(lettersAndDigits(source), lettersAndDigits(target))
	return isPair
}

func lettersAndDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// comparePair looks for a place at which two names differ by the marks of the two ends.
func comparePair(source, target string) (kind PairKind, isPair bool) {
	if source == target {
		return 0, false
	}
	for at := 0; at < len(source) && at < len(target); at++ {
		for _, m := range endMarks {
			sourceRest, hasSourceMark := strings.CutPrefix(source[at:], m.source)
			targetRest, hasTargetMark := strings.CutPrefix(target[at:], m.target)
			if hasSourceMark && hasTargetMark && sourceRest == targetRest {
				return kindOf(source[:at]+sourceRest, m.source), true
			}
		}
		if source[at] != target[at] {
			break
		}
	}
	return 0, false
}

func kindOf(stem, mark string) PairKind {
	if stem == "" && len(mark) <= 2 {
		return OfAnything
	}
	if stem == "" {
		return OfEnds
	}
	for _, word := range idWords {
		if rest, found := strings.CutSuffix(stem, word); found && !slices.Contains(nodeWords, stem) {
			stem = rest
			break
		}
	}

	endsStem := func(word string) bool { return endsInWord(stem, word) }
	switch {
	case stem == "" || slices.Contains(nodeWords, stem):
		return OfNodes
	case slices.ContainsFunc(detailWords, endsStem):
		return OfDetails
	case slices.ContainsFunc(nodeWords, endsStem):
		return OfNodes
	}
	return OfAnything
}

// endsInWord is true of "busx" and "x", but not of "pylon" and "lon". A short word may end
// another by chance, so it counts only alone or after the word for a node.
func endsInWord(stem, word string) bool {
	const longWord = 5
	before, found := strings.CutSuffix(stem, word)
	return found && (len(word) >= longWord || before == "" || slices.Contains(nodeWords, before))
}
