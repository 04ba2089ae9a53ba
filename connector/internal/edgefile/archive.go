package edgefile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
)

const (
	tarHeader = 512
	// maxHeldZip bounds a zip archive that comes as a stream, since its index is at its end.
	maxHeldZip = 256 << 20
)

// sideFile matches what comes in an archive beside the data: notes, KONECT's tables of
// nodes, and what macOS adds.
var sideFile = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|(\.|readme|licen[cs]e|copying|citation|meta\.|ent\.)[^/]*$)|\.(html?|md|pdf|png|bib)$`)

var mailFile = regexp.MustCompile(`(?i)\.(emlx?|mbox)$|(^|/)(cur|new)/[^/]+$`)

// randomAccess returns the rest of r, or nil if it is a stream.
func randomAccess(r io.Reader) *io.SectionReader {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	at, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := file.Seek(0, io.SeekEnd)
	if _, back := file.Seek(at, io.SeekStart); err != nil || back != nil {
		return nil
	}
	return io.NewSectionReader(file, at, end-at)
}

func holdInMemory(r io.Reader) (*io.SectionReader, error) {
	held, err := io.ReadAll(io.LimitReader(r, maxHeldZip+1))
	if err == nil && len(held) > maxHeldZip {
		err = fmt.Errorf("a zip archive of more than %d MiB cannot come as a stream: name its file, or unpack it first", maxHeldZip>>20)
	}
	return io.NewSectionReader(bytes.NewReader(held), 0, int64(len(held))), err
}

// openZip returns the one file of data in an archive, or sets the folder if it holds mail.
func (c *content) openZip(whole *io.SectionReader, packed int64) (io.Reader, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, fmt.Errorf("the file is a damaged zip archive or spreadsheet: %w", err)
	}
	var chosen *zip.File
	var names []string
	var size int64
	for _, file := range archive.File {
		switch {
		case file.Name == "[Content_Types].xml" || file.Name == "mimetype":
			return nil, errors.New("the file is a spreadsheet or another office document, such as Excel's xlsx or ods: save the sheet as CSV")
		case strings.HasSuffix(file.Name, ".npy"):
			return nil, errors.New("the file is a NumPy archive (npz): write its matrix with scipy.io.mmwrite")
		case file.Name == "Project_xml":
			return nil, errors.New("the file is a Gephi project: export its graph as GEXF")
		case file.Mode().IsRegular() && !sideFile.MatchString(file.Name):
			chosen, names, size = file, append(names, file.Name), size+int64(min(file.UncompressedSize64, maxUnpacked+1))
		}
	}
	switch {
	case tooPacked(packed, size): // the reader holds each file to the size that it declares
		return nil, fmt.Errorf("the file cannot be unpacked: %w", errTooPacked)
	case len(names) > 1 && slices.ContainsFunc(names, mailFile.MatchString):
		c.folder = archive
		return nil, nil
	case len(names) != 1:
		return nil, fmt.Errorf("the zip archive holds %d files of data, %.60q, and not one: unpack it, and name the file of edges", len(names), names[:min(len(names), 5)])
	case chosen.Flags&1 != 0:
		return nil, errors.New("the zip archive is encrypted: unpack it first")
	}
	c.name = path.Base(chosen.Name)
	return chosen.Open()
}

func isTar(head string) bool {
	return len(head) == tarHeader && head[257:262] == "ustar" && strings.Contains(head[262:265], "\x00")
}

// tarFile reads the first file of data in an archive, and at its end makes sure that it is the only one.
type tarFile struct {
	archive *tar.Reader
	name    string
}

func (c *content) openTar() (io.Reader, error) {
	t := &tarFile{archive: tar.NewReader(c.reader)}
	var err error
	if t.name, err = t.next(); errors.Is(err, io.EOF) {
		err = errors.New("the tar archive holds no file of data")
	}
	c.name = path.Base(t.name)
	return t, err
}

func (t *tarFile) next() (name string, err error) {
	for {
		header, err := t.archive.Next()
		if err != nil {
			return "", err
		}
		if header.Typeflag == tar.TypeReg && !sideFile.MatchString(header.Name) {
			return header.Name, nil
		}
	}
}

func (t *tarFile) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if errors.Is(err, io.EOF) {
		var other string
		if other, err = t.next(); err == nil {
			err = fmt.Errorf("the tar archive holds both %.60q and %.60q: unpack it, and name the file of edges or the folder of mail", t.name, other)
		}
	}
	return n, err
}
