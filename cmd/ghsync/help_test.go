package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestHelpListsEachFlagOnceAndLeadsWithTheFirstNeeded(t *testing.T) {
	for _, cmd := range new(app).rootCommand().Commands() {
		help, _ := expect(t, 0, cmd.Name()+" --help", "Every command:")
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if times := len(regexp.MustCompile(`(?m)^ {6}--`+f.Name+` `).FindAllString(help, -1)); times != 1 {
				t.Errorf("the help of %s lists --%s %d times", cmd.Name(), f.Name, times)
			}
		})
	}
	if help, _ := expect(t, 0, "--help", "Start here:\n  sync ", "Choosing the graph:\n      --label"); strings.Contains(help, "\nFlags:") {
		t.Errorf("some flag of sync is in no group:\n%s", help)
	}
}
