package writeback

import (
	"encoding/json"
	"time"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// decodeJob reads the properties of a job's node, in either format.
func decodeJob(properties any) Job {
	p := bolt.As[map[string]any](properties)
	text := func(key string) string { return bolt.As[string](p[key]) }
	number := func(key string) int { return int(bolt.As[int64](p[key])) }
	j := Job{
		Name: text("name"), Format: number("format"),
		State: State(text("state")), TreeState: State(text("treeState")), ClusterState: State(text("clusterState")), CactusState: State(text("cactusState")),
		TreeAs: text("treeAs"), TreeRel: text("treeRel"), TreeProperty: text("treeProperty"), ClusterProperty: text("clusterProperty"), CactusProperty: text("cactusProperty"),
		cactusWindows: bolt.ListOf[string](p["cactusWindows"]), CactusScope: validJSON(text("cactusScope")),
		Selection: validJSON(text("selection")), Labels: bolt.ListOf[string](p["labels"]), Drift: validJSON(text("drift")), Memo: validJSON(text("memo")),
		Counts: Counts{
			Nodes: number("nodes"), Edges: number("edges"), Windows: number("windows"),
			Components: number("components"), TreeEdges: number("treeEdges"), Clusters: number("clusters"),
		},
		LastSync: bolt.As[time.Time](p["lastSync"]).UTC(),
		ownsRel:  bolt.As[bool](p["ownsTreeRel"]), owned: bolt.ListOf[string](p["ownedProperties"]),
		marked:      [parts]int{number("treeNodes"), number("clusteredNodes"), number("cactusNodes")},
		graphs:      [parts]string{text("treeGraph"), text("clusterGraph"), text("cactusGraph")},
		sums:        checksumsOf(bolt.ListOf[int64](p["checksums"])),
		nextCluster: bolt.As[int64](p["nextCluster"]),
	}
	if significant, known := p["significant"].(bool); known {
		j.Significant = &significant
	}
	if j.TreeState == statement.InProperties {
		j.TreeState = Complete
	}
	if j.ClusterState == Complete && bolt.As[bool](p["clustersOutdated"]) {
		j.ClusterState = Outdated
	}
	if j.Format == 1 {
		j.ownAsInFormat1()
	}
	return j
}

// ownAsInFormat1 infers what the job owns from which parts it has.
func (j *Job) ownAsInFormat1() {
	j.owned = nil
	if j.ownsRel = j.TreeState != Absent; j.ownsRel {
		j.TreeAs = cypher.AsRelationships
	}
	if j.ClusterState != Absent {
		j.owned = j.Names().Clusters().Properties()
	}
	if j.CactusState != Absent {
		j.owned = append(j.owned, j.CactusProperty)
	}
}

func validJSON(text string) json.RawMessage {
	if !json.Valid([]byte(text)) {
		return nil
	}
	return json.RawMessage(text)
}

// properties returns all of the record but its name and its lease. A nil removes its property.
func (j Job) properties() map[string]any {
	p := map[string]any{
		"format": j.Format, "state": string(j.State), "treeState": string(j.TreeState), "clusterState": string(j.ClusterState), "cactusState": string(j.CactusState),
		"treeAs": j.TreeAs, "treeRel": j.TreeRel, "treeProperty": j.TreeProperty, "clusterProperty": j.ClusterProperty, "cactusProperty": j.CactusProperty,
		"ownsTreeRel": j.ownsRel, "ownedProperties": append([]string{}, j.owned...),
		"selection": string(j.Selection), "drift": string(j.Drift), "memo": string(j.Memo),
		"nodes": j.Nodes, "edges": j.Edges, "windows": j.Windows, "components": j.Components, "treeEdges": j.TreeEdges, "clusters": j.Clusters,
		"treeNodes": j.marked[treePart], "clusteredNodes": j.marked[clusterPart], "cactusNodes": j.marked[cactusPart],
		"treeGraph": j.graphs[treePart], "clusterGraph": j.graphs[clusterPart], "cactusGraph": j.graphs[cactusPart],
		"checksums": j.sums.list(), "nextCluster": j.nextCluster, "cactusScope": string(j.CactusScope), "cactusWindows": append([]string{}, j.cactusWindows...),
		"labels": nil, "significant": nil, "clustersOutdated": nil, "lastSync": nil,
	}
	if len(j.Labels) > 0 {
		p["labels"] = j.Labels
	}
	if j.Significant != nil {
		p["significant"] = *j.Significant
	}
	if !j.LastSync.IsZero() {
		p["lastSync"] = j.LastSync
	}
	if j.TreeState == Complete && j.TreeAs == cypher.AsProperties {
		p["treeState"] = statement.InProperties
	}
	// Queries written for format 1 test these states. Old clusters are still some use to
	// them, while an old tree or cactus would give wrong cuts.
	if j.ClusterState == Outdated {
		p["clusterState"], p["clustersOutdated"] = string(Complete), true
	}
	return p
}
