package userquery

import "testing"

func TestPatternsThatReachAType(t *testing.T) {
	for _, pattern := range []string{
		"(a)--(b)", "(a)-->(b)", "(a)<--(b)", "(a) - /* x */ - > (b)", "(a)-[]-(b)", "(a)-[r]->(b)",
		"(a)-[*1..4]-(b)", "(a)--{1,3}(b)", "(a)--+(b)", "(a)-[r {w: 1}]-(b)", "(a)-[r WHERE r:X]-(b)",
		"(a)-[:T]-(b)", "(a)-[:X|T]-(b)", "(a)-[:X|:`T`*]-(b)", "(a)-[:!X]-(b)", "(a)-[:%]-(b)",
		"(a)-[r IS T]-(b)", "(a)-[IS T]-(b)", "(a)-[:$(kind)]-(b)", "(a)-[:!$(kind)]-(b)", "(a)-[:!(X|Y)]-(b)",
		"(a)-[:X]-(b)--(c)", "(a)——(b)", `(a)-\u002d(b)`, `(a)-[:\u0054]-(b)`,
		"(a) WHERE COUNT { (a)--() } > 2",
		"(a) CALL apoc.path.expand(a)",
		"(a) CALL my.walk YIELD x",
		"(a) WHERE apoc.node.degree(a) > 1",
		"(a) WHERE apoc.node.degree(a, 'X|T>') > 1",
		"(a) WHERE apoc.node.degree(a, 'X|<') > 1",
		"(a {url: 'http://x'})--(b)",
		`(a {s: 'it\'s'})--(b {s: ''})`,
	} {
		if Reach("MATCH "+pattern+"\nRETURN a", "", "T") == "" {
			t.Errorf("%s is said not to reach T", pattern)
		}
	}
}

func TestPatternsThatAvoidAType(t *testing.T) {
	for _, pattern := range []string{
		"(a)-[:X]->(m)<-[r:Y|Z*1..2 {w: 1}]-(b)", "(a)-[:!T]-(b)", "(a)-[:!T&!U]-(b)", "(a)-[:!(T|U)]-(b)",
		"(a)-[:%&!T]-(b)", "(a)-[r IS X]-(b)", "(a)-[IS X]-(b)", "(a)-[:`T `]-(b)", "(T:T {T: 1})",
		"(a)-[:X]-(b) // (a)--(b)", "(a {s: '(a)--(b)'})", "(a) /* (a)--(b) */",
		"(a) RETURN (a.x)--1, size(a.l) - a.y",
		"(a) CALL { WITH a RETURN 1 AS x }",
		"(a) CALL (a) { RETURN 1 AS x }",
		"(a) CALL db.index.fulltext.queryNodes('i', 'x') YIELD node",
		"(a) WHERE apoc.node.degree(a, 'X>|Y') > 1",
		"(call:Call) WHERE call.x > 1",
		"(a)-[:X]->(call) WITH call WHERE (call.x > 1)",
	} {
		if how := Reach("MATCH "+pattern+"\nRETURN a", "", "T"); how != "" {
			t.Errorf("%s %s", pattern, how)
		}
	}
}

func TestTheSubjectOfAPredicateNeedsNoType(t *testing.T) {
	const predicate = "EXISTS { (a)-[r]->(b) WHERE a.team = b.team }"
	if how := Reach(predicate, "r", "T"); how != "" {
		t.Errorf("as a predicate on r, it %s", how)
	}
	if Reach(predicate, "n", "T") == "" {
		t.Error("as a predicate on n, it is said not to reach T")
	}
}

func TestReachNodes(t *testing.T) {
	for _, c := range []struct {
		subject, text string
		reaches       bool
	}{
		{"n", "EXISTS { (x {id: n.owner}) }", true},
		{"n", "EXISTS { MATCH (x) WHERE x.name = n.boss }", true},
		{"n", "COUNT { () } > 5", true},
		{"n", "COUNT { (:Own) } = 0", true},
		{"n", "EXISTS { (n)-[:X]-(), (c:!Other) }", true},
		{"n", "EXISTS { MATCH (x) WHERE NOT x:Other }", true},
		{"r", "EXISTS { MATCH p = ({id: r.owner}) }", true},
		{"", "MATCH (x) WITH count(x) AS weight MATCH (source)-[:X]->(target) RETURN *", true},
		{"n", "EXISTS { (x:Other {id: n.owner}) }", false},
		{"n", "EXISTS { (x:!Own) }", false},
		{"n", "EXISTS { MATCH (x) WHERE x:Other }", false},
		{"n", "EXISTS { MATCH (x) WHERE NOT x:Own }", false},
		{"n", "EXISTS { MATCH (x) MATCH (n)-[:X]->(x) }", false},
		{"n", "EXISTS { (x)-[:X]->(y), (y)<-[:X]-() }", false},
		{"n", "EXISTS { MATCH (n) WHERE n.a = (1) AND n.b = (true) }", false},
		{"n", "any(x IN n.list WHERE coalesce(n.a, (x)) = (x + 1))", false},
		{"n", "n.day = (date())", false},
		{"", "MATCH (source), (b) WHERE source.parent = b.id RETURN source, b AS target", false},
	} {
		how := ReachNodes(c.text, c.subject, "Own")
		if (how != "") != c.reaches {
			t.Errorf("%s: got %q", c.text, how)
		}
	}
}
