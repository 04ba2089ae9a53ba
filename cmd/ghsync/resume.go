package main

// A sync whose flags do not say where the graph is resumes the stored job. It starts from the
// options that the job remembers, and changes only those whose flags are given.

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"ghsync/connector"
	"ghsync/job"
)

// resumes reports whether the flags change or repeat the stored job, and do not state a whole one.
func (f *syncFlags) resumes() bool {
	s := f.graph.source
	inDatabase := len(s.Labels) > 0 || len(s.Rels) > 0 || s.Query != "" || f.graph.queryFile != ""
	inFile := s.Input != "" || s.Nodes != "" || s.Dialect != (connector.Dialect{})
	return !inDatabase && !inFile && len(f.givenForTheJob()) > 0
}

// givenForTheJob returns the given flags that are a sync's own. It leaves out those that say
// how to reach the database, or how to print.
func (f *syncFlags) givenForTheJob() (given []*pflag.Flag) {
	own := namesOf(new(syncFlags).register)
	ofConnection := namesOf(new(connectionFlags).register)
	f.set.Visit(func(flag *pflag.Flag) {
		if slices.Contains(own, flag.Name) && !slices.Contains(ofConnection, flag.Name) {
			given = append(given, flag)
		}
	})
	return given
}

// validateChanges checks the flags of a resumed job, as far as that can be done without the job.
func (f *syncFlags) validateChanges() error {
	changes := f.SyncOptions
	if !f.set.Changed("algorithm") {
		changes.Orderings = false // The job may have the algorithm that it needs.
	}
	return changes.Validate()
}

// options returns the options of one sync.
func (f *syncFlags) options(ctx context.Context, runner job.Runner) (job.SyncOptions, error) {
	if !f.resumes() {
		return f.SyncOptions, nil
	}
	remembered, err := runner.Options(ctx, f.graph.name)
	if err != nil {
		return remembered, err
	}
	return f.amend(remembered)
}

// amend returns the remembered options with the given flags set on top of them.
// A flag with an empty value takes its option away.
func (f *syncFlags) amend(remembered job.SyncOptions) (job.SyncOptions, error) {
	var amended syncFlags
	cmd := new(cobra.Command)
	amended.register(cmd)

	remembered.Limits = amended.Limits
	amended.SyncOptions = remembered
	amended.graph.source = remembered.Source
	source := &amended.graph.source

	// New sources replace all old ones, however those were chosen. Likewise, an algorithm
	// replaces the options of the old one.
	if f.set.Changed("source") || f.set.Changed("source-where") {
		source.Sources = nil
		source.SourceWhere = nil
	}
	if f.set.Changed("algorithm") && f.Algorithm != remembered.Algorithm {
		amended.Orderings = false
	}

	for _, flag := range f.givenForTheJob() {
		if err := copyFlag(flag, cmd.Flags()); err != nil {
			return remembered, err
		}
	}
	for _, list := range []*[]string{&source.Display, &source.Sources, &source.SourceWhere, &source.CountWhere} {
		*list = slices.DeleteFunc(*list, func(value string) bool { return value == "" })
	}

	amended.Source = *source
	return amended.SyncOptions, nil
}
