// Package inputpath opens what --input names: a file, a folder, or standard input.
package inputpath

import (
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
	if err != nil {
		return result, fmt.Errorf("%s: %w", path, err)
	}
	return result, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
