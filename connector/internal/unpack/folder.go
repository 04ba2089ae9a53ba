package unpack

import (
	"bufio"
	"io"
	"io/fs"
)

// Folder is a tree of files, on a disk or in a zip archive.
type Folder struct {
	Files fs.FS

	inArchive bool
	buffer    *bufio.Reader // serves one file after another, as a folder may hold millions
}

// IsSideFile reports whether a file is one of the notes that come in an archive beside the data.
func (f *Folder) IsSideFile(name string) bool {
	return f.inArchive && sideFile.MatchString(name)
}

// Unpack returns the bytes of one of the folder's files, which may be compressed. The result
// is valid until the next call.
//
// A file in an archive is returned as it is. The limits were checked for the archive as a
// whole, and would not hold for files that are packed again.
func (f *Folder) Unpack(file io.Reader) (*bufio.Reader, error) {
	if f.buffer == nil {
		f.buffer = bufio.NewReaderSize(nil, BufferSize)
	}
	packed := &counter{source: file}
	f.buffer.Reset(&stickyReader{source: packed})
	if f.inArchive {
		return f.buffer, nil
	}

	inner, err := decompress(f.buffer, Peek(f.buffer, tarHeaderSize))
	if err != nil {
		return nil, err
	}
	if inner == nil {
		return f.buffer, nil
	}
	return limitUnpacked(inner, packed), nil
}
