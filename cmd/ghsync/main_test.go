package main

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"
)

const twoTriangles = "source,target,weight\na,b,1\nb,c,1\nc,a,1\nc,d,0.5\nd,e,1\ne,f,1\nf,d,1\n"

// expect runs a command line with twoTriangles as its standard input, checks the exit
// code and that the output has the phrases, and returns the two streams.
func expect(t *testing.T, code int, line string, phrases ...string) (stdout, stderr string) {
	t.Helper()
	var out, log bytes.Buffer
	args := append([]string{}, strings.Fields(line)...) // for nil, cobra would take the test's own arguments
	got := run(t.Context(), args, strings.NewReader(twoTriangles), &out, &log)
	if got != code {
		t.Errorf("ghsync %s: exit code %d, want %d\n%s%s", line, got, code, &out, &log)
	}
	for _, phrase := range phrases {
		if !strings.Contains(out.String()+log.String(), phrase) {
			t.Errorf("ghsync %s does not say %q:\n%s%s", line, phrase, &out, &log)
		}
	}
	return out.String(), log.String()
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSyncAndVerifyOnFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "--input - --output out --dry-run", "Nothing was written")
	expect(t, 2, "verify --input - --output out", "tree.csv")
	expect(t, 0, "--input - --output out", "6 nodes, 7 edges", "total weight 8.5", "2 clusters")
	tree := readFile(t, "out/tree.csv")
	if !strings.HasPrefix(tree, "source,target,weight\n") || strings.Count(tree, "\n") != 6 {
		t.Errorf("got the tree\n%s", tree)
	}
	clusters := readFile(t, "out/clusters.csv")
	if !strings.HasPrefix(clusters, "node,cluster,") {
		t.Errorf("got the clusters\n%s", clusters)
	}
	expect(t, 0, "verify --input - --output out", "Correct")
	expect(t, 2, "--input out/tree.csv --output out", "overwrite the input")

	writeFile(t, "out/tree.csv", strings.Replace(tree, "0.5", "0.4", 1))
	expect(t, 4, "verify --input - --output out", "weighs 0.4, but its cut weighs 0.5")
	writeFile(t, "out/tree.csv", "source,target,weight\nb,a,2\nc,a,2\nd,c,0.5\ne,d,2\nf,e,2\n")
	expect(t, 0, "verify --input - --output out") // another tree, as correct
	writeFile(t, "out/tree.csv", "source,target,weight\nb,a,2\nc,a,2.5\nd,a,0.5\ne,d,2\nf,e,2\n")
	expect(t, 4, "verify --input - --output out", "a cut of 2 parts them")
	writeFile(t, "out/ghsync.json", `{"format": 99}`)
	expect(t, 1, "--input - --output out", "upgrade ghsync")
}

func TestJSONHasThePromisedFields(t *testing.T) {
	for line, want := range map[string]string{
		"--input -": "nodes edges windows components tree_edges clusters changes " +
			"seconds.read seconds.tree seconds.cluster seconds.write",
		"mincut --input -":                    "value side seconds.solve",
		"cactus --input -":                    "value cuts seconds.solve",
		"stable-cut --input - --mode same":    "ratio side exact",
		"stable-cut --input - --mode similar": "f1 f2 f3 f4 exact windows",
		"cut --input - a f":                   "value side crossing seconds.solve",
	} {
		stdout, _ := expect(t, 0, line+" --json")
		var object map[string]any
		if err := json.Unmarshal([]byte(stdout), &object); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		for field := range strings.FieldsSeq(want) {
			within := object
			outer, inner, nested := strings.Cut(field, ".")
			if nested {
				within, _ = object[outer].(map[string]any)
				field = inner
			}
			if _, ok := within[field]; !ok {
				t.Errorf("%s lacks %s: %s", line, field, stdout)
			}
		}
	}
}

func TestCut(t *testing.T) {
	expect(t, 0, "cut --input - a f", "Minimum cut: 0.5", "3 nodes", "(0.5)")
	expect(t, 0, "cut --input - a b c", "Minimum cut: 2")
	expect(t, 2, "cut --input - a a", "two different nodes")
	expect(t, 2, "cut --input - a F", `the nearest that exist: "f"`)
}

func TestUsage(t *testing.T) {
	for line, phrase := range map[string]string{
		"":                                  "--label and --rel",
		"--label Person":                    "--label and --rel",
		"snyc":                              "Did you mean",
		"--password secret":                 "unknown flag",
		"cut a":                             "at least 2",
		"load --label A":                    "required",
		"--input - --label A":               "not from --input",
		"--input no-such-file":              "no-such-file",
		"--input - --algorithm fast":        "--algorithm",
		"--input - --objective best":        "--objective",
		"--input - --workers -1":            "--workers",
		"--input - --no-tree --no-cluster":  "nothing to do",
		"--input - --log-format xml":        "--log-format",
		"--input - --log-format json --max": `"level":"error"`,
	} {
		stdout, _ := expect(t, 2, line, phrase)
		if stdout != "" {
			t.Errorf("ghsync %s printed %q as a result", line, stdout)
		}
	}
	expect(t, 0, "--version", "ghsync version")
	expect(t, 0, "completion bash", "__ghsync")
	expect(t, 0, "__complete --aggregate s", "single")
	expect(t, 1, "--input - --timeout 1ns", "--timeout")
	stdout, stderr := expect(t, 0, "--input - --quiet")
	if stdout+stderr != "" {
		t.Errorf("--quiet printed %q", stdout+stderr)
	}
}

func TestEveryAlgorithmSolvesAGeneratedFile(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, "generate cluster-grid --nodes 200 --seed 3 --output g.csv")
	printed, _ := expect(t, 0, "generate cluster-grid --nodes 200 --seed 3")
	if printed != readFile(t, "g.csv") {
		t.Error("the same seed gave another graph")
	}
	for algorithm, phrase := range map[string]string{
		"auto":                       "199 edges",
		"gomory-hu":                  "199 flows",
		"gusfield":                   "199 flows on 200.0 nodes",
		"flow-component --orderings": "nodes on average",
		"tree-packing":               "The solver packed",
	} {
		expect(t, 0, "--input g.csv --output out --algorithm "+algorithm, phrase)
		expect(t, 0, "verify --input g.csv --output out")
	}
	expect(t, 2, "--input - --algorithm tree-packing", "whole weights")
	expect(t, 2, "generate rnig", `"ring"`)
	expect(t, 2, "generate ring --nodes 1", "nodes")
}

func TestNamesCannotRunInASpreadsheetOrATerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", "source,target\n=1+1,@x\n@x,'=y\n'=y,-7\n-7,\x1b[2J\n")
	expect(t, 0, "--input g.csv --output out")
	for _, cell := range []string{"\n'=1+1,", "\n'@x,", "\n''=y,", "\n-7,"} {
		if !strings.Contains(readFile(t, "out/clusters.csv"), cell) {
			t.Errorf("no %q in\n%s", cell, readFile(t, "out/clusters.csv"))
		}
	}
	expect(t, 0, "verify --input g.csv --output out") // reads the names back
	stdout, stderr := expect(t, 0, "cactus --input g.csv", `"\x1b[2J"`)
	if strings.Contains(stdout+stderr, "\x1b") {
		t.Error("an escape character reached the terminal")
	}
}
