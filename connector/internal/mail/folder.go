package mail

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"time"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

// OpenFolder reads a folder that holds mail at any depth: Maildir, .eml messages or mbox files.
// Other files are skipped and counted.
func OpenFolder(req *format.Request, folder *unpack.Folder) (*format.Edges, error) {
	if req.Format != "" && req.Format != Format.Name {
		return nil, fmt.Errorf("a folder is read as mail, not as %s: name one file in it", req.Format)
	}
	if err := Format.CheckFlags(req); err != nil {
		return nil, err
	}

	preview := &folderWalk{req: req, folder: folder}
	walk := &folderWalk{req: req, folder: folder}
	return openMailbox(req, walk.place, preview.visitAll, walk.visitAndReport)
}

// folderWalk is one pass over a folder. It numbers the lines of all files as if they were one.
type folderWalk struct {
	req    *format.Request
	folder *unpack.Folder

	files    []mailFile
	lastLine int      // at which the latest message starts
	skipped  []string // the paths of files without mail
}

type mailFile struct {
	path        string
	linesBefore int
}

// place finds the file that a line is in.
func (w *folderWalk) place(line int) string {
	next := sort.Search(len(w.files), func(i int) bool { return w.files[i].linesBefore >= line })
	file := w.files[next-1]
	return fmt.Sprintf("line %d of %.200q", line-file.linesBefore, file.path)
}

func (w *folderWalk) visitAndReport(visit func(message) error) error {
	if err := w.visitAll(visit); err != nil {
		return err
	}
	if len(w.files) == 0 {
		return errors.New("the folder holds no mail, as Maildir, .eml or mbox: for another format, name the file")
	}
	if len(w.skipped) > 0 {
		w.req.Notef("skipped %s without mail, such as %.80q", tally.Phrase(len(w.skipped), "file"), w.skipped[0])
	}
	return nil
}

// indexFile matches what mail programs keep beside the messages.
var indexFile = regexp.MustCompile(`^(\.|dovecot|courier|maildirfolder$|maildirsize$|subscriptions$|` +
	`table_of_contents$)|\.(msf|plist)$`)

// visitAll visits the messages in the order of their paths.
func (w *folderWalk) visitAll(visit func(message) error) error {
	return fs.WalkDir(w.folder.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && w.isUnfinished(name):
			return fs.SkipDir
		case entry.IsDir() || indexFile.MatchString(entry.Name()) || w.folder.IsSideFile(name):
			// These are expected beside the mail, and deserve no note.
		case !w.isRegular(name, entry):
			w.skipped = append(w.skipped, name)
		default:
			if err := w.visitFile(name, visit); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		return w.req.Context.Err()
	})
}

// isUnfinished is true of the folder in which a Maildir's messages are still being written.
func (w *folderWalk) isUnfinished(name string) bool {
	if path.Base(name) != "tmp" {
		return false
	}
	_, err := fs.Stat(w.folder.Files, path.Join(path.Dir(name), "cur"))
	return err == nil
}

// isRegular is true of a file and of a link to one. A link to a folder is not followed, and
// a pipe is not opened.
func (w *folderWalk) isRegular(name string, entry fs.DirEntry) bool {
	if entry.Type().IsRegular() {
		return true
	}
	info, err := fs.Stat(w.folder.Files, name)
	return err == nil && info.Mode().IsRegular()
}

func (w *folderWalk) visitFile(name string, visit func(message) error) error {
	file, err := w.folder.Files.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it is only read

	unpacked, err := w.folder.Unpack(file)
	if err != nil {
		return err
	}
	in, err := textfile.Open(w.req.Context, unpacked, w.req.Encoding, w.req.Note)
	if err != nil {
		return err
	}
	if !looksLikeMail(in.Head()) {
		return w.skip(name, in)
	}

	linesBefore := w.lastLine
	w.files = append(w.files, mailFile{path: strings.Clone(name), linesBefore: linesBefore})
	saved := deliveryTime(name)
	return readMessages(in.Bytes(), func(m message) error {
		m.line += linesBefore
		m.saved = saved
		w.lastLine = m.line
		return visit(m)
	})
}

// skip counts a file without mail. A file that could not be read is an error instead.
func (w *folderWalk) skip(name string, in *textfile.Reader) error {
	_, err := in.Bytes().Peek(unpack.BufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	w.skipped = append(w.skipped, name)
	return nil
}

// maildirName matches the name of a message in a Maildir, which starts with an epoch time.
var maildirName = regexp.MustCompile(`^(\d{9,10})\.`)

// deliveryTime returns the time in the name of a file as ISO 8601, or nothing.
func deliveryTime(name string) string {
	match := maildirName.FindStringSubmatch(path.Base(name))
	if match == nil {
		return ""
	}
	seconds, _ := strconv.ParseInt(match[1], 10, 64) // ten digits always fit
	return time.Unix(seconds, 0).UTC().Format(time.RFC3339)
}
