// Package atomicfile replaces a file whole, or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write fills a new file beside path, and then moves it there. What is not a
// regular file, such as /dev/stdout or a pipe, is written to instead.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return write(path, os.O_WRONLY, fill, func(*os.File) error { return nil })
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}

	draft := draftFor(path)
	err := write(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fill, (*os.File).Sync)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// draftFor returns a hidden name beside the path, with a random ending.
func draftFor(path string) string {
	const randomLetters = 8
	folder, name := filepath.Split(path)
	return filepath.Join(folder, "."+name+"."+rand.Text()[:randomLetters])
}

// write opens a file with the flags, fills it, and calls finish before it closes the file.
func write(path string, flags int, fill func(io.Writer) error, finish func(*os.File) error) error {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return err
	}
	const bufferBytes = 64 << 10
	buffered := bufio.NewWriterSize(file, bufferBytes)
	fillErr := fill(buffered)
	flushErr := buffered.Flush()
	finishErr := finish(file)
	return errors.Join(fillErr, flushErr, finishErr, file.Close())
}
