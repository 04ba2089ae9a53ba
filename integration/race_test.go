//go:build race

package integration_test

// Under the race detector, the command that the tests run is built with it too.
var buildFlags = []string{"-race"}
