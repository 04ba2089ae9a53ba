package userquery

import (
	"strings"
	"testing"
)

func TestReach(t *testing.T) {
	reaching := []string{
		"(a)--(b)", "(a)-->(b)", "(a)<--(b)", "(a) - /* x */ - > (b)", "(a)-[]-(b)", "(a)-[r]->(b)", "(a)-[*1..4]-(b)", "(a)--{1,3}(b)", "(a)--+(b)",
		"(a)-[r {w: 1}]-(b)", "(a)-[r WHERE r:X]-(b)", "(a)-[:T]-(b)", "(a)-[:X|T]-(b)", "(a)-[:X|:`T`*]-(b)", "(a)-[:!X]-(b)", "(a)-[:%]-(b)",
		"(a)-[r IS T]-(b)", "(a)-[:$(kind)]-(b)", "(a)-[:!$(kind)]-(b)", "(a)-[:!(X|Y)]-(b)", "(a)-[:X]-(b)--(c)", "(a)——(b)", `(a)-\u002d(b)`, `(a)-[:\u0054]-(b)`,
		"(a) WHERE COUNT { (a)--() } > 2", "(a) CALL apoc.path.expand(a)", "(a) CALL my.walk YIELD x", "(a) WHERE apoc.node.degree(a) > 1",
		"(a {url: 'http://x'})--(b)", "(a {s: 'it\\'s'})--(b {s: ''})",
	}
	apart := []string{
		"(a)-[:X]->(m)<-[r:Y|Z*1..2 {w: 1}]-(b)", "(a)-[:!T]-(b)", "(a)-[:!T&!U]-(b)", "(a)-[:!(T|U)]-(b)", "(a)-[:%&!T]-(b)", "(a)-[r IS X]-(b)", "(a)-[:`T `]-(b)",
		"(a)-[:X]-(b) // (a)--(b)", "(a {s: '(a)--(b)'})", "(a) /* (a)--(b) */", "(a) RETURN (a.x)--1, size(a.l) - a.y", "(T:T {T: 1})",
		"(a) CALL { WITH a RETURN 1 AS x }", "(a) CALL (a) { RETURN 1 AS x }", "(a) CALL db.index.fulltext.queryNodes('i', 'x') YIELD node", "(call:Call) WHERE call.x > 1",
		"(a)-[:X]->(call) WITH call WHERE (call.x > 1)",
	}
	for want, patterns := range map[bool][]string{true: reaching, false: apart} {
		for _, pattern := range patterns {
			if how := Reach("MATCH "+pattern+"\nRETURN a", "T"); (how != "") != want {
				t.Errorf("%s: got %q", pattern, how)
			}
		}
	}
}

func TestSplit(t *testing.T) {
	for text, want := range map[string][2]string{
		"RETURN 1":                              {"", "RETURN 1"},
		"// mail\nRETURN ';' ; // done\n":       {"", "RETURN ';'"},
		"cypher 25 runtime=slotted\nRETURN {} ": {"cypher 25 runtime=slotted", "RETURN {}"},
	} {
		if prefix, body, err := Split(text); err != nil || [2]string{prefix, body} != want {
			t.Errorf("%q: got %q, %q, %v", text, prefix, body, err)
		}
	}
	for text, phrase := range map[string]string{
		" // nothing ;": "empty", "RETURN 1; RETURN 2": "several", "RETURN 1 } CALL {": "closes no", "CALL { CREATE () } IN 2 CONCURRENT TRANSACTIONS": "only read",
	} {
		if _, _, err := Split(text); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
