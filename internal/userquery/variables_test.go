package userquery

import "testing"

func TestFresh(t *testing.T) {
	for predicate, want := range map[string]string{
		"r.start > 1 AND r.kind = 'start'":        "start",
		"EXISTS { (start:Stop) }":                 "start_",
		"EXISTS { (`start`)-[:X]->(start_:Bus) }": "start__",
	} {
		if got := Fresh("start", predicate); got != want {
			t.Errorf("%s: got %s, want %s", predicate, got, want)
		}
	}
}

func TestBorrows(t *testing.T) {
	for predicate, want := range map[string]bool{
		"m.active":                                        true,
		"(m:Person OR m:Team)":                            true,
		"size(keys(m)) > 1":                               true,
		"(m:Person)-[:AT]->()":                            true,
		"EXISTS { (m)-[:AT]->(:Company) }":                true,
		"r.m > 1":                                         false,
		"EXISTS { (m:Email {id: r.mail}) }":               false,
		"EXISTS { (:Email)-[m:CC]->() }":                  false,
		"EXISTS { MATCH m = (:A)-[:X]-() }":               false,
		"size([(n)-[:AT]->(m:Company) | m]) > 0":          false,
		"EXISTS { UNWIND r.list AS m RETURN m }":          false,
		"EXISTS { (m)-[:AT]->() WHERE m = startNode(r) }": false,
	} {
		if got := Borrows(predicate, "m"); got != want {
			t.Errorf("%s: got %v", predicate, got)
		}
	}
}
