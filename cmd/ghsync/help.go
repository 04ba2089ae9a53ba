package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// addCommands groups the commands, with those first that a newcomer needs first.
func (a *app) addCommands(root *cobra.Command) {
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Start here:", []*cobra.Command{a.syncCommand(), a.bottlenecksCommand(), a.cutCommand(), a.reportCommand(), a.queriesCommand()}},
		{"Further questions:", []*cobra.Command{a.mincutCommand(), a.cactusCommand(), a.stableCutCommand()}},
		{"Looking after a job:", []*cobra.Command{a.statusCommand(), a.verifyCommand(), a.cleanCommand()}},
		{"Getting data:", []*cobra.Command{a.loadCommand(), a.generateCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	usage := root.UsageTemplate()
	from, to := strings.Index(usage, "{{if .HasAvailableLocalFlags}}"), strings.Index(usage, "{{if .HasHelpSubCommands}}")
	root.SetUsageTemplate(usage[:from] + "{{groupedFlags .}}" + usage[to:])
}

func init() {
	cobra.EnableCommandSorting = false
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
}

// flagGroup is a heading in the help, and the flags under it.
type flagGroup struct {
	title string
	flags []string
}

func namesOf(register func(*cobra.Command)) (names []string) {
	cmd := new(cobra.Command)
	cmd.Flags().SortFlags = false
	register(cmd)
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// sharedFlags returns the groups of the flags that several commands have. A flag belongs to
// the first that names it.
func sharedFlags() []flagGroup {
	return []flagGroup{
		{"Choosing the graph", strings.Fields("label rel query query-file input key display name node-where rel-where")},
		{"Connecting", namesOf(new(connectionFlags).register)},
		{"Weights and times", strings.Fields("weight default-weight aggregate reciprocal time window since until time-zone time-unit")},
		{"Reading a file", namesOf(new(graphFlags).register)},
		{"Every command", strings.Fields("json quiet log-format timeout max-memory config help version")},
	}
}

// syncGroups part the many flags that sync has for itself.
func syncGroups() []flagGroup {
	return []flagGroup{
		{"Storing the result", strings.Fields("output dry-run tree-as no-tree no-cluster tree-rel tree-property cluster-property lease batch-size")},
		{"Scheduling", strings.Fields("schedule listen")},
		{"Solving", strings.Fields("workers seed algorithm orderings objective resolution max-size min-connectivity budget fresh previous")},
	}
}

// groupedFlags lists a command's own flags, and then the shared ones by group.
func groupedFlags(cmd *cobra.Command) string {
	var all []*pflag.Flag
	for _, flags := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		flags.VisitAll(func(f *pflag.Flag) { all = append(all, f) })
	}
	groups := sharedFlags()
	if cmd.Flags().Lookup("schedule") != nil {
		groups = slices.Insert(groups, 2, syncGroups()...)
	}
	var text string
	section := func(title string, flags []*pflag.Flag) string {
		set := pflag.NewFlagSet(title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, f := range flags {
			set.AddFlag(f)
		}
		if len(flags) == 0 {
			return ""
		}
		return fmt.Sprintf("\n\n%s:\n%s", title, strings.TrimRight(set.FlagUsagesWrapped(120), "\n"))
	}
	for _, group := range groups {
		var own []*pflag.Flag
		for _, name := range group.flags {
			if i := slices.IndexFunc(all, func(f *pflag.Flag) bool { return f.Name == name }); i >= 0 {
				own, all = append(own, all[i]), slices.Delete(all, i, i+1)
			}
		}
		text += section(group.title, own)
	}
	return section("Flags", all) + text
}
