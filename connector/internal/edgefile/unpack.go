package edgefile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const (
	maxUnpacked = 64 << 30
	// Past freeUnpacked bytes, a file may unpack to maxRatio times its size.
	freeUnpacked, maxRatio = 64 << 20, 200
	// maxWindow bounds the memory that a packed file can ask its decoder to take.
	maxWindow  = 128 << 20
	maxLayers  = 3
	bufferSize = 64 << 10
)

var errTooPacked = fmt.Errorf("it unpacks to more than %d times its size, or than 64 GiB; if that is right, unpack it first", maxRatio)

func tooPacked(packed, unpacked int64) bool {
	return unpacked > min(maxUnpacked, max(freeUnpacked, maxRatio*packed))
}

// counter counts what is read, and fails once check does.
type counter struct {
	io.Reader
	count int64
	check func() error
}

func (c *counter) Read(p []byte) (int, error) {
	if c.check != nil {
		if err := c.check(); err != nil {
			return 0, err
		}
	}
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

// sticky repeats the first error, which a look ahead would otherwise swallow.
type sticky struct {
	io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.Reader.Read(p)
	}
	return n, s.err
}

func buffered(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(&sticky{Reader: r}, bufferSize) }

// peek returns up to n bytes that are still to be read. A failure shows at the next read.
func peek(r *bufio.Reader, n int) string {
	head, _ := r.Peek(n)
	return string(head)
}

// content is what a file holds under its packing: a stream with a name, or a folder of mail.
type content struct {
	reader *bufio.Reader
	name   string
	lines  int // a generous guess for a large file that is not packed, or 0
	folder fs.FS
}

// unpack takes off each layer of packing. The limits compare each with the outermost.
func unpack(r io.Reader, name string) (content, error) {
	whole := randomAccess(r)
	packed := &counter{Reader: r}
	c := content{reader: buffered(packed), name: name}
	for layer := 0; ; layer++ {
		head := peek(c.reader, tarHeader)
		inner, err := decompress(c.reader, head)
		switch {
		case strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06"):
			if whole != nil && layer == 0 {
				packed.count = whole.Size()
			} else if whole, err = holdInMemory(c.reader); err != nil {
				return c, err
			}
			if inner, err = c.openZip(whole, packed.count); err != nil || c.folder != nil {
				return c, err
			}
		case isTar(head):
			inner, err = c.openTar()
		case inner == nil && err == nil:
			if whole != nil && layer == 0 {
				c.lines = guessLines(whole)
			}
			return c, refuseBinary(head)
		}
		if err == nil && layer == maxLayers {
			err = errors.New("it is packed too many times over")
		}
		if err != nil {
			return c, fmt.Errorf("the file cannot be unpacked: %w", err)
		}
		c.reader = limitUnpacked(inner, packed)
	}
}

// guessLines counts those in a few places, and adds a tenth.
func guessLines(file *io.SectionReader) int {
	const places, most = 16, 1 << 27
	window, lines := make([]byte, 4<<10), int64(0)
	if file.Size() < places*bufferSize {
		return 0
	}
	for i := range int64(places) {
		n, _ := file.ReadAt(window, file.Size()/(2*places)*(2*i+1)) // a failure shows when it is read
		lines += int64(bytes.Count(window[:n], []byte("\n")))
	}
	return int(min(most, file.Size()/int64(places*len(window))*(lines+lines/10)+lines))
}

func limitUnpacked(r io.Reader, packed *counter) *bufio.Reader {
	unpacked := &counter{Reader: r}
	unpacked.check = func() error {
		if tooPacked(packed.count, unpacked.count) {
			return errTooPacked
		}
		return nil
	}
	return buffered(unpacked)
}

// decompress returns nil if the head is that of no compressed stream.
func decompress(r io.Reader, head string) (io.Reader, error) {
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		return gzip.NewReader(r)
	case len(head) >= 10 && head[:3] == "BZh" && (head[4:10] == "1AY&SY" || head[4:10] == "\x17rE8P\x90"):
		return bzip2.NewReader(r), nil
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return xz.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReader(&xzEnd{Reader: r}))
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd") || len(head) >= 4 && head[0]>>4 == 5 && head[1:4] == "\x2a\x4d\x18":
		// Without concurrency the decoder starts no goroutine, and needs no Close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	return nil, nil
}

// xzEnd refuses a stream without its footer, which the decoder lets pass if it is cut off between two blocks.
type xzEnd struct {
	io.Reader
	last [2]byte // that are no padding
}

func (x *xzEnd) Read(p []byte) (int, error) {
	n, err := x.Reader.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(0, len(data)-len(x.last)):] {
		x.last = [2]byte{x.last[1], c}
	}
	if isEnd(err) && string(x.last[:]) != "YZ" {
		err = errors.New("the xz stream is cut off")
	}
	return n, err
}
