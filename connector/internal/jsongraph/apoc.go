package jsongraph

import (
	"github.com/tidwall/gjson"

	"ghsync/connector/internal/role"
)

// deepestEntity allows for a row, a list of paths, a path, and its list of relationships.
const deepestEntity = 4

// isAPOC reports whether the latest record is a node or a relationship as APOC exports it.
func (r *records) isAPOC(f fields) bool {
	if r.req.Spec.HasEnds() {
		return false
	}
	switch f.get("type").Str {
	case "node":
		return f.get("id").Exists() && (!r.positions.Has(role.Source) || f.get("labels").IsArray())
	case "relationship":
		return f.get("start").IsObject()
	}
	return false
}

// addEntities adds the nodes and relationships of APOC that a value is or holds.
func (r *records) addEntities(line int, value gjson.Result, depth int) (found bool, err error) {
	if value.Type != gjson.JSON || depth > deepestEntity {
		return false, nil
	}
	kind := value.Get("type").Str
	if kind == "node" && value.Get("id").Exists() {
		return true, r.addAPOCNode(line, value)
	}
	if kind == "relationship" && value.Get("start").IsObject() {
		return true, r.addRelationship(line, value)
	}

	for _, inner := range value.ForEach {
		foundInside, err := r.addEntities(line, inner, depth+1)
		if err != nil {
			return true, err
		}
		found = found || foundInside
	}
	return found, nil
}

func (r *records) addAPOCNode(line int, node gjson.Result) error {
	v, err := r.doc.AddNode(line, scalar(node.Get("id")))
	if err != nil {
		return err
	}
	r.doc.PrefersLabels = true
	for key, value := range node.Get("properties").ForEach {
		r.doc.Describe(v, key.Str, scalar(value))
	}
	return nil
}

func (r *records) addRelationship(line int, relationship gjson.Result) error {
	if id := scalar(relationship.Get("id")); id != "" {
		if _, isNew := r.relationships.Add(id); !isNew {
			return nil
		}
	}

	start := relationship.Get("start")
	end := relationship.Get("end")
	if err := r.doc.AddEdge(line, scalar(start.Get("id")), scalar(end.Get("id"))); err != nil {
		return err
	}
	r.doc.Set("label", scalar(relationship.Get("label")))
	r.setAll(fieldsOf(relationship.Get("properties")))

	if err := r.addAPOCNode(line, start); err != nil {
		return err
	}
	return r.addAPOCNode(line, end)
}
