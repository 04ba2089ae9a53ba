package job

import (
	"context"
	"fmt"
	"io"
	"os"

	"ghsync/connector"
	"ghsync/internal/fault"
)

func (e Env) readFile(ctx context.Context, s Source) (g *connector.Graph, err error) {
	err = e.withInput(s.Input, func(r io.Reader) error {
		g, err = connector.ReadFile(ctx, r, connector.FileOptions{
			Rules: s.Rules, Dialect: s.Dialect, Name: s.Input, Weight: s.Weight, Time: s.Time, MaxMemory: e.MaxMemory,
		})
		return err
	})
	return g, err
}

// withInput opens a file for read, and adds its name to an error.
func (e Env) withInput(path string, read func(io.Reader) error) error {
	r := e.Stdin
	if path == "-" {
		path = "standard input"
	} else {
		file, err := os.Open(path)
		if err != nil {
			return fault.Inputf("--input: %w", err)
		}
		defer file.Close()
		r = file
	}
	if err := read(r); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
