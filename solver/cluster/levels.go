package cluster

import (
	"math"
	"slices"
)

// kept returns the clustering that has exactly the given paths, or nil if a node has none.
func kept(opts Options) *Clustering {
	c, position := &Clustering{Of: make([]int32, len(opts.Previous)), NextID: opts.NextID}, map[int64]int32{}
	for v, path := range opts.Previous {
		if len(path) == 0 {
			return nil
		}
		id := path[len(path)-1]
		if _, ok := position[id]; !ok {
			position[id], c.NextID = int32(len(c.Clusters)), max(c.NextID, slices.Max(path)+1)
			c.Clusters = append(c.Clusters, Cluster{ID: id, Path: slices.Clone(path)})
		}
		c.Of[v] = position[id]
		c.Clusters[c.Of[v]].Size++
	}
	return c
}

// nameLevels takes the parts after the first cut as the coarse level.
func (c *Clustering) nameLevels() {
	c.Coarse, c.Fine = make([]int64, len(c.Of)), make([]int64, len(c.Of))
	for v, i := range c.Of {
		path := c.Clusters[i].Path
		c.Coarse[v], c.Fine[v] = path[min(1, len(path)-1)], c.Clusters[i].ID
	}
}

// significant reports whether the groups' likelihood under the planted partition model
// pays for naming each node's group.
func (f *flat) significant(of []int32, count int) bool {
	volume, inside, size := make([]float64, count), make([]float64, count), make([]float64, count)
	var total, gain float64
	for v, i := range of {
		volume[i], total, size[i] = volume[i]+f.volume[v], total+f.volume[v], size[i]+1
		for a := f.first[v]; a < f.first[v+1]; a++ {
			if of[f.heads[a]] == i {
				inside[i] += f.weights[a]
			}
		}
	}
	between, expected := total, total
	for i, w := range inside {
		if w > 0 {
			gain += w / 2 * math.Log(w*total/(volume[i]*volume[i]))
		}
		between, expected = between-w, expected-volume[i]*volume[i]/total
	}
	if between > 0 && expected > 0 {
		gain += between / 2 * math.Log(between/expected)
	}
	gain /= math.Ln2
	for _, n := range size {
		gain += n * math.Log(n/float64(len(of)))
	}
	return count > 1 && gain > 0
}
