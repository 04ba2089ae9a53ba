package writeback

import (
	"encoding/json"
	"time"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// This file converts between a Job and the properties of the job's node.

// textFields returns the fields that are stored as text, by their keys.
func (j *Job) textFields() map[string]*string {
	fields := map[string]*string{
		"state":   (*string)(&j.State),
		"treeAs":  &j.TreeAs,
		"treeRel": &j.TreeRel,
	}
	for p := range numParts {
		fields[layouts[p].stateKey] = (*string)(j.state(p))
		fields[layouts[p].nameKey] = j.baseName(p)
		fields[layouts[p].digestKey] = &j.digests[p]
	}
	return fields
}

// numberFields returns the fields that are stored as integers, by their keys.
func (j *Job) numberFields() map[string]*int {
	fields := map[string]*int{
		"format":     &j.Format,
		"nodes":      &j.Nodes,
		"edges":      &j.Edges,
		"windows":    &j.Windows,
		"components": &j.Components,
		"treeEdges":  &j.TreeEdges,
		"clusters":   &j.Clusters,
	}
	for p := range numParts {
		fields[layouts[p].markedKey] = &j.marked[p]
	}
	return fields
}

// jsonFields returns the fields that are stored as JSON text, by their keys.
func (j *Job) jsonFields() map[string]*json.RawMessage {
	return map[string]*json.RawMessage{
		"selection":   &j.Selection,
		"drift":       &j.Drift,
		"memo":        &j.Memo,
		"cactusScope": &j.CactusScope,
	}
}

// decodeJob reads the properties of a job's node, in format 1 or 2. A value that is missing or
// has the wrong type leaves its field empty.
func decodeJob(stored properties) Job {
	j := Job{
		Name:          bolt.As[string](stored["name"]),
		Labels:        bolt.ListOf[string](stored["labels"]),
		LastSync:      bolt.As[time.Time](stored["lastSync"]).UTC(),
		ownsRel:       bolt.As[bool](stored["ownsTreeRel"]),
		owned:         bolt.ListOf[string](stored["ownedProperties"]),
		sums:          decodeChecksums(bolt.ListOf[int64](stored["checksums"])),
		cactusWindows: bolt.ListOf[string](stored["cactusWindows"]),
		nextCluster:   bolt.As[int64](stored["nextCluster"]),
	}
	for key, field := range j.textFields() {
		*field = bolt.As[string](stored[key])
	}
	for key, field := range j.numberFields() {
		*field = int(bolt.As[int64](stored[key]))
	}
	for key, field := range j.jsonFields() {
		*field = validJSON(bolt.As[string](stored[key]))
	}
	if significant, known := stored["significant"].(bool); known {
		j.Significant = &significant
	}

	// Two states are stored under other names; see [Job.disguiseStates].
	if j.TreeState == statement.InProperties {
		j.TreeState = Complete
	}
	if j.ClusterState == Complete && bolt.As[bool](stored["clustersOutdated"]) {
		j.ClusterState = Outdated
	}

	if j.Format == 1 {
		j.ownAsInFormat1()
	}
	return j
}

// ownAsInFormat1 infers what the job owns from which parts it has, since format 1 does not say.
func (j *Job) ownAsInFormat1() {
	j.ownsRel = j.TreeState != Absent
	if j.ownsRel {
		j.TreeAs = cypher.AsRelationships
	}

	j.owned = nil
	if j.ClusterState != Absent {
		names := statement.ClusterMarks(j.ClusterProperty)
		j.owned = append(j.owned, names[statement.ClusterID], names[statement.ClusterPath])
	}
	if j.CactusState != Absent {
		j.owned = append(j.owned, j.CactusProperty)
	}
}

// validJSON returns nil for a text that is not JSON.
func validJSON(text string) json.RawMessage {
	if !json.Valid([]byte(text)) {
		return nil
	}
	return json.RawMessage(text)
}

// properties returns what to set on the job's node, apart from its name and its lease. Every
// key is always there, and a nil value removes its property.
func (j Job) properties() properties {
	stored := properties{
		"ownsTreeRel":      j.ownsRel,
		"ownedProperties":  append([]string{}, j.owned...),
		"checksums":        j.sums.encode(),
		"cactusWindows":    append([]string{}, j.cactusWindows...),
		"nextCluster":      j.nextCluster,
		"labels":           nil,
		"significant":      nil,
		"lastSync":         nil,
		"clustersOutdated": nil,
	}
	for key, field := range j.textFields() {
		stored[key] = *field
	}
	for key, field := range j.numberFields() {
		stored[key] = *field
	}
	for key, field := range j.jsonFields() {
		stored[key] = string(*field)
	}

	if len(j.Labels) > 0 {
		stored["labels"] = j.Labels
	}
	if j.Significant != nil {
		stored["significant"] = *j.Significant
	}
	if !j.LastSync.IsZero() {
		stored["lastSync"] = j.LastSync
	}
	j.disguiseStates(stored)
	return stored
}

// disguiseStates serves the queries that were printed for format 1. Such a query answers
// whenever the stored state of its part is "complete".
func (j Job) disguiseStates(stored properties) {
	// A query for relationships would give wrong answers from a tree of properties.
	if j.TreeState == Complete && j.TreeAs == cypher.AsProperties {
		stored[layouts[treePart].stateKey] = statement.InProperties
	}

	// Outdated clusters are still of some use, while an outdated tree or cactus gives wrong cuts.
	if j.ClusterState == Outdated {
		stored[layouts[clusterPart].stateKey] = string(Complete)
		stored["clustersOutdated"] = true
	}
}
