package notation

import (
	"errors"
	"fmt"
	"sync"
)

// Shared rewrites weights and times that come from several goroutines, and in no fixed order,
// as those of a database do. The rules are those of a file.
//
// Such values cannot wait as the rows of a file do. A value that can be read in two ways gets a
// stand-in, and [Shared.Settle] then asks the caller to read all values again.
type Shared struct {
	lock sync.Mutex

	weights     weightNotation
	weightDoubt doubt
	sawComma    bool // in a weight that could be read in two ways

	times     timeNotation
	timeDoubt doubt
}

// doubt is the state of the values of one kind that can be read in two ways.
type doubt int

const (
	// gaveStandIn says that the current read is void. The zero value says that no value was in doubt.
	gaveStandIn doubt = iota + 1
	// settled says that all evidence is in, so that a value in doubt is an error.
	settled
)

// standIn is a valid weight and a valid time.
const standIn = "0"

// NewShared takes the values of --decimal and --date-order, which may be empty.
func NewShared(decimal, dateOrder string) *Shared {
	return &Shared{weights: weightNotation{decimal: decimal}, times: timeNotation{order: dateOrder}}
}

// Weight returns a number with a decimal point, and a missing one as nothing. An error
// completes a sentence that starts with the text.
func (s *Shared) Weight(text string) (string, error) {
	s.lock.Lock()
	defer s.lock.Unlock()

	weight, err := s.weights.rewrite(text)
	if errors.Is(err, errUnsettled) && s.weightDoubt != settled {
		s.weightDoubt = gaveStandIn
		s.sawComma = s.sawComma || hasComma(text)
		return standIn, nil
	}
	if err != nil {
		return "", fmt.Errorf("%w: %s", err, askForDecimal)
	}
	return weight, nil
}

// Time is [Shared.Weight] for a time, which it returns as ISO 8601 or as an epoch number.
func (s *Shared) Time(text string) (string, error) {
	s.lock.Lock()
	defer s.lock.Unlock()

	time, err := s.times.rewrite(text)
	if errors.Is(err, errUnsettled) && s.timeDoubt != settled {
		s.timeDoubt = gaveStandIn
		return standIn, nil
	}
	return time, err
}

// Settle ends a read, and reports whether all values must be read again. That happens twice at most.
//
// The times are settled first, because they decide which rows count, and so which weights are seen.
func (s *Shared) Settle() (readAgain bool) {
	s.lock.Lock()
	defer s.lock.Unlock()

	switch {
	case s.timeDoubt == gaveStandIn:
		s.timeDoubt = settled
		s.times.compactAreDates = !s.times.sawEpoch
	case s.weightDoubt == gaveStandIn:
		s.weightDoubt = settled
		if s.weights.decimal == "" && !s.sawComma {
			s.weights.decimal = point
		}
	default:
		return false
	}
	return true
}
