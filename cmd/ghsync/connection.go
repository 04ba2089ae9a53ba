package main

import (
	"cmp"
	"context"
	"os"
	"regexp"
	"strings"

	"github.com/joho/godotenv"
	"github.com/spf13/cobra"

	"ghsync/connector"
	"ghsync/internal/fault"
)

// connectionFlags say where the database is. A flag takes precedence over the environment,
// and the environment over --env-file.
type connectionFlags struct {
	connector.Config
	passwordFile string
	envFile      string
}

func (f *connectionFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.URI, "uri", "", "`address` of the server (default: NEO4J_URI, or neo4j://localhost:7687)")
	flags.StringVar(&f.User, "user", "", "`name` of the account (default: NEO4J_USERNAME, or neo4j)")
	flags.StringVar(&f.passwordFile, "password-file", "",
		"`file` that holds the password (default: the value of NEO4J_PASSWORD)")
	flags.StringVar(&f.Database, "database", "",
		"`name` of the database (default: NEO4J_DATABASE, or the account's home)")
	flags.StringVar(&f.CAFile, "ca-file", "", "PEM `file` of the authorities to trust under neo4j+s:// and bolt+s://")
	flags.StringVar(&f.envFile, "env-file", "",
		"`file` of NEO4J_... variables, for those that the environment lacks")
}

func (f *connectionFlags) open(ctx context.Context) (*connector.Database, error) {
	config, err := f.resolve()
	if err != nil {
		return nil, err
	}
	return connector.Open(ctx, config)
}

// environment looks variables up in the environment, and then in a file if one is named.
func environment(file string) (func(name string) string, error) {
	if file == "" {
		return os.Getenv, nil
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, fault.Inputf("--env-file: %w", err)
	}
	fromFile, err := parseEnvFile(string(text))
	if err != nil {
		// The parser's own message would quote the file, and so perhaps a password.
		return nil, fault.Inputf("--env-file %s must hold lines of NAME=value", file)
	}
	return func(name string) string { return cmp.Or(os.Getenv(name), fromFile[name]) }, nil
}

// variableUse matches $NAME and ${NAME, with the backslash that may escape them.
var variableUse = regexp.MustCompile(`\\?\$\{?\w*`)

// hiddenDollar stands in for a $ that the parser must not see.
const hiddenDollar = "\U0010FFFD"

// parseEnvFile reads lines of NAME=value. It keeps each $ that names no variable of an earlier
// line. The library would drop such a $, and with it a part of a password.
func parseEnvFile(text string) (map[string]string, error) {
	var masked strings.Builder
	defined := map[string]bool{}
	for line := range strings.Lines(text) {
		masked.WriteString(hideUndefined(line, defined))
		end := strings.IndexAny(line, "=:")
		if end > 0 {
			name := strings.TrimPrefix(strings.TrimSpace(line[:end]), "export ")
			defined[strings.TrimSpace(name)] = true
		}
	}
	variables, err := godotenv.Unmarshal(masked.String())
	for name, value := range variables {
		variables[name] = strings.ReplaceAll(value, hiddenDollar, "$")
	}
	return variables, err
}

func hideUndefined(line string, defined map[string]bool) string {
	return variableUse.ReplaceAllStringFunc(line, func(use string) string {
		escaped := use[0] == '\\'
		if escaped || defined[strings.TrimLeft(use, "${")] {
			return use
		}
		return hiddenDollar + use[1:]
	})
}

func (f *connectionFlags) resolve() (c connector.Config, err error) {
	env, err := environment(f.envFile)
	if err != nil {
		return c, err
	}
	c = connector.Config{
		URI:      cmp.Or(f.URI, env("NEO4J_URI"), "neo4j://localhost:7687"),
		User:     cmp.Or(f.User, env("NEO4J_USERNAME"), "neo4j"),
		Password: env("NEO4J_PASSWORD"),
		Database: cmp.Or(f.Database, env("NEO4J_DATABASE")),
		CAFile:   f.CAFile,
	}
	if f.passwordFile != "" {
		text, err := os.ReadFile(f.passwordFile)
		if err != nil {
			return c, fault.Inputf("--password-file: %w", err)
		}
		c.Password = strings.TrimRight(string(text), "\r\n")
	}
	return c, nil
}
