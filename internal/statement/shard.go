package statement

// Shard is one of several statements that together list everything once. The server holds a
// scan's result in memory while it groups the result into records, and shards bound that memory.
type Shard struct{ Index, Count int64 }

// Shards returns all the shards of a scan that is split into so many.
func Shards(count int64) []Shard {
	shards := make([]Shard, count)
	for i := range count {
		shards[i] = Shard{Index: i, Count: count}
	}
	return shards
}

// holds is the predicate that a node or relationship is in the shard.
//
// Each shard gets runs of 1024 ids. With single ids the shards would be uneven wherever
// different kinds of entity were created in turn.
func (s Shard) holds(variable string) string {
	if s.Count <= 1 {
		return ""
	}
	return "id(" + variable + ") / 1024 % $shards = $shard"
}

// with adds the parameters of [Shard.holds] to p, and returns p.
func (s Shard) with(p params) params {
	p["shard"] = s.Index
	p["shards"] = s.Count
	return p
}
