package cypher

import (
	"slices"
	"strings"
	"testing"
)

var (
	usualNames = Names{
		Job:             "default",
		TreeRel:         "CUT_TREE",
		TreeProperty:    "cutTree",
		ClusterProperty: "cutCluster",
		CactusProperty:  "cutCactus",
	}
	usualSelection = Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}, Key: "name"}
)

func TestThePlainQueriesOfAPairFitOnASlide(t *testing.T) {
	const mostCharacters = 500
	for _, q := range PlainQueries(usualNames, usualSelection, Period{}) {
		if slices.Contains([]string{"value", "side", "crossing"}, q.Name) && len(q.Cypher) > mostCharacters {
			t.Errorf("%s has %d characters:\n%s", q.Name, len(q.Cypher), q.Cypher)
		}
	}
}

func TestEachGuardedQueryHasCommentsAndAPlainTwin(t *testing.T) {
	for _, form := range []string{AsRelationships, AsProperties} {
		names := usualNames
		names.TreeAs = form
		plain := PlainQueries(names, usualSelection, Period{})
		for i, q := range Queries(names, usualSelection, Period{}) {
			if !strings.Contains(q.Cypher, "// ") {
				t.Errorf("%s has no comment:\n%s", q.Name, q.Cypher)
			}
			if plain[i].Name != q.Name || !slices.Equal(plain[i].Parameters, q.Parameters) {
				t.Errorf("the plain form of %s is %+v", q.Name, plain[i])
			}
		}
	}
}
