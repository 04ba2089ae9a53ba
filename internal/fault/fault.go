// Package fault marks the errors that have an exit code of their own.
package fault

import (
	"errors"
	"fmt"
)

// Test for these with [errors.Is]. They add nothing to a message.
var (
	ErrInput   = errors.New("wrong usage or bad input")
	ErrBusy    = errors.New("another run holds the job")
	ErrDiffers = errors.New("the stored result differs")
	ErrExceeds = errors.New("a failure cuts off more than is allowed")
)

type marked struct {
	error
	kind error
}

func (m marked) Unwrap() []error { return []error{m.error, m.kind} }

// Mark returns err as an error of the given kind, or nil if err is nil.
func Mark(kind, err error) error {
	if err == nil {
		return nil
	}
	return marked{err, kind}
}

// Inputf formats an [ErrInput].
func Inputf(format string, args ...any) error { return Mark(ErrInput, fmt.Errorf(format, args...)) }

// Exceedsf formats an [ErrExceeds].
func Exceedsf(format string, args ...any) error { return Mark(ErrExceeds, fmt.Errorf(format, args...)) }

// Taken is an [ErrInput] about a name for a result that something else has.
type Taken struct {
	error
	// Flag is the one that chooses another name.
	Flag string
}

func (t Taken) Unwrap() error { return t.error }

// Takenf formats a [Taken], and ends its message with the flag.
func Takenf(flag, format string, args ...any) error {
	return Taken{Inputf(format+" with "+flag, args...), flag}
}
