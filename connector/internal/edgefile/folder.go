package edgefile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"sort"
	"strconv"
	"strings"
	clock "time"
)

// OpenFolder is [Open] for a folder that holds mail at any depth: Maildir, .eml messages
// or mbox files. Other files are skipped and counted.
func OpenFolder(ctx context.Context, root fs.FS, opts Options) (*File, error) {
	f, err := newFile(ctx, opts)
	if err == nil {
		err = f.openFolder(root, true)
	}
	return f, f.blame(err)
}

// folder numbers the lines of its files as if they were one.
type folder struct {
	*File
	root fs.FS
	// onDisk is false within an archive, whose limits would not hold for files that are packed again.
	onDisk bool
	buffer *bufio.Reader

	paths   []string // of the files of mail
	starts  []int    // how many lines come before each
	lines   int
	skipped []string
}

func (f *File) openFolder(root fs.FS, onDisk bool) error {
	if f.opts.Format != "" && f.opts.Format != mailFormat.name {
		return fmt.Errorf("a folder is read as mail, not as %s: name one file in it", f.opts.Format)
	}
	if err := mailFormat.checkFlags(f); err != nil {
		return err
	}
	d := folder{File: f, root: root, onDisk: onDisk, buffer: bufio.NewReaderSize(nil, bufferSize)}
	start := d
	return f.openMail(d.where, start.each, func(visit func(message) error) error {
		switch err := d.each(visit); {
		case err != nil:
			return err
		case len(d.paths) == 0:
			return errors.New("the folder holds no mail, as Maildir, .eml or mbox: for another format, name the file")
		case len(d.skipped) > 0:
			f.note("skipped %s without mail, such as %.80q", count(len(d.skipped), "file"), d.skipped[0])
		}
		return nil
	})
}

func (d *folder) where(line int) string {
	i := sort.SearchInts(d.starts, line) - 1
	return fmt.Sprintf("line %d of %.200q", line-d.starts[i], d.paths[i])
}

// index matches what mail programs keep beside the messages.
var index = regexp.MustCompile(`^(\.|dovecot|courier|maildirfolder$|maildirsize$|subscriptions$|table_of_contents$)|\.(msf|plist)$`)

// each visits the messages in the order of their paths.
func (d *folder) each(visit func(message) error) error {
	return fs.WalkDir(d.root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && d.isUnfinished(name):
			return fs.SkipDir
		case entry.IsDir() || index.MatchString(entry.Name()) || !d.onDisk && sideFile.MatchString(name):
			return d.ctx.Err()
		}
		if !entry.Type().IsRegular() { // a link to a file is followed, but none to a folder, and no pipe is opened
			if info, err := fs.Stat(d.root, name); err != nil || !info.Mode().IsRegular() {
				d.skipped = append(d.skipped, name)
				return d.ctx.Err()
			}
		}
		if err := d.read(name, visit); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return d.ctx.Err()
	})
}

// isUnfinished reports whether a folder is that in which a Maildir's messages are still being written.
func (d *folder) isUnfinished(name string) bool {
	if path.Base(name) != "tmp" {
		return false
	}
	_, err := fs.Stat(d.root, path.Join(path.Dir(name), "cur"))
	return err == nil
}

// deliveredAt matches the name of a message in a Maildir.
var deliveredAt = regexp.MustCompile(`^(\d{9,10})\.`)

func (d *folder) read(name string, visit func(message) error) error {
	file, err := d.root.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it is only read
	packed := &counter{Reader: file}
	d.buffer.Reset(&sticky{Reader: packed})
	reader := d.buffer
	if d.onDisk {
		if inner, err := decompress(reader, peek(reader, tarHeader)); err != nil {
			return fmt.Errorf("the file cannot be unpacked: %w", err)
		} else if inner != nil {
			reader = limitUnpacked(inner, packed)
		}
	}
	in, err := d.openText(reader)
	if err != nil {
		return err
	}
	if !looksLikeMail(in.head()) {
		if _, err := in.reader.Peek(bufferSize); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		d.skipped = append(d.skipped, name)
		return nil
	}
	saved, before := "", d.lines
	if m := deliveredAt.FindStringSubmatch(path.Base(name)); m != nil {
		second, _ := strconv.ParseInt(m[1], 10, 64) // ten digits fit
		saved = clock.Unix(second, 0).UTC().Format(clock.RFC3339)
	}
	d.paths, d.starts = append(d.paths, strings.Clone(name)), append(d.starts, before)
	return readMessages(in.reader, func(m message) error {
		m.line, m.saved = before+m.line, saved
		d.lines = m.line
		return visit(m)
	})
}
