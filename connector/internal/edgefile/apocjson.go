package edgefile

import (
	"cmp"

	"github.com/tidwall/gjson"
)

// entity adds the nodes and relationships of APOC that a value is or holds.
func (r *jsonRecords) entity(line int, value gjson.Result, depth int) (found bool, err error) {
	const deepest = 4 // a row, a list of paths, a path, and its relationships
	switch kind := value.Get("type").Str; {
	case value.Type != gjson.JSON || depth > deepest:
		return false, nil
	case kind == "node" && value.Get("id").Exists():
		return true, r.apocNode(line, value)
	case kind == "relationship" && value.Get("start").IsObject():
		return true, r.relationship(line, value)
	}
	value.ForEach(func(_, inner gjson.Result) bool {
		var here bool
		here, err = r.entity(line, inner, depth+1)
		found = found || here
		return err == nil
	})
	return found, err
}

func (r *jsonRecords) apocNode(line int, node gjson.Result) error {
	v, err := r.addNode(line, scalar(node.Get("id")))
	r.byLabel = true
	node.Get("properties").ForEach(func(key, value gjson.Result) bool {
		if err == nil {
			r.describe(v, key.Str, scalar(value))
		}
		return true
	})
	return err
}

func (r *jsonRecords) relationship(line int, rel gjson.Result) error {
	if id := scalar(rel.Get("id")); id != "" {
		if _, isNew := r.seen.add(id, 0); !isNew {
			return nil
		}
	}
	start, end := rel.Get("start"), rel.Get("end")
	if err := cmp.Or(r.addEdge(line, scalar(start.Get("id")), scalar(end.Get("id"))), r.apocNode(line, start), r.apocNode(line, end)); err != nil {
		return err
	}
	r.set("label", scalar(rel.Get("label")))
	r.setAll(fieldsOf(rel.Get("properties")))
	return nil
}
