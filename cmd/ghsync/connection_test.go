package main

import "testing"

func TestADollarInAnEnvFileStaysUnlessItNamesAVariableOfTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("NEO4J_PASSWORD", "")
	for written, want := range map[string]string{
		`Tr0ub$4DOR-x`:      `Tr0ub$4DOR-x`,
		`"Tr0ub$4DOR-x"`:    `Tr0ub$4DOR-x`,
		`'Tr0ub$4DOR-x'`:    `Tr0ub$4DOR-x`,
		`a$$B${C}$(D)$`:     `a$$B${C}$(D)$`,
		`a\$B`:              `a$B`,
		`"a\$B"`:            `a$B`,
		`${SECRET}-$SECRET`: `known-known`,
		`'$SECRET'`:         `$SECRET`,
		`x$LATER`:           `x$LATER`,
	} {
		writeFile(t, "env", "SECRET=known\nNEO4J_PASSWORD="+written+"\nLATER=unknown\n")
		flags := connectionFlags{envFile: "env"}
		c, err := flags.resolve()
		if err != nil || c.Password != want {
			t.Errorf("%s: got %q, %v", written, c.Password, err)
		}
	}
}
