package unpack

import (
	"bufio"
	"fmt"
	"io"
)

// These limits keep a small file from unpacking without end.
const (
	// No file may unpack to more than maxUnpacked bytes.
	maxUnpacked = 64 << 30
	// Any file may unpack to freeUnpacked bytes, since a small one can pack very well.
	freeUnpacked = 64 << 20
	// In between, a file may unpack to maxRatio times its size.
	maxRatio = 200
)

var errTooPacked = fmt.Errorf("it unpacks to more than %d times its size, or than 64 GiB; "+
	"if that is right, unpack it first", maxRatio)

func tooPacked(packedSize, unpackedSize int64) bool {
	allowed := max(freeUnpacked, maxRatio*packedSize)
	return unpackedSize > min(allowed, maxUnpacked)
}

// counter counts the bytes that are read.
type counter struct {
	source io.Reader
	count  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.count += int64(n)
	return n, err
}

// limiter fails once too much has been unpacked from the packed bytes that were read so far.
type limiter struct {
	packed   *counter
	unpacked counter
}

func (l *limiter) Read(p []byte) (int, error) {
	if tooPacked(l.packed.count, l.unpacked.count) {
		return 0, errTooPacked
	}
	return l.unpacked.Read(p)
}

// limitUnpacked holds one layer to the limits. Every layer is compared with the outermost,
// which packed counts.
func limitUnpacked(layer io.Reader, packed *counter) *bufio.Reader {
	return Buffered(&limiter{packed: packed, unpacked: counter{source: layer}})
}

// CheckRatio holds a format that unpacks itself, such as a workbook, to the same limits.
func CheckRatio(packedSize int64, unpackedSize uint64) error {
	if tooPacked(packedSize, int64(min(unpackedSize, maxUnpacked+1))) {
		return fmt.Errorf("the file unpacks to more than %d times its size, or than 64 GiB: "+
			"if that is right, save its table as CSV", maxRatio)
	}
	return nil
}
