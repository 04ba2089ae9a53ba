package job

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"ghsync/connector"
	"ghsync/internal/fault"
)

func (e Env) readFile(ctx context.Context, s Source) (g *connector.Graph, err error) {
	opts := connector.FileOptions{Rules: s.Rules, Dialect: s.Dialect, Name: s.Input, Weight: s.Weight, Time: s.Time, MaxMemory: e.MaxMemory, Workers: e.workers}
	err = e.withInput(s.Input, func(r io.Reader, folder fs.FS) error {
		if folder != nil {
			g, err = connector.ReadFolder(ctx, folder, opts)
		} else {
			g, err = connector.ReadFile(ctx, r, opts)
		}
		return err
	})
	if err == nil {
		e.tell(g.Choices)
	}
	return g, err
}

// tell logs how the input was understood.
func (e Env) tell(choices []string) {
	for _, choice := range choices {
		e.Log.Info().Msg(choice)
	}
}

// withInput opens a file, or else a folder, for read, and adds its name to an error.
func (e Env) withInput(path string, read func(r io.Reader, folder fs.FS) error) (err error) {
	if path == "-" {
		path, err = "standard input", read(e.Stdin, nil)
	} else if info, failure := os.Stat(path); failure == nil && info.IsDir() {
		err = read(nil, os.DirFS(path))
	} else {
		file, failure := os.Open(path)
		if failure != nil {
			return fault.Inputf("--input: %w", failure)
		}
		defer file.Close()
		err = read(file, nil)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
