package connector

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/solver/graph"
)

var (
	errNoWeight = errors.New("the weight is missing: set it, or give --default-weight 1 or another number")
	errNoCut    = errors.New("a cut needs finite weights of zero or more, so correct it, " +
		"leave the relationship out, or count each pair as 1 with --aggregate single")
	errNoTime       = errors.New("the time is missing: set it, or leave the relationship out")
	errNoTimeInCell = errors.New("the time is missing: set it, or ignore all times with --columns time=-")
)

// forText returns the decoder for the cells of a file.
func (r *rules) forText() decoder[string] {
	return decoder[string]{rules: r, weight: r.weightOfText, time: r.timeOfText}
}

// forValues returns the decoder for the values that a database delivers.
func (r *rules) forValues() decoder[any] {
	return decoder[any]{rules: r, weight: r.weightOfValue, time: r.timeOfValue}
}

// weightOfText reads the weight in a cell of a file.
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

// weightOfValue reads the weight in a property.
func (r *rules) weightOfValue(value any) (weight graph.Decimal, err error) {
	switch x := value.(type) {
	case int64:
		weight, err = graph.IntDecimal(x)
	case float64:
		weight, err = graph.FloatDecimal(x)
	case string:
		return r.weightOfStoredText(x)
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

// weightOfStoredText reads text in a database as a cell of a file is read.
func (r *rules) weightOfStoredText(text string) (graph.Decimal, error) {
	rewritten, err := r.storedText.Weight(strings.TrimSpace(text))
	if err != nil {
		return graph.Decimal{}, fmt.Errorf("the weight %.40q %w", text, err)
	}
	return r.weightOfText(rewritten)
}

func (r *rules) missingWeight() (graph.Decimal, error) {
	if r.defaultWeight == nil {
		return graph.Decimal{}, errNoWeight
	}
	return *r.defaultWeight, nil
}

func badWeight(shown string, problem error) error {
	return fmt.Errorf("the weight %.40s %w; %w", shown, problem, errNoCut)
}

// explainWeight adds to an error about a weight where the file's weights come from. The user may
// not have asked for any.
func explainWeight(err error, origin string) error {
	isAboutWeight := errors.Is(err, errNoWeight) || errors.Is(err, errNoCut)
	if !isAboutWeight || origin == "" {
		return err
	}
	return fmt.Errorf("%w; the weights come from %s, and --columns weight=- does without them", err, origin)
}

// timeOfText reads the time in a cell of a file, and returns it in epoch seconds.
func (r *rules) timeOfText(text string) (int64, error) {
	if text == "" {
		return 0, errNoTimeInCell
	}
	if second, ok := plainTime(text, r.clock.Zone); ok {
		return second, nil
	}
	second, err := r.clock.Text(text)
	if err != nil {
		return 0, fmt.Errorf("the time %.40q %w; to ignore all times, give --columns time=-", text, err)
	}
	return second, nil
}

// timeOfValue reads the time in a property, and returns it in epoch seconds.
func (r *rules) timeOfValue(value any) (int64, error) {
	if text, isText := value.(string); isText {
		return r.timeOfStoredText(strings.TrimSpace(text))
	}
	second, err := r.clock.Value(value)
	switch {
	case err == nil:
		return second, nil
	case bolt.IsMissing(value):
		return 0, errNoTime
	}
	return 0, fmt.Errorf("the time %.40q %w", fmt.Sprint(value), err)
}

// timeOfStoredText reads text in a database as a cell of a file is read.
func (r *rules) timeOfStoredText(text string) (int64, error) {
	if second, ok := plainTime(text, r.clock.Zone); ok {
		return second, nil
	}
	if time, err := r.clock.ISO(text); err == nil {
		return time.Unix(), nil
	}

	rewritten, err := r.storedText.Time(text)
	if err != nil {
		return 0, fmt.Errorf("the time %.40q %w", text, err)
	}
	if rewritten == "" {
		return 0, errNoTime
	}
	second, err := r.clock.Text(rewritten)
	if err != nil {
		return 0, fmt.Errorf("the time %.40q %w", text, err)
	}
	return second, nil
}

// untilSettled reads from a database, and reads again if some text could only be understood
// once all was seen. In "01/02/2017" a later "27/08/2017" shows which number is the day.
func untilSettled[T any](r *rules, read func() (T, error)) (T, error) {
	for {
		result, err := read()
		if err != nil || !r.storedText.Settle() {
			return result, err
		}
	}
}
