package connector

import (
	"errors"
	"runtime"
	"time"

	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/timestamp"
	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// Rules say how relationships, or the rows of a file, become weighted edges in
// windows. Each field takes the same text as the flag of that name, and may be empty.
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
	// Since is the first time to include, and Until is the first to leave out. Either may
	// be a length such as "90d", which counts back from AsOf.
	Since string `json:"since,omitempty"`
	Until string `json:"until,omitempty"`
	// AsOf is a time in epoch seconds. If it is 0, a length counts back from now.
	AsOf int64 `json:"as_of,omitempty"`
	// TimeZone places the windows, and times that name no zone. The default is UTC.
	TimeZone string `json:"time_zone,omitempty"`
	// TimeUnit is what epoch numbers count: "s", the default, "ms", "us" or "ns".
	TimeUnit string `json:"time_unit,omitempty"`
}

// The values of the rules that are words.
const (
	aggregateSum    = "sum"
	aggregateMax    = "max"
	aggregateSingle = "single"

	reciprocalSum = "sum"
	reciprocalMax = "max"

	windowByType = "type"
)

// Pinned returns rules that will mean the same later. If Since or Until counts back from now,
// Pinned sets AsOf to the present.
func (r Rules) Pinned() Rules {
	countsBack := lengthSyntax.MatchString(r.Since) || lengthSyntax.MatchString(r.Until)
	if countsBack && r.AsOf == 0 {
		r.AsOf = time.Now().Unix()
	}
	return r
}

// Period returns the range of times that the rules admit.
func (r Rules) Period() (cypher.Period, error) {
	parsed, err := r.parse()
	return parsed.period, err
}

func (r Rules) limitsPeriod() bool { return r.Since != "" || r.Until != "" }

// inPeriod returns the words that an error about an empty graph adds if the period is limited.
func (r Rules) inPeriod() string {
	if r.limitsPeriod() {
		return " within --since and --until"
	}
	return ""
}

// rules are [Rules] that have been checked and parsed.
type rules struct {
	// defaultWeight is nil if a missing weight is an error.
	defaultWeight *graph.Decimal
	// combine merges two weights of one pair within a window.
	combine func(a, b int64) int64
	// heavierWay says that each direction of a pair is added up alone, and the larger sum counts.
	heavierWay bool
	// hintBothWays asks for a note if links that are stored both ways seem to count twice.
	hintBothWays bool
	// directed asks for [Graph.Arcs].
	directed bool
	// links is nil unless [Graph.Network] is asked for.
	links *linkRules
	// tags is nil unless an [Inquiry] asks about single links.
	tags *tagTable

	// byType says that each type is a window.
	byType bool
	// length is the length of a window of time. It is zero if the length is to be chosen.
	length length
	clock  timestamp.Reader
	period cypher.Period

	// storedText rewrites the text in a database. It is nil for a file.
	storedText *notation.Shared

	// weighted and timed say whether the source's weights and times are to be read.
	weighted, timed bool
	workers         int
}

// forSource parses the rules for a source that may have weights and times. It refuses a rule
// that needs what the source lacks.
func (r Rules) forSource(weighted, timed bool) (*rules, error) {
	parsed, err := r.parse()
	if err != nil {
		return nil, err
	}
	if !weighted && r.DefaultWeight != "" {
		return nil, fault.Inputf("--default-weight needs weights: name their property or column with --weight")
	}
	needsTimes := r.limitsPeriod() || !parsed.length.isZero()
	if !timed && needsTimes {
		return nil, fault.Inputf("--window, --since and --until need times: name their property or column with --time")
	}

	parsed.weighted = weighted && r.Aggregate != aggregateSingle
	parsed.timed = timed
	parsed.workers = runtime.GOMAXPROCS(0)
	return &parsed, nil
}

func (r Rules) parse() (parsed rules, err error) {
	if r.DefaultWeight != "" {
		weight, err := graph.ParseDecimal(r.DefaultWeight)
		if err != nil {
			return parsed, fault.Inputf("--default-weight %q %w", r.DefaultWeight, err)
		}
		parsed.defaultWeight = &weight
	}

	if err := r.parseMerging(&parsed); err != nil {
		return parsed, err
	}

	parsed.byType = r.Window == windowByType
	if r.Window != "" && !parsed.byType {
		parsed.length, err = parseLength(r.Window)
		if err != nil {
			return parsed, err
		}
	}

	parsed.clock, err = timestamp.NewReader(r.TimeZone, r.TimeUnit)
	if err != nil {
		return parsed, err
	}
	parsed.period, err = r.parsePeriod(parsed.clock)
	return parsed, err
}

// parseMerging fills in how the relationships of a pair become one edge.
func (r Rules) parseMerging(parsed *rules) error {
	addsUp := false
	switch r.Aggregate {
	case "", aggregateSum:
		parsed.combine = graph.Sum
		addsUp = true
	case aggregateMax, aggregateSingle:
		parsed.combine = heavier
	default:
		return fault.Inputf("--aggregate %q is unknown: use sum, max or single", r.Aggregate)
	}

	// The two directions of a pair can count twice only if weights add up.
	switch r.Reciprocal {
	case "":
		parsed.hintBothWays = addsUp && !r.Directed
	case reciprocalSum:
		// The user has chosen to add the directions, and needs no hint.
	case reciprocalMax:
		parsed.heavierWay = addsUp
	default:
		return fault.Inputf("--reciprocal %q is unknown: use sum or max", r.Reciprocal)
	}
	parsed.directed = r.Directed
	return nil
}

func (r Rules) parsePeriod(clock timestamp.Reader) (cypher.Period, error) {
	since, sinceErr := r.parseBound("--since", r.Since, clock)
	until, untilErr := r.parseBound("--until", r.Until, clock)
	if since != nil && until != nil && *since >= *until {
		return cypher.Period{}, fault.Inputf("--since %s is not before --until %s", r.Since, r.Until)
	}
	period := cypher.Period{
		Since:     since,
		Until:     until,
		Zone:      clock.Zone.String(),
		PerSecond: clock.PerSecond,
	}
	return period, errors.Join(sinceErr, untilErr)
}

// parseBound returns one end of the period in epoch seconds, or nil if the text is empty.
// The text is a time, or a length that counts back from AsOf.
func (r Rules) parseBound(flag, text string, clock timestamp.Reader) (*int64, error) {
	if text == "" {
		return nil, nil
	}
	if back, err := parseLength(text); err == nil {
		asOf := time.Unix(r.Pinned().AsOf, 0).In(clock.Zone)
		second := back.before(asOf)
		return &second, nil
	}
	second, err := clock.Text(text)
	if err != nil {
		return nil, fault.Inputf("%s %q %w", flag, text, err)
	}
	return &second, nil
}

// admits reports whether a time lies in the period.
func (r *rules) admits(second int64) bool {
	if since := r.period.Since; since != nil && second < *since {
		return false
	}
	until := r.period.Until
	return until == nil || second < *until
}
