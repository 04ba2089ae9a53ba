// Package inputpath opens what --input names: a file, a folder, or standard input.
package inputpath

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"ghsync/internal/fault"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Readers holds one function for each kind of input.
type Readers[T any] struct {
	File   func(io.Reader) (T, error)
	Folder func(fs.FS) (T, error)
}

// Read opens the path and calls the reader of its kind. A reader's error gets the path as a prefix.
func Read[T any](path string, stdin io.Reader, readers Readers[T]) (result T, err error) {
	switch {
	case path == Stdin:
		path = "standard input"
		result, err = readers.File(stdin)
	case isFolder(path):
		result, err = readers.Folder(os.DirFS(path))
	default:
		file, openErr := os.Open(path)
		if openErr != nil {
			return result, fault.Inputf("--input: %w", openErr)
		}
		defer file.Close()
		result, err = readers.File(file)
	}
	if err != nil && !errors.Is(err, errElsewhere) {
		return result, fmt.Errorf("%s: %w", path, err)
	}
	return result, err
}

var errElsewhere = errors.New("the fault does not lie in the input")

// Elsewhere marks an error about another file or a flag, so that [Read] gives it no prefix.
// It returns nil for nil.
func Elsewhere(err error) error { return fault.Mark(errElsewhere, err) }

// OpenNodes opens what --nodes names, beside the path of --input.
func OpenNodes(path, input string, stdin io.Reader) (io.ReadCloser, error) {
	switch {
	case path == Stdin && input == Stdin:
		return nil, fault.Inputf("--input and --nodes cannot both be standard input")
	case path == Stdin:
		return io.NopCloser(stdin), nil
	case isFolder(path):
		return nil, fault.Inputf("--nodes must be a file, and %s is a folder", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Inputf("--nodes: %w", err)
	}
	return file, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
