package main

import (
	"strings"

	"github.com/spf13/cobra"

	"ghsync/connector"
	"ghsync/internal/fault"
)

var errDialectWithoutFile = fault.Inputf("--input-format, --columns, --encoding, --comments, --start-line, --mail, " +
	"--split, --max-recipients, --id-spaces, --node-names, --sheet, --node-sheet and --skip-missing " +
	"describe a file: name it with --input")

// describesFile reports whether any flag is given that only a file can take. The decimal mark and
// the order of dates apply to text in a database too.
func describesFile(d connector.Dialect) bool {
	return d != connector.Dialect{Decimal: d.Decimal, DateOrder: d.DateOrder}
}

func registerDialect(cmd *cobra.Command, d *connector.Dialect) {
	flags := cmd.Flags()
	flags.StringVar(&d.Format, "input-format", "",
		"read the file in this `format`: "+strings.Join(connector.Formats(), ", ")+" (default: as it looks)")
	flags.StringVar(&d.Columns, "columns", "",
		"give the columns these `roles`, as in source,target,-,time or source=Caller,target=Callee or time=-")
	flags.StringVar(&d.Encoding, "encoding", "", "read the file in this `encoding`, such as windows-1251")
	flags.StringVar(&d.Decimal, "decimal", "",
		"read numbers that are text with this decimal `mark`, also in a database: point or comma")
	flags.StringVar(&d.DateOrder, "date-order", "",
		"read dates such as 03/04/2025 in this `order`, also in a database: dmy or mdy")
	flags.StringVar(&d.Comments, "comments", "",
		"skip the lines that start with one of these `characters`, or none (default #%)")
	flags.IntVar(&d.StartLine, "start-line", 0, "start the edges at the line of this `number` (default: as it looks)")
	flags.StringVar(&d.Mail, "mail", "", "with the `mode` on, read names as mail addresses; with off, keep each cell "+
		"as it is; with replies, link each reply to the author that it answers (default: as it looks)")
	flags.StringVar(&d.Split, "split", "", "split a cell that lists several names at this `separator`, or none")
	flags.IntVar(&d.MaxRecipients, "max-recipients", 0,
		"leave out a message or a row with more than `N` recipients (default: no limit)")
	flags.StringVar(&d.IDSpaces, "id-spaces", "",
		"give `two` if a source and a target of one name are different nodes, or one (default: as the file says)")
	flags.StringVar(&d.NodeNames, "node-names", "", "name the nodes by this `attribute`, or by id")
	flags.StringVar(&d.Sheet, "sheet", "",
		"read the links from the workbook's sheet of this `name`, or from several, as in lines,cables")
	flags.StringVar(&d.NodeSheet, "node-sheet", "",
		"read the nodes from the sheet of this `name`, in the workbook of --nodes or else in that of the links")
	flags.BoolVar(&d.SkipMissing, "skip-missing", false, "leave out a row whose source or target is empty, null or NA")

	offer(cmd, "input-format", connector.Formats()...)
	offer(cmd, "decimal", "point", "comma")
	offer(cmd, "date-order", "dmy", "mdy")
	offer(cmd, "mail", "on", "off", "replies")
	offer(cmd, "id-spaces", "one", "two")
}
