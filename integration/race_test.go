//go:build race

package integration_test

import "os"

// Under the race detector, the command that the tests run is built with it too.
var buildFlags = []string{"-race"}

// The detector would otherwise wait a second at the end of each run.
func init() { _ = os.Setenv("GORACE", "atexit_sleep_ms=0") }
