package main

import (
	"slices"
	"testing"

	"ghsync/cmd/ghsync/internal/question"
)

func TestTreePackingAnswersOneQuestion(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "mincut --input - --algorithm gabow", "Minimum cut: 0.5", "3 nodes")
	expect(t, 0, "cut --input - a f --algorithm steiner --json", `"value":0.5,"side":["d","e","f"],"side_of":"to"`)
	expect(t, 0, "cut --input - a b c --algorithm steiner", "Minimum cut: 2\n")
	expect(t, 2, "cut --input - a a --algorithm steiner", "two different nodes")
	expect(t, 2, "cut --input - a b --algorithm guess", "tree-packing, steiner")
	writeFile(t, "g.csv", "source,target,weight\na,b,5001\nb,c,5000\n")
	expect(t, 2, "mincut --input g.csv --algorithm gabow", "use --algorithm noi")
	expect(t, 2, "cut --input g.csv a c --algorithm steiner", "use --algorithm auto")
}

func TestKargerSteinNamesTheLightestCutThatItLists(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate rising-ring --nodes 500 --output g.csv")
	const line = "mincut --input g.csv --algorithm karger-stein --budget 1 "
	for _, flag := range []string{"--all", "--within 1.5"} {
		a := answerOf[question.MinCutAnswer](t, line+flag)
		if len(a.Cuts) == 0 || a.Value != a.Cuts[0].Value || !slices.Equal(a.Side, a.Cuts[0].Side) {
			t.Errorf("%s: the minimum is not the first of the list: %+v", flag, a)
		}
		if !a.BudgetSpent || a.Failure < 0.9 {
			t.Errorf("%s: the answer is too sure: %+v", flag, a)
		}
	}
	expect(t, 0, line, "stopped short of --failure: raise --budget")
	expect(t, 2, line+"--within 20", "at most 8 times", "use --algorithm noi")
	expect(t, 2, line+"--budget 0", "--budget must be")
	expect(t, 0, "generate ring --nodes 12 --output g.csv")
	expect(t, 0, "mincut --input g.csv --algorithm karger-stein --all", "66 cuts", "the list lacks one")
}
