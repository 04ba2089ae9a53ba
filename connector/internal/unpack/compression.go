package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow bounds the memory that a packed file can ask its decoder to take.
const maxWindow = 128 << 20

// decompress returns nil if head, the start of r, is not that of a compressed stream.
func decompress(r io.Reader, head string) (io.Reader, error) {
	var inner io.Reader
	var err error
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		inner, err = gzip.NewReader(r)
	case isBzip2(head):
		inner = bzip2.NewReader(r)
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		config := xz.ReaderConfig{DictCap: maxWindow}
		inner, err = config.NewReader(bufio.NewReader(&xzFooterCheck{source: r}))
	case isZstd(head):
		// Without concurrency the decoder starts no goroutine, and needs no Close.
		inner, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	if err != nil {
		return nil, cannotUnpack(err)
	}
	return inner, nil
}

// isBzip2 also looks at the mark of the first block, because a text could start with "BZh".
func isBzip2(head string) bool {
	const (
		blockMark = "1AY&SY"
		endMark   = "\x17rE8P\x90"
	)
	rest, found := strings.CutPrefix(head, "BZh")
	if !found || rest == "" {
		return false
	}
	afterLevel := rest[1:]
	return strings.HasPrefix(afterLevel, blockMark) || strings.HasPrefix(afterLevel, endMark)
}

// isZstd knows a frame of data, and the sixteen kinds of frame that a decoder skips.
func isZstd(head string) bool {
	if strings.HasPrefix(head, "\x28\xb5\x2f\xfd") {
		return true
	}
	return head != "" && head[0]&0xf0 == 0x50 && strings.HasPrefix(head[1:], "\x2a\x4d\x18")
}

// xzFooterCheck refuses an xz stream that lacks its footer. The decoder lets such a stream
// pass if it is cut off between two blocks.
type xzFooterCheck struct {
	source io.Reader
	last   [2]byte // the latest bytes, without the zeros that pad a stream
}

func (x *xzFooterCheck) Read(p []byte) (int, error) {
	n, err := x.source.Read(p)

	data := bytes.TrimRight(p[:n], "\x00")
	tail := data[max(0, len(data)-len(x.last)):]
	for _, c := range tail {
		x.last = [2]byte{x.last[1], c}
	}

	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		err = errors.New("the xz stream is cut off")
	}
	return n, err
}
