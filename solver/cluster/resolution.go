package cluster

import (
	"context"
	"math"
)

// estimateResolution returns the resolution that suits the graph, and groups for it.
//
// Suppose that pairs within a cluster are linked at ωin times the rate that their
// volumes predict, and other pairs at ωout times. The likeliest clusters are then
// those for the resolution (ωin-ωout)/ln(ωin/ωout) (Newman, 2016). So it groups the
// nodes, measures both rates, and repeats until the resolution settles. On large
// sparse graphs it creeps upwards for long, and a limit on the rounds ends that.
func (f *flat) estimateResolution(ctx context.Context, volume float64) (resolution float64, labels []int32) {
	const maxRounds, settled = 4, 0.05
	resolution = 1
	for round := 1; ; round++ {
		labels = f.coarsen(resolution / volume)
		next, ok := f.likeliestResolution(labels, volume)
		if !ok || round == maxRounds || math.Abs(next-resolution) < settled*resolution || ctx.Err() != nil {
			return resolution, labels
		}
		resolution = next
	}
}

func (f *flat) likeliestResolution(labels []int32, volume float64) (float64, bool) {
	var within, expected float64
	volumes := make([]float64, f.size())
	for v, label := range labels {
		volumes[label] += f.volume[v]
		for a := f.first[v]; a < f.first[v+1]; a++ {
			if labels[f.heads[a]] == label {
				within += f.weights[a]
			}
		}
	}
	for _, v := range volumes {
		expected += v * v / volume
	}
	in, out := within/expected, (volume-within)/(volume-expected)
	return (in - out) / math.Log(in/out), in > out && out > 1e-9
}
