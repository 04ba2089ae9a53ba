package userquery

import "testing"

func TestNamesProperty(t *testing.T) {
	for predicate, want := range map[string]bool{
		"startNode(r).size > 1":                         true,
		"EXISTS { (:A {x: 1, `size`: 2}) }":             true,
		"endNode(r)['size'] > 1":                        true,
		"'size' IN keys(endNode(r))":                    true,
		"r.size > size(r.list)":                         false,
		"r.kind = 'size'":                               false,
		"EXISTS { (size:A)-[e:B]-() WHERE e.size > 1 }": false,
	} {
		if got := NamesProperty(predicate, "r", "size"); got != want {
			t.Errorf("%s: got %v", predicate, got)
		}
	}
}

func TestReadsAllProperties(t *testing.T) {
	for predicate, want := range map[string]bool{
		"properties(n) = {name: 'a'}":                      true,
		"n {.*} <> {}":                                     true,
		"properties(n).age > n.a * 2":                      false,
		"n.properties = 1":                                 false,
		"EXISTS { (n)-[e:X]-() WHERE properties(e) = {} }": false,
	} {
		if got := ReadsAllProperties(predicate, "n"); got != want {
			t.Errorf("%s: got %v", predicate, got)
		}
	}
}

func TestHideKeys(t *testing.T) {
	for text, want := range map[string]string{
		"size(KEYS(head([n]))) > 1": "size([key IN KEYS(head([n])) WHERE NOT key IN ['x']]) > 1",
		"any(key IN keys(n) WHERE key > 'keys(n)')": "any(key IN [key_ IN keys(n) WHERE NOT key_ IN ['x']] " +
			"WHERE key > 'keys(n)')",
		"n.keys = my.keys(n)": "n.keys = my.keys(n)",
		"keys(n":              "keys(n",
	} {
		if got := HideKeys(text, "['x']"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
