package report

import (
	"context"
	"errors"
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/strengthen"
)

// linksProposed is how many links to add the page asks for.
const linksProposed = 5

// planData holds the links that would lower the exposure most. Its loads are in units of the last
// decimal place.
type planData struct {
	Asked  int           `json:"asked"`
	Links  []plannedLink `json:"links"`
	Before int64         `json:"before,string"`
	After  int64         `json:"after,string"`
}

type plannedLink struct {
	Ends [2]graph.Node `json:"ends"`
	// Protects is by how much the link lowers the exposure, once the links before it are there.
	Protects int64 `json:"protects,string"`
	// Kilometres is zero unless both ends have a place on the globe.
	Kilometres float64 `json:"kilometres"`
}

// planLinks returns nil if the loads are so large that the exposure would overflow.
func (r Result) planLinks(ctx context.Context, workers int) (*planData, error) {
	opts := strengthen.Options{Positions: (*strengthen.Positions)(r.Positions), Workers: workers}
	plan, err := strengthen.LowerExposure(ctx, r.Network, linksProposed, opts)
	if errors.Is(err, graph.ErrOverflow) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	data := &planData{
		Asked:  linksProposed,
		Links:  []plannedLink{},
		Before: plan.ExposureBefore,
		After:  plan.ExposureAfter,
	}
	for _, link := range plan.Links {
		data.Links = append(data.Links, plannedLink{
			Ends:       [2]graph.Node{link.U, link.V},
			Protects:   link.Protects,
			Kilometres: kilometres(opts.Positions, link),
		})
	}
	return data, nil
}

func kilometres(positions *strengthen.Positions, link strengthen.Link) float64 {
	if positions == nil || !positions.Geographic {
		return 0
	}
	distance := positions.Distance(link.U, link.V)
	if math.IsNaN(distance) {
		return 0
	}
	return distance
}
