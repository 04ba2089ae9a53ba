package edgefile

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"ghsync/connector/internal/unpack"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Nothing that is written to memory fails, so these ignore the errors.

func zipped(files map[string]string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, _ := w.Create(name)
		_, _ = io.WriteString(file, files[name])
	}
	_ = w.Close()
	return packed.String()
}

func tarred(files map[string]string) string {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		_ = w.WriteHeader(&tar.Header{Name: name, Size: int64(len(files[name]))})
		_, _ = io.WriteString(w, files[name])
	}
	_ = w.Close()
	return packed.String()
}

func zstdOf(text string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(text), nil))
}

func xzOf(text string) string {
	var packed bytes.Buffer
	w, _ := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

const (
	pair = "a,b\n"
	// bzipped is pair, since Go has no writer of bzip2.
	bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x03\x43\x3a\xe0\x00\x00\x01\x51\x00\x00\x10\x00\x04\x30" +
		"\x00\x20\x00\x21\x9a\x68\x33\x4d\x17\x3c\x5d\xc9\x14\xe1\x42\x40\x0d\x0c\xeb\x80"
)

func packings() []string {
	return []string{
		bzipped, gzipped(pair), zstdOf(pair), xzOf(pair),
		zipped(map[string]string{"g/g.csv": pair, "readme.html": "<html>", "__MACOSX/g/._g.csv": "\x00"}),
		zipped(map[string]string{"g.csv.gz": gzipped(pair)}),
		gzipped(tarred(map[string]string{"g/README.g": "x", "g/meta.g": "y", "g/out.g": pair})),
	}
}

func TestPackedFiles(t *testing.T) {
	for _, packed := range packings() {
		checkExamples(t, []example{{packed, Options{}, "a b", "-"}})
		checkRefusals(t, map[string]string{packed[:len(packed)*2/3]: ""}, Options{})
		f, err := Open(t.Context(), iotest.OneByteReader(strings.NewReader(packed)), Options{})
		if err != nil {
			t.Fatalf("%.20q as a stream: %v", packed, err)
		}
		if got, _, err := show(f, true); got != "a b" || err != nil {
			t.Errorf("%.20q as a stream: got %q, %v", packed, got, err)
		}
	}
	checkExamples(t, []example{{zipped(map[string]string{"g.adjlist": "a b c\n"}), Options{}, "a b; a c", "-"}})
	checkRefusals(t, map[string]string{
		zipped(map[string]string{"edges.csv": pair, "nodes.csv": "a\n"}):        `["edges.csv" "nodes.csv"]`,
		tarred(map[string]string{"edges.csv": pair, "nodes.csv": "a\n"}):        "holds both",
		zipped(map[string]string{"[Content_Types].xml": "", "xl/book.xml": ""}): "xlsx",
		gzipped(gzipped(gzipped(gzipped(pair)))):                                "too many times",
	}, Options{})
}

func TestLimitsHoldForEachPackingAndFormat(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads several times 64 MiB")
	}
	blank := strings.Repeat(strings.Repeat(" ", 1<<16-1)+"\n", 1100)
	checkRefusals(t, map[string]string{
		gzipped("a,b\n" + strings.Repeat(strings.Repeat(" ", 1023)+"\n", 80<<10)): "unpacks to more than",
		zstdOf(pair + blank):                             "unpacks to more than",
		zipped(map[string]string{"g.csv": pair + blank}): "unpacks to more than",
		zstdOf(postmarkLine + secondMessage + blank):     "unpacks to more than",
		`<gexf><graph>` + blank:                          "longer than 64 MiB",
		`[{"source":` + blank:                            "longer than 64 MiB",
		"graph [ " + strings.Repeat("x", 65<<20):         "longer than 64 MiB",
		apocNodes + strings.Repeat("x", 2<<20):           "line 3 is longer than 1 MiB",
		"from,to\n\"" + blank[:2<<20]:                    "not closed within 1 MiB",
	}, Options{})
}

func TestEveryFormatHeedsTheMemoryLimitAndTheContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range allExamples() {
		limited := Options{Dialect: c.opts.Dialect, Weight: c.opts.Weight, Fits: atMost(1)}
		if _, _, err := read(c.text, limited); !errors.Is(err, errFound) {
			t.Errorf("%.60q: got %v", c.text, err)
		}
		if _, err := Open(ended, strings.NewReader(c.text), c.opts); !errors.Is(err, context.Canceled) {
			t.Errorf("%.60q: got %v", c.text, err)
		}
	}
}

func TestLinesEndAnywhereInABlock(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		for pad := unpack.BufferSize - 12; pad < unpack.BufferSize; pad++ {
			if testing.Short() && pad != unpack.BufferSize-10 {
				continue
			}
			long := strings.Repeat("x", pad)
			text := strings.ReplaceAll(fmt.Sprintf("from,to\n%s,b\nc,%[1]s%[1]s\n\nd", long), "\n", end)
			checkRefusals(t, map[string]string{text: "line 5 lacks"}, with(Dialect{Format: "table"}))
			checkExamples(
				t,
				[]example{
					{text + ",é", with(Dialect{Format: "table"}), fmt.Sprintf("%s b; c %[1]s%[1]s; d é", long), "-"},
				},
			)
		}
	}
}
