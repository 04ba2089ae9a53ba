package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func init() {
	cobra.EnableCommandSorting = false
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
}

// groupFlagsInHelp replaces the part of cobra's help that lists the flags.
func groupFlagsInHelp(root *cobra.Command) {
	usage := root.UsageTemplate()
	start := strings.Index(usage, "{{if .HasAvailableLocalFlags}}")
	end := strings.Index(usage, "{{if .HasHelpSubCommands}}")
	root.SetUsageTemplate(usage[:start] + "{{groupedFlags .}}" + usage[end:])
}

// flagGroup is a heading in the help, and the names of the flags under it.
type flagGroup struct {
	title string
	flags []string
}

func newFlagGroup(title, names string) flagGroup {
	return flagGroup{title, strings.Fields(names)}
}

// sharedFlags returns the groups of the flags that several commands have. A flag belongs to
// the first group that names it.
func sharedFlags() []flagGroup {
	return []flagGroup{
		newFlagGroup("Choosing the graph", `
			label rel query query-file input nodes key display name node-where rel-where`),
		{"Sources and loads", namesOf(new(graphFlags).registerSupply)},
		{"Connecting", namesOf(new(connectionFlags).register)},
		newFlagGroup("Weights and times", `
			weight default-weight aggregate reciprocal time window since until time-zone time-unit`),
		{"Reading a file", namesOf(new(graphFlags).register)},
		newFlagGroup("Every command", `
			json quiet log-format timeout max-memory config help version`),
	}
}

// syncGroups returns the groups of the many flags that only sync has.
func syncGroups() []flagGroup {
	return []flagGroup{
		newFlagGroup("Storing the result", `
			output dry-run tree-as no-tree no-cluster tree-rel tree-property cluster-property
			lease batch-size`),
		newFlagGroup("Scheduling", `
			schedule listen`),
		newFlagGroup("Solving", `
			workers seed algorithm orderings objective resolution max-size min-connectivity budget
			fresh previous`),
	}
}

// namesOf returns the names of the flags that register adds, in its order.
func namesOf(register func(*cobra.Command)) []string {
	cmd := new(cobra.Command)
	cmd.Flags().SortFlags = false
	register(cmd)

	var names []string
	for _, flag := range flagsIn(cmd.Flags()) {
		names = append(names, flag.Name)
	}
	return names
}

func flagsIn(sets ...*pflag.FlagSet) []*pflag.Flag {
	var flags []*pflag.Flag
	for _, set := range sets {
		set.VisitAll(func(flag *pflag.Flag) { flags = append(flags, flag) })
	}
	return flags
}

// groupedFlags lists a command's own flags, and then the shared flags by group.
func groupedFlags(cmd *cobra.Command) string {
	groups := sharedFlags()
	isSync := cmd.Flags().Lookup("schedule") != nil
	if isSync {
		afterConnecting := 1 + slices.IndexFunc(groups, func(g flagGroup) bool { return g.title == "Connecting" })
		groups = slices.Insert(groups, afterConnecting, syncGroups()...)
	}

	ungrouped := flagsIn(cmd.LocalFlags(), cmd.InheritedFlags())
	var sections strings.Builder
	for _, group := range groups {
		var members []*pflag.Flag
		members, ungrouped = group.take(ungrouped)
		sections.WriteString(helpSection(group.title, members))
	}
	return helpSection("Flags", ungrouped) + sections.String()
}

// take divides flags into the group's members, in the group's order, and the rest.
func (g flagGroup) take(flags []*pflag.Flag) (members, rest []*pflag.Flag) {
	for _, name := range g.flags {
		i := slices.IndexFunc(flags, func(flag *pflag.Flag) bool { return flag.Name == name })
		if i >= 0 {
			members = append(members, flags[i])
			flags = slices.Delete(flags, i, i+1)
		}
	}
	return members, flags
}

func helpSection(title string, flags []*pflag.Flag) string {
	const columns = 120
	if len(flags) == 0 {
		return ""
	}
	set := pflag.NewFlagSet(title, pflag.ContinueOnError)
	set.SortFlags = false
	for _, flag := range flags {
		set.AddFlag(flag)
	}
	usages := strings.TrimRight(set.FlagUsagesWrapped(columns), "\n")
	return fmt.Sprintf("\n\n%s:\n%s", title, usages)
}
