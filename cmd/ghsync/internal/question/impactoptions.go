package question

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"math/big"
	"strings"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// ImpactOptions say what fails. They ask for one given failure, for the worst cases, or for
// each value of a property.
type ImpactOptions struct {
	// Fail names nodes, and each entry of FailLinks is a line of CSV that names two linked nodes.
	Fail, FailLinks []string
	// FailWhere holds tests on nodes, and FailLinksWhere holds tests on links.
	FailWhere, FailLinksWhere []string

	// Worst is how many nodes or links fail together in a search for the worst cases: 1 or 2.
	Worst int
	// Each is a property. All that share one of its values fail together.
	Each string
	// Of is "nodes" or "links". Empty means links.
	Of string
	// Limit bounds the list of scenarios. Zero means defaultWorst for Worst, and all for Each.
	Limit int

	// Allow is the most load that a scenario may cut off. Empty means any load.
	Allow string
}

const defaultWorst = 10

// IsRanking reports whether the options ask for a list of scenarios, and not for one failure.
func (o ImpactOptions) IsRanking() bool { return o.Worst != 0 || o.Each != "" }

func (o ImpactOptions) givesFailure() bool {
	return len(o.Fail)+len(o.FailLinks)+len(o.FailWhere)+len(o.FailLinksWhere) > 0
}

// Validate refuses options that do not ask exactly one question.
func (o ImpactOptions) Validate() error {
	switch {
	case !o.givesFailure() && !o.IsRanking():
		return fault.Inputf("say what fails, with --fail, --fail-link, --fail-where or --fail-links-where; " +
			"or rank failures, with --worst 1, --worst 2 or --each")
	case o.givesFailure() && o.IsRanking():
		return fault.Inputf("--worst and --each choose the failures themselves: leave out the --fail flags")
	case o.Worst != 0 && o.Each != "":
		return fault.Inputf("give --worst or --each, not both")
	case o.Worst < 0 || o.Worst > 2:
		return fault.Inputf("--worst must be 1 or 2; ghsync bottlenecks searches for worse failures of more links")
	case o.Of != "" && o.Of != "nodes" && o.Of != "links":
		return fault.Inputf("--of %q is unknown: use nodes or links", o.Of)
	case !o.IsRanking() && (o.Of != "" || o.Limit != 0):
		return fault.Inputf("--of and --limit belong to --worst and --each")
	}
	for _, line := range o.FailLinks {
		if _, err := splitLink(line); err != nil {
			return err
		}
	}
	_, err := o.allowedLoad()
	return err
}

// splitLink returns the two names in a value of --fail-link.
func splitLink(line string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(line))
	reader.TrimLeadingSpace = true
	reader.FieldsPerRecord = 2
	rows, err := reader.ReadAll()
	if err != nil || len(rows) != 1 {
		const example = `A,B or '"A, east",B'`
		return nil, fault.Inputf("--fail-link %q must name two nodes as a line of CSV, as in %s", line, example)
	}
	return rows[0], nil
}

// allowedLoad returns --allow, or nil if any load is allowed.
func (o ImpactOptions) allowedLoad() (*big.Rat, error) {
	if o.Allow == "" {
		return nil, nil
	}
	if _, err := graph.ParseDecimal(o.Allow); err != nil {
		return nil, fault.Inputf("--allow %q %w", o.Allow, err)
	}
	allowed, ok := new(big.Rat).SetString(o.Allow)
	if !ok {
		return nil, fault.Inputf("--allow %q is out of range", o.Allow)
	}
	return allowed, nil
}

// CheckLoad returns a [fault.ErrExceeds] if a load is more than the options allow.
// It compares the two decimals exactly.
func (o ImpactOptions) CheckLoad(load json.Number) error {
	allowed, err := o.allowedLoad()
	if err != nil || allowed == nil {
		return err
	}
	lost, _ := new(big.Rat).SetString(load.String()) // a load is always a plain decimal
	if lost.Cmp(allowed) > 0 {
		return fault.Exceedsf("a failure cuts off a load of %s, which is more than --allow %s", load, o.Allow)
	}
	return nil
}

func (o ImpactOptions) of() string { return cmp.Or(o.Of, "links") }

func (o ImpactOptions) element() resilience.Element {
	if o.of() == "nodes" {
		return resilience.OfNodes
	}
	return resilience.OfLinks
}

// inquiry returns what the read must find out about single nodes and links.
func (o ImpactOptions) inquiry() connector.Inquiry {
	inquiry := connector.Inquiry{FailWhere: o.FailWhere, FailLinksWhere: o.FailLinksWhere}
	if o.element() == resilience.OfNodes {
		inquiry.EachNode = o.Each
	} else {
		inquiry.EachLink = o.Each
	}
	return inquiry
}
