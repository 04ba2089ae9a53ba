package userquery

import (
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	for _, c := range []struct{ text, prefix, body string }{
		{"RETURN 1", "", "RETURN 1"},
		{"// mail\nRETURN ';' ; // done\n", "", "RETURN ';'"},
		{"cypher 25 runtime=slotted\nRETURN {} ", "cypher 25 runtime=slotted", "RETURN {}"},
	} {
		prefix, body, err := Split(c.text)
		if err != nil || prefix != c.prefix || body != c.body {
			t.Errorf("%q: got %q, %q, %v", c.text, prefix, body, err)
		}
	}
}

func TestSplitRefusesWhatCannotBeEmbedded(t *testing.T) {
	for text, phrase := range map[string]string{
		" // nothing ;":      "empty",
		"RETURN 1; RETURN 2": "several",
		"RETURN 1 } CALL {":  "closes no",
		"MATCH (n) FINISH":   "has no RETURN",
		"CALL { CREATE () } IN 2 CONCURRENT TRANSACTIONS": "only read",
		"MATCH (n:P) DETACH DELETE n":                     "only reads, but it has DELETE",
		"match (n) where n.set set n.set = 1":             "only reads, but it has SET",
		"MATCH (n) CALL { MERGE (:X) } RETURN n":          "only reads, but it has MERGE",
		"MATCH (n) FOREACH (x IN [1] | REMOVE n.a)":       "only reads, but it has REMOVE",
		"DROP INDEX names":                                "only reads, but it has DROP",
	} {
		_, _, err := Split(text)
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestANameIsNoWrite(t *testing.T) {
	for _, text := range []string{
		"MATCH (set:Set)-[delete:CREATE|MERGE]->(b {remove: 1}) WHERE set.drop RETURN set, delete",
		"MATCH merge = (a IS Insert) WITH a AS create WHERE create.x = 'DELETE a' RETURN create // SET",
	} {
		if _, _, err := Split(text); err != nil {
			t.Errorf("%s %v", text, err)
		}
	}
}
