// Package stopwatch measures the seconds that a command reports.
package stopwatch

import (
	"math"
	"time"
)

// Watch knows when it was started.
type Watch struct{ start time.Time }

// Start returns a watch that starts now.
func Start() Watch { return Watch{time.Now()} }

// Seconds returns the time since the start, rounded to microseconds.
func (w Watch) Seconds() float64 { return Sum(time.Since(w.start).Seconds()) }

// Sum adds up seconds, and rounds the total to microseconds so that it prints briefly.
func Sum(seconds ...float64) float64 {
	var total float64
	for _, part := range seconds {
		total += part
	}
	return math.Round(total*1e6) / 1e6
}

// Time does some work, and adds the seconds that it took to a total.
func Time(total *float64, work func() error) error {
	watch := Start()
	err := work()
	*total = Sum(*total, watch.Seconds())
	return err
}
