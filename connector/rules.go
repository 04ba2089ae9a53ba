package connector

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"ghsync/connector/internal/timestamp"
	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Rules say how relationships, or the rows of a file, become weighted edges in
// windows. Each field takes the text of the flag of its name, and may be empty.
type Rules struct {
	// DefaultWeight stands in for a missing weight, which is otherwise an error.
	DefaultWeight string `json:"default_weight,omitempty"`
	// Aggregate merges the relationships of a pair within a window: "sum", the
	// default, "max", or "single", under which the pair counts 1.
	Aggregate string `json:"aggregate,omitempty"`
	// Reciprocal combines the two directions of a pair within a window, once each is
	// aggregated: "sum", the default, or "max", under which a link stored both ways counts once.
	Reciprocal string `json:"reciprocal,omitempty"`
	// Directed asks for [Graph.Arcs] too. It belongs to a question, and is never stored.
	Directed bool `json:"-"`
	// Window is a length such as "1d" or "3mo", or "type". With times and no
	// Window, a length that gives about ten windows is chosen.
	Window string `json:"window,omitempty"`
	// Since is the first time to include, Until the first to leave out. Either may
	// be a length, which counts back from AsOf, in epoch seconds, or if that is 0 from now.
	Since string `json:"since,omitempty"`
	Until string `json:"until,omitempty"`
	AsOf  int64  `json:"as_of,omitempty"`
	// TimeZone places the windows, and times that name no zone. The default is UTC.
	TimeZone string `json:"time_zone,omitempty"`
	// TimeUnit is what epoch numbers count: "s", the default, "ms", "us" or "ns".
	TimeUnit string `json:"time_unit,omitempty"`
}

// Pinned returns the rules with AsOf set, if they need it, so that they mean the same later.
func (r Rules) Pinned() Rules {
	if r.AsOf == 0 && (lengthSyntax.MatchString(r.Since) || lengthSyntax.MatchString(r.Until)) {
		r.AsOf = time.Now().Unix()
	}
	return r
}

// Period returns the range of times that the rules admit.
func (r Rules) Period() (cypher.Period, error) {
	parsed, err := r.parse()
	return parsed.period, err
}

// rules are Rules that have been checked, for a source with or without weights and times.
type rules struct {
	defaultWeight   *graph.Decimal
	combine         func(a, b int64) int64
	single          bool
	hintBothWays    bool // links that are stored both ways would count twice unasked
	heavierWay      bool // of a pair's two sums, the larger counts
	directed        bool
	byType          bool
	length          length // zero if it is to be chosen
	clock           timestamp.Reader
	period          cypher.Period
	weighted, timed bool
	workers         int
}

func (r Rules) parse() (parsed rules, err error) {
	if r.DefaultWeight != "" {
		weight, err := graph.ParseDecimal(r.DefaultWeight)
		if err != nil {
			return parsed, fault.Inputf("--default-weight %q %w", r.DefaultWeight, err)
		}
		parsed.defaultWeight = &weight
	}
	switch r.Aggregate {
	case "", "sum":
		parsed.combine = graph.Sum
	case "max", "single":
		parsed.combine, parsed.single = func(a, b int64) int64 { return max(a, b) }, r.Aggregate == "single"
	default:
		return parsed, fault.Inputf("--aggregate %q is unknown: use sum, max or single", r.Aggregate)
	}
	switch adds := r.Aggregate == "" || r.Aggregate == "sum"; r.Reciprocal {
	case "":
		parsed.hintBothWays = adds
	case "sum": // said outright, so it gets no hint
	case "max":
		parsed.heavierWay = adds
	default:
		return parsed, fault.Inputf("--reciprocal %q is unknown: use sum or max", r.Reciprocal)
	}
	parsed.directed, parsed.hintBothWays = r.Directed, parsed.hintBothWays && !r.Directed
	if parsed.byType = r.Window == "type"; r.Window != "" && !parsed.byType {
		if parsed.length, err = parseLength(r.Window); err != nil {
			return parsed, err
		}
	}
	if parsed.clock, err = timestamp.NewReader(r.TimeZone, r.TimeUnit); err != nil {
		return parsed, err
	}
	parsed.period, err = r.parsePeriod(parsed.clock)
	return parsed, err
}

