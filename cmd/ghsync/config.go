package main

import (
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

// config is a file of jobs by name, and of flags that hold for all of the jobs.
type config struct {
	Jobs     map[string]settings `yaml:"jobs"`
	Defaults map[string]values   `yaml:",inline"`
}

// readConfig returns the settings of each job. If there is no file, or the file names no job,
// it returns one job with the empty name.
func readConfig(path string) (map[string]settings, error) {
	file, err := parseConfig(path)
	if err != nil {
		return nil, fmt.Errorf("--config: %w", err)
	}
	if len(file.Jobs) == 0 {
		file.Jobs = map[string]settings{"": nil}
	}

	known := configurableFlags()
	jobs := map[string]settings{}
	for name, own := range file.Jobs {
		merged := settings{}
		maps.Copy(merged, file.Defaults)
		maps.Copy(merged, own)
		for key := range merged {
			if !slices.Contains(known, key) {
				return nil, fmt.Errorf("--config: %q is no flag of sync%s", key, suggest.Nearest(key, known))
			}
		}
		jobs[name] = merged
	}
	return jobs, nil
}

func parseConfig(path string) (config, error) {
	var file config
	if path == "" {
		return file, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return file, err
	}
	err = yaml.Unmarshal(text, &file)
	return file, err
}

// configurableFlags returns the names of the flags that a file may set.
func configurableFlags() []string {
	root := new(app).rootCommand()
	var names []string
	for _, flag := range flagsIn(root.Flags(), root.PersistentFlags()) {
		if flag.Name != "name" && flag.Name != "config" {
			names = append(names, flag.Name)
		}
	}
	return names
}

// neo4jVariables has, for a flag, the variable that takes precedence over the file's setting.
var neo4jVariables = map[string]string{
	"uri":           "NEO4J_URI",
	"user":          "NEO4J_USERNAME",
	"database":      "NEO4J_DATABASE",
	"password-file": "NEO4J_PASSWORD",
}

// applyEnvironment sets the flags that the command line left out. For example,
// the variable GHSYNC_TIME_ZONE sets --time-zone.
func applyEnvironment(flags *pflag.FlagSet) error {
	for _, flag := range flagsIn(flags) {
		if flag.Changed || flag.Name == "version" || flag.Name == "help" {
			continue
		}
		variable := "GHSYNC_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		value := os.Getenv(variable)
		if value == "" {
			continue
		}
		if err := flags.Set(flag.Name, value); err != nil {
			return fmt.Errorf("%s: %w", variable, err)
		}
	}
	return nil
}

// apply sets the flags that neither the command line nor the environment has set.
func (s settings) apply(flags *pflag.FlagSet) error {
	env, err := environment(s.envFile(flags))
	if err != nil {
		return err
	}
	for name, given := range s {
		flag := flags.Lookup(name)
		if flag == nil || flag.Changed {
			continue
		}
		variable, hasVariable := neo4jVariables[name]
		if hasVariable && env(variable) != "" {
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

// envFile returns --env-file, from the command line or else from the settings.
func (s settings) envFile(flags *pflag.FlagSet) string {
	path, _ := flags.GetString("env-file") // empty for a command without that flag
	if path == "" && len(s["env-file"]) > 0 {
		return s["env-file"][0]
	}
	return path
}

// completeFlags fills in the flags of a command other than sync, from the environment and --config.
func (a *app) completeFlags(cmd *cobra.Command) error {
	if err := applyEnvironment(cmd.Flags()); err != nil {
		return err
	}
	if a.config == "" {
		return nil
	}
	jobs, err := readConfig(a.config)
	if err != nil {
		return err
	}
	name, err := chooseJob(cmd, jobs)
	if err != nil {
		return err
	}
	chosen, found := jobs[name]
	if !found {
		return noSuchJob(name, jobs)
	}
	return chosen.sharedWith(cmd).apply(cmd.Flags())
}

// chooseJob returns the name of the file's job that a command is about. Where the command line
// names no job and the choice is clear, chooseJob also sets --name.
func chooseJob(cmd *cobra.Command, jobs map[string]settings) (string, error) {
	flags := cmd.Flags()
	names := slices.Sorted(maps.Keys(jobs))
	if len(names) == 1 && names[0] == "" {
		return "", nil
	}

	name, _ := flags.GetString("name") // empty for a command without that flag
	if flags.Changed("name") {
		return name, nil
	}
	if len(names) > 1 && name == job.DefaultName {
		return name, nil
	}
	if flags.Lookup("name") == nil || cmd.Name() == "status" {
		return names[0], nil // the command needs only the job's connection
	}
	return names[0], flags.Set("name", names[0])
}

// sharedWith returns the settings that say how to connect, and which graph to read with which
// sources and loads. The other flags of sync can mean something else to another command.
func (s settings) sharedWith(cmd *cobra.Command) settings {
	shared := namesOf(new(connectionFlags).register)
	if readsGraph(cmd) {
		shared = namesOf(new(graphFlags).register)
		shared = append(shared, namesOf(new(graphFlags).registerSupply)...)
	}
	kept := settings{}
	for name, given := range s {
		if slices.Contains(shared, name) || cmd.InheritedFlags().Lookup(name) != nil {
			kept[name] = given
		}
	}
	return kept
}

// readsGraph reports whether a command has the flags that choose a graph.
func readsGraph(cmd *cobra.Command) bool {
	return cmd.Flags().Lookup("node-where") != nil
}

func noSuchJob(name string, jobs map[string]settings) error {
	names := slices.Collect(maps.Keys(jobs))
	return fmt.Errorf("--config has no job %q: choose one with --name%s", name, suggest.Nearest(name, names))
}
