package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestHelpListsEachFlagOnceAndLeadsWithTheFirstNeeded(t *testing.T) {
	for _, cmd := range new(app).rootCommand().Commands() {
		help, _ := expect(t, 0, cmd.Name()+" --help", "Every command:")
		for _, flag := range flagsIn(cmd.Flags()) {
			entry := regexp.MustCompile(`(?m)^ {6}--` + flag.Name + ` `)
			times := len(entry.FindAllString(help, -1))
			if times != 1 {
				t.Errorf("the help of %s lists --%s %d times", cmd.Name(), flag.Name, times)
			}
		}
	}
	help, _ := expect(t, 0, "--help", "Start here:\n  sync ", "Choosing the graph:\n      --label")
	if strings.Contains(help, "\nFlags:") {
		t.Errorf("some flag of sync is in no group:\n%s", help)
	}
}
