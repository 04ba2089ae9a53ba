package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"ghsync/internal/suggest"
	"ghsync/job"
)

// values are what a flag is set to: one, or several where it may be repeated.
type values []string

// UnmarshalYAML keeps scalars as they are written.
func (v *values) UnmarshalYAML(node *yaml.Node) error {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	for _, item := range items {
		if item.Kind != yaml.ScalarNode {
			return fmt.Errorf("line %d: a flag takes a value, or a list of values", item.Line)
		}
		*v = append(*v, item.Value)
	}
	return nil
}

// settings are flags by name.
type settings map[string]values

// config is a file of jobs by name, and of flags that hold for all of them.
type config struct {
	Jobs     map[string]settings `yaml:"jobs"`
	Defaults map[string]values   `yaml:",inline"`
}

// readConfig returns the settings of each job. Without a file, or without jobs in it,
// there is one, under the empty name.
func readConfig(path string) (map[string]settings, error) {
	var c config
	if path != "" {
		text, err := os.ReadFile(path)
		if err == nil {
			err = yaml.Unmarshal(text, &c)
		}
		if err != nil {
			return nil, fmt.Errorf("--config: %w", err)
		}
	}
	if len(c.Jobs) == 0 {
		c.Jobs = map[string]settings{"": nil}
	}
	var known []string
	root := new(app).rootCommand()
	for _, flags := range []*pflag.FlagSet{root.Flags(), root.PersistentFlags()} {
		flags.VisitAll(func(f *pflag.Flag) { known = append(known, f.Name) })
	}
	known = slices.DeleteFunc(known, func(name string) bool { return name == "name" || name == "config" })
	for name, own := range c.Jobs {
		c.Jobs[name] = settings{}
		maps.Copy(c.Jobs[name], c.Defaults)
		maps.Copy(c.Jobs[name], own)
		for key := range c.Jobs[name] {
			if !slices.Contains(known, key) {
				return nil, fmt.Errorf("--config: %q is no flag of sync%s", key, suggest.Nearest(key, known))
			}
		}
	}
	return c.Jobs, nil
}

// neo4jVariables are the variables that beat a setting of the file.
var neo4jVariables = map[string]string{
	"uri": "NEO4J_URI", "user": "NEO4J_USERNAME", "database": "NEO4J_DATABASE", "password-file": "NEO4J_PASSWORD",
}

// applyEnvironment sets each flag that is not given from its variable, as GHSYNC_TIME_ZONE.
func applyEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(f *pflag.Flag) {
		variable := "GHSYNC_" + strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && !f.Changed && err == nil && f.Name != "version" && f.Name != "help" {
			if err = flags.Set(f.Name, value); err != nil {
				err = fmt.Errorf("%s: %w", variable, err)
			}
		}
	})
	return err
}

// apply sets the flags that neither the command line nor the environment has.
func (s settings) apply(flags *pflag.FlagSet) error {
	envFile, _ := flags.GetString("env-file") // empty for a command without it
	if len(s["env-file"]) > 0 && envFile == "" {
		envFile = s["env-file"][0]
	}
	env, err := environment(envFile)
	if err != nil {
		return err
	}
	for name, given := range s {
		if f := flags.Lookup(name); f == nil || f.Changed || neo4jVariables[name] != "" && env(neo4jVariables[name]) != "" {
			continue
		}
		for _, value := range given {
			if err := flags.Set(name, value); err != nil {
				return fmt.Errorf("--config: %w", err)
			}
		}
	}
	return nil
}

// completeFlags fills in the flags of a command other than sync. From the file it takes
// how to connect and which graph to read, since the other flags mean other things here.
func (a *app) completeFlags(cmd *cobra.Command) error {
	flags := cmd.Flags()
	if err := applyEnvironment(flags); err != nil || a.config == "" {
		return err
	}
	jobs, err := readConfig(a.config)
	if err != nil {
		return err
	}
	name, _ := flags.GetString("name")
	if names := slices.Sorted(maps.Keys(jobs)); len(names) == 1 && names[0] == "" {
		name = ""
	} else if !flags.Changed("name") && (len(names) == 1 || name != job.DefaultName) {
		if name = names[0]; flags.Lookup("name") != nil && cmd.Name() != "status" {
			err = flags.Set("name", name)
		}
	}
	chosen, found := jobs[name]
	if !found {
		return noSuchJob(name, jobs)
	}
	shared := new(cobra.Command)
	if flags.Lookup("node-where") != nil {
		new(graphFlags).register(shared)
	} else {
		new(connectionFlags).register(shared)
	}
	maps.DeleteFunc(chosen, func(key string, _ values) bool {
		return shared.Flags().Lookup(key) == nil && cmd.InheritedFlags().Lookup(key) == nil
	})
	return cmp.Or(err, chosen.apply(flags))
}

func noSuchJob(name string, jobs map[string]settings) error {
	return fmt.Errorf("--config has no job %q: choose one with --name%s", name, suggest.Nearest(name, slices.Collect(maps.Keys(jobs))))
}
