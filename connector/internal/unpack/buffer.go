package unpack

import (
	"bufio"
	"io"
)

// BufferSize is how far one can look ahead in the readers of this package.
const BufferSize = 64 << 10

// Buffered returns a reader in which [Peek] can look ahead by [BufferSize] bytes.
func Buffered(r io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(&stickyReader{source: r}, BufferSize)
}

// Peek returns up to n bytes that are still to be read. A failure shows at the next read.
func Peek(r *bufio.Reader, n int) string {
	head, _ := r.Peek(n)
	return string(head)
}

// stickyReader repeats its first error, which a look ahead would otherwise swallow.
type stickyReader struct {
	source io.Reader
	err    error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.source.Read(p)
	}
	return n, s.err
}
