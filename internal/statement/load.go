package statement

// The statements here load a file under a subgraph of one label and one type.

// CreateNodes creates a node per key, and returns one record with their ids in order.
func (s Subgraph) CreateNodes(keys []string) Statement {
	text := Lines(
		eachPosition("keys"),
		"CREATE (n:"+Quote(s.Labels[0])+" {"+Quote(s.Key)+": $keys[i]})",
		"WITH n ORDER BY i",
		"RETURN collect(id(n))",
	)
	return Statement{Text: text, Params: params{"keys": keys}}
}

// CreateRelationships links each source to its target, and returns how many it
// linked. A weight or time that is nil, or past the end of its list, is not set.
func (s Subgraph) CreateRelationships(sources, targets Refs, weights, times []any) Statement {
	// A nil slice is sent as an empty list.
	p := params{
		"weights": append([]any{}, weights...),
		"times":   append([]any{}, times...),
	}

	properties := "{" + Quote(s.Weight) + ": $weights[i], " + Quote(s.Time) + ": $times[i]}"
	text := Lines(
		eachPosition("sourceIds"),
		s.seek(p, sources, "source"),
		s.seek(p, targets, "target", "source"),
		"CREATE (source)-[:"+Quote(s.Rels[0])+" "+properties+"]->(target)",
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: p}
}

// SetProperties gives each node the properties at its position, and returns how many nodes it found.
func (s Subgraph) SetProperties(nodes Refs, properties []map[string]any) Statement {
	p := params{"properties": properties}
	text := Lines(
		eachPosition("nIds"),
		s.seek(p, nodes, "n"),
		"WITH n, $properties[i] AS given",
		"SET n += given",
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: p}
}
