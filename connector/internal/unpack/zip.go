package unpack

import (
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

// maxHeldZip bounds a zip archive that comes as a stream. Such an archive must be held in
// memory, since its index is at its end.
const maxHeldZip = 256 << 20

// sideFile matches what comes in an archive beside the data: notes, KONECT's tables of
// nodes, and what macOS adds.
var sideFile = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|(\.|readme|licen[cs]e|copying|citation|meta\.|ent\.)[^/]*$)` +
	`|\.(html?|md|pdf|png|bib)$`)

// mailFile matches a message, an mbox file, or a file in a Maildir.
var mailFile = regexp.MustCompile(`(?i)\.(emlx?|mbox)$|(^|/)(cur|new)/[^/]+$`)

// isZip knows an archive that starts with a file, and one that is empty.
func isZip(head string) bool {
	return strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06")
}

// openZip returns the one file of data in an archive. For a folder of mail or an office
// document it returns nil, and c then says which of the two the archive is.
func (c *Content) openZip(packed *counter) (io.Reader, error) {
	archive, err := c.readZipIndex(packed)
	if err != nil {
		return nil, err
	}

	var files []*zip.File
	for _, file := range archive.File {
		switch {
		case file.Name == "[Content_Types].xml" || file.Name == "mimetype":
			c.IsOffice = true
			return nil, nil
		case strings.HasSuffix(file.Name, ".npy"):
			return nil, errors.New("the file is a NumPy archive (npz): write its matrix with scipy.io.mmwrite")
		case file.Name == "Project_xml":
			return nil, errors.New("the file is a Gephi project: export its graph as GEXF")
		case file.Mode().IsRegular() && !sideFile.MatchString(file.Name):
			files = append(files, file)
		}
	}

	if tooPacked(packed.count, declaredSize(files)) {
		return nil, cannotUnpack(errTooPacked)
	}
	isMail := func(file *zip.File) bool { return mailFile.MatchString(file.Name) }
	if len(files) > 1 && slices.ContainsFunc(files, isMail) {
		c.Folder = &Folder{Files: archive, inArchive: true}
		return nil, nil
	}
	return c.openOnlyFile(files)
}

// readZipIndex lists the files of an archive. From here on c has Whole in place of Stream.
func (c *Content) readZipIndex(packed *counter) (*zip.Reader, error) {
	if c.Whole != nil {
		packed.count = c.Whole.Size() // these bytes will not pass through the counter
	} else {
		held, err := holdInMemory(c.Stream)
		if err != nil {
			return nil, err
		}
		c.Whole = held
	}
	c.Stream = nil

	archive, err := zip.NewReader(c.Whole, c.Whole.Size())
	if err != nil {
		return nil, fmt.Errorf("the file is a damaged zip archive or spreadsheet: %w", err)
	}
	return archive, nil
}

func holdInMemory(r io.Reader) (*io.SectionReader, error) {
	held, err := io.ReadAll(io.LimitReader(r, maxHeldZip+1))
	if err != nil {
		return nil, err
	}
	if len(held) > maxHeldZip {
		return nil, fmt.Errorf("a zip archive of more than %d MiB cannot come as a stream: "+
			"name its file, or unpack it first", maxHeldZip>>20)
	}
	return io.NewSectionReader(bytes.NewReader(held), 0, int64(len(held))), nil
}

// declaredSize adds up the sizes in the index. They can be trusted, because archive/zip
// holds each file to the size that it declares.
func declaredSize(files []*zip.File) int64 {
	var size int64
	for _, file := range files {
		size += int64(min(file.UncompressedSize64, maxUnpacked+1)) // the cap prevents an overflow
	}
	return size
}

func (c *Content) openOnlyFile(files []*zip.File) (io.Reader, error) {
	const (
		namesShown    = 5
		encryptedFlag = 1
	)
	if len(files) != 1 {
		var names []string
		for _, file := range files[:min(len(files), namesShown)] {
			names = append(names, file.Name)
		}
		return nil, fmt.Errorf("the zip archive holds %d files of data, %.60q, and not one: "+
			"unpack it, and name the file of edges", len(files), names)
	}

	file := files[0]
	if file.Flags&encryptedFlag != 0 {
		return nil, errors.New("the zip archive is encrypted: unpack it first")
	}
	c.Name = path.Base(file.Name)
	return file.Open()
}
