package unpack

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const tarHeaderSize = 512

// isTar looks for the word "ustar" in the first header. A zero byte must follow soon,
// which no text has.
func isTar(head string) bool {
	const magicOffset = 257
	if len(head) != tarHeaderSize {
		return false
	}
	version, found := strings.CutPrefix(head[magicOffset:], "ustar")
	return found && strings.Contains(version[:3], "\x00")
}

// openTar returns the first file of data in an archive.
func (c *Content) openTar() (io.Reader, error) {
	archive := tar.NewReader(c.Stream)
	name, err := nextDataFile(archive)
	if errors.Is(err, io.EOF) {
		err = errors.New("the tar archive holds no file of data")
	}
	if err != nil {
		return nil, cannotUnpack(err)
	}
	c.Name = path.Base(name)
	return &tarFile{archive: archive, name: name}, nil
}

// nextDataFile moves on to the next file of data, or returns io.EOF.
func nextDataFile(archive *tar.Reader) (name string, err error) {
	for {
		header, err := archive.Next()
		if err != nil {
			return "", err
		}
		if header.Typeflag == tar.TypeReg && !sideFile.MatchString(header.Name) {
			return header.Name, nil
		}
	}
}

// tarFile reads one file of an archive. At the file's end it makes sure that no other follows.
type tarFile struct {
	archive *tar.Reader
	name    string
}

func (t *tarFile) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}

	other, err := nextDataFile(t.archive)
	if err != nil {
		return n, err
	}
	return n, fmt.Errorf("the tar archive holds both %.60q and %.60q: "+
		"unpack it, and name the file of edges or the folder of mail", t.name, other)
}
