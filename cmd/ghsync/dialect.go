package main

import (
	"strings"

	"github.com/spf13/cobra"

	"ghsync/connector"
	"ghsync/internal/fault"
)

var errDialectWithoutFile = fault.Inputf("--input-format, --columns, --encoding, --decimal, --date-order, --comments, --start-line, --mail, --split, " +
	"--max-recipients, --id-spaces, --node-names and --skip-missing describe a file: name it with --input")

func registerDialect(cmd *cobra.Command, d *connector.Dialect) {
	flags := cmd.Flags()
	flags.StringVar(&d.Format, "input-format", "", "`format` of the file: "+strings.Join(connector.Formats(), ", ")+" (default: as it looks)")
	flags.StringVar(&d.Columns, "columns", "", "`roles` of its columns, as in source,target,-,time or source=Caller,target=Callee or time=-")
	flags.StringVar(&d.Encoding, "encoding", "", "`name` of its encoding, as in windows-1251")
	flags.StringVar(&d.Decimal, "decimal", "", "its decimal `mark`: point or comma")
	flags.StringVar(&d.DateOrder, "date-order", "", "`order` of its dates: dmy or mdy")
	flags.StringVar(&d.Comments, "comments", "", "`characters` that start its comments, or none (default #%)")
	flags.IntVar(&d.StartLine, "start-line", 0, "`number` of the line at which its edges start (default: as it looks)")
	flags.StringVar(&d.Mail, "mail", "", "`on` reads names as mail addresses, with a link per recipient; off keeps each cell as it is (default: as it looks)")
	flags.StringVar(&d.Split, "split", "", "`separator` of the names in a cell that lists several, or none")
	flags.IntVar(&d.MaxRecipients, "max-recipients", 0, "leave out a message or a row with more than `N` recipients (default: no limit)")
	flags.StringVar(&d.IDSpaces, "id-spaces", "", "`two` if a source and a target of one name are different nodes, or one (default: as the file says)")
	flags.StringVar(&d.NodeNames, "node-names", "", "`attribute` that names its nodes, or id")
	flags.BoolVar(&d.SkipMissing, "skip-missing", false, "leave out a row whose source or target is empty, null or NA")
	offer(cmd, "mail", "on", "off", "replies")
	offer(cmd, "id-spaces", "one", "two")
	offer(cmd, "input-format", connector.Formats()...)
	offer(cmd, "decimal", "point", "comma")
	offer(cmd, "date-order", "dmy", "mdy")
}
