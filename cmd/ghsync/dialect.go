package main

import (
	"strings"

	"github.com/spf13/cobra"

	"ghsync/connector"
	"ghsync/internal/edgefile"
	"ghsync/internal/fault"
)

var errDialectWithoutFile = fault.Inputf("--input-format, --columns, --encoding, --decimal, --date-order and --comments describe a file: name it with --input")

func registerDialect(cmd *cobra.Command, d *connector.Dialect) {
	flags := cmd.Flags()
	flags.StringVar(&d.Format, "input-format", "", "`format` of the file: "+strings.Join(edgefile.Formats, ", ")+" (default: as it looks)")
	flags.StringVar(&d.Columns, "columns", "", "`roles` of its columns, as in source,target,-,time or source=Caller,target=Callee")
	flags.StringVar(&d.Encoding, "encoding", "", "`name` of its encoding, as in windows-1251")
	flags.StringVar(&d.Decimal, "decimal", "", "its decimal `mark`: point or comma")
	flags.StringVar(&d.DateOrder, "date-order", "", "`order` of its dates: dmy or mdy")
	flags.StringVar(&d.Comments, "comments", "", "`characters` that start its comments, or none (default #%)")
	offer(cmd, "input-format", edgefile.Formats...)
	offer(cmd, "decimal", "point", "comma")
	offer(cmd, "date-order", "dmy", "mdy")
}
