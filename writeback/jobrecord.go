package writeback

import (
	"cmp"
	"encoding/json"
	"time"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// This file converts between a Job and the properties of the job's node.

const lastSyncKey = "lastSync"

// textFields returns the fields that are stored as text, by their keys.
func (j *Job) textFields() map[string]*string {
	fields := map[string]*string{
		"state":   (*string)(&j.State),
		"treeAs":  &j.TreeAs,
		"treeRel": &j.TreeRel,
	}
	for p := range numParts {
		fields[layouts[p].stateKey()] = (*string)(j.state(p))
		fields[layouts[p].nameKey()] = j.baseName(p)
		fields[layouts[p].digestKey()] = &j.digests[p]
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
		"options":     &j.Options,
		"drift":       &j.Drift,
		"memo":        &j.Memo,
		"cactusScope": &j.CactusScope,
	}
}

// decodeJob reads the properties of a job's node, in any format. A value that is missing or
// has the wrong type leaves its field empty.
func decodeJob(node properties) Job {
	stored, edited := trustedRecord(node)
	j := Job{
		Edited:        edited,
		Name:          bolt.As[string](stored["name"]),
		Labels:        bolt.ListOf[string](stored["labels"]),
		LastSync:      bolt.As[time.Time](stored[lastSyncKey]).UTC(),
		ownsRel:       bolt.As[bool](stored["ownsTreeRel"]),
		owned:         bolt.ListOf[string](stored["ownedProperties"]),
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
	for p := range numParts {
		j.seals[p] = decodeSeal(bolt.As[string](stored[layouts[p].sealKey()]))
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

	j.SupplyState = cmp.Or(j.SupplyState, Absent)
	if checksums := bolt.ListOf[int64](stored["checksums"]); checksums != nil {
		j.decimalsInFormat2 = int(checksums[0])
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
		"checksums":        nil, // of format 2
		"cactusWindows":    append([]string{}, j.cactusWindows...),
		"nextCluster":      j.nextCluster,
		"labels":           nil,
		"significant":      nil,
		lastSyncKey:        nil,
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
	for p := range numParts {
		stored[layouts[p].sealKey()] = j.seals[p].encode()
	}

	if len(j.Labels) > 0 {
		stored["labels"] = j.Labels
	}
	if j.Significant != nil {
		stored["significant"] = *j.Significant
	}
	if !j.LastSync.IsZero() {
		stored[lastSyncKey] = j.LastSync
	}
	j.disguiseStates(stored)
	stored[copyKey] = encodeCopy(stored)
	return stored
}

// reservation returns what a claim sets on the job's node. A job in an older format only gets its
// names. So if the run ends before it writes, the release that made the job can go on with it.
func (j Job) reservation() properties {
	if j.Format >= firstSealedFormat {
		return j.properties()
	}
	return properties{
		"treeRel":                      j.TreeRel,
		layouts[treePart].nameKey():    j.TreeProperty,
		layouts[clusterPart].nameKey(): j.ClusterProperty,
		layouts[cactusPart].nameKey():  j.CactusProperty,
	}
}

// disguiseStates serves the queries that were printed for format 1. Such a query answers
// whenever the stored state of its part is "complete".
func (j Job) disguiseStates(stored properties) {
	// A query for relationships would give wrong answers from a tree of properties.
	if j.TreeState == Complete && j.TreeAs == cypher.AsProperties {
		stored[layouts[treePart].stateKey()] = statement.InProperties
	}

	// Outdated clusters are still of some use, while an outdated tree or cactus gives wrong cuts.
	if j.ClusterState == Outdated {
		stored[layouts[clusterPart].stateKey()] = string(Complete)
		stored["clustersOutdated"] = true
	}
}