func (r Rules) parsePeriod(clock timestamp.Reader) (cypher.Period, error) {
	bound := func(flag, text string) (*int64, error) {
		if text == "" {
			return nil, nil
		}
		if back, err := parseLength(text); err == nil {
			second := back.before(time.Unix(r.Pinned().AsOf, 0).In(clock.Zone)).Unix()
			return &second, nil
		}
		second, err := clock.Text(text)
		if err != nil {
			return nil, fault.Inputf("%s %q %w", flag, text, err)
		}
		return &second, nil
	}
	since, badSince := bound("--since", r.Since)
	until, badUntil := bound("--until", r.Until)
	if since != nil && until != nil && *since >= *until {
		return cypher.Period{}, fault.Inputf("--since %s is not before --until %s", r.Since, r.Until)
	}
	return cypher.Period{Since: since, Until: until, Zone: clock.Zone.String(), PerSecond: clock.PerSecond}, errors.Join(badSince, badUntil)
}

// forSource parses the rules, and refuses those that need what the source lacks.
func (r Rules) forSource(weighted, timed bool) (*rules, error) {
	parsed, err := r.parse()
	switch {
	case err != nil:
		return nil, err
	case !weighted && r.DefaultWeight != "":
		return nil, fault.Inputf("--default-weight needs weights: name their property or column with --weight")
	case !timed && (r.Since != "" || r.Until != "" || parsed.length != length{}):
		return nil, fault.Inputf("--window, --since and --until need times: name their property or column with --time")
	}
	parsed.weighted, parsed.timed, parsed.workers = weighted && !parsed.single, timed, countWorkers(0)
	return &parsed, nil
}

var (
	errNoWeight = errors.New("the weight is missing: set it, or give --default-weight 1 or another number")
	errNoTime   = errors.New("the time is missing: set it, or leave the relationship out")
)

func (r *rules) missingWeight() (graph.Decimal, error) {
	if r.defaultWeight == nil {
		return graph.Decimal{}, errNoWeight
	}
	return *r.defaultWeight, nil
}

// weightOfText reads a cell of a file.
func (r *rules) weightOfText(text string) (graph.Decimal, error) {
	if text == "" {
		return r.missingWeight()
	}
	weight, err := graph.ParseDecimal(text)
	if err != nil {
		return weight, badWeight(strconv.Quote(text), err)
	}
	return weight, nil
}

// weightOfValue reads a property.
func (r *rules) weightOfValue(value any) (weight graph.Decimal, err error) {
	switch x := value.(type) {
	case int64:
		weight, err = graph.IntDecimal(x)
	case float64:
		weight, err = graph.FloatDecimal(x)
	case string:
		return weight, fmt.Errorf("the weight %.40q is text: convert it with toFloat(), or leave the relationship out", x)
	default:
		if bolt.IsMissing(value) {
			return r.missingWeight()
		}
		err = errors.New("is not a number")
	}
	if err != nil {
		return weight, badWeight(fmt.Sprint(value), err)
	}
	return weight, nil
}

func badWeight(shown string, problem error) error {
	return fmt.Errorf("the weight %.40s %w; a cut needs finite weights of zero or more, so correct it, leave the relationship out, or count each pair as 1 with --aggregate single", shown, problem)
}

// timeOfText reads a cell of a file.
func (r *rules) timeOfText(text string) (int64, error) {
	if text == "" {
		return 0, errors.New("the time is missing: set it, or ignore all times with --columns time=-")
	}
	if second, is := plainTime(text, r.clock.Zone); is {
		return second, nil
	}
	second, err := r.clock.Text(text)
	if err != nil {
		return 0, fmt.Errorf("the time %.40q %w; to ignore all times, give --columns time=-", text, err)
	}
	return second, nil
}

// timeOfValue reads a property.
func (r *rules) timeOfValue(value any) (int64, error) {
	second, err := r.clock.Value(value)
	switch {
	case err == nil:
		return second, nil
	case bolt.IsMissing(value):
		return 0, errNoTime
	}
	return 0, fmt.Errorf("the time %.40q %w", fmt.Sprint(value), err)
}

func (r *rules) admits(second int64) bool {
	return (r.period.Since == nil || second >= *r.period.Since) && (r.period.Until == nil || second < *r.period.Until)
}
