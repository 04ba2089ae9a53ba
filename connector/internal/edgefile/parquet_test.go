package edgefile

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"ghsync/internal/testgraphs"
)

func parquetOf[T any](tb testing.TB, rows []T, options ...parquet.WriterOption) string {
	var file bytes.Buffer
	must(tb, parquet.Write(&file, rows, options...))
	return file.String()
}

type cable struct {
	From   *string `parquet:"from,dict"`
	To     string  `parquet:"to"`
	Weight float64 `parquet:"weight"`
}

// manyCables returns rows for several batches, and the same rows as CSV.
func manyCables(count int) (rows []cable, csv string) {
	rng := testgraphs.Rand(1)
	lines := []string{"from,to,weight"}
	for range count {
		from := fmt.Sprint("site ", rng.IntN(50))
		row := cable{From: &from, To: fmt.Sprint("site ", rng.IntN(50)), Weight: float64(rng.IntN(50_000)+1) / 10_000}
		rows = append(rows, row)
		lines = append(lines, fmt.Sprintf("%s,%s,%v", from, row.To, row.Weight))
	}
	return rows, strings.Join(lines, "\n")
}

func TestParquetReadsLikeCSV(t *testing.T) {
	rows, csv := manyCables(3000)
	want, _, err := edges(csv, Options{})
	must(t, err)

	codecs := []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli}
	for i, codec := range codecs {
		file := parquetOf(t, rows, parquet.Compression(codec),
			parquet.DataPageVersion(1+i%2), parquet.MaxRowsPerRowGroup(1300), parquet.PageBufferSize(2000))
		checkExamples(t, []example{{file, Options{}, want, "-"}, {gzipped(file), Options{}, want, "-"}})
	}
}

func TestTypesOfParquet(t *testing.T) {
	type numbers struct {
		Source uint64    `parquet:"source"`
		Target float64   `parquet:"target"`
		Weight int64     `parquet:"weight,decimal(3:10)"`
		Time   time.Time `parquet:"time,timestamp(millisecond)"`
	}
	type others struct {
		Source [16]byte `parquet:"source,uuid"`
		Target []byte   `parquet:"target"`
		Weight *float32 `parquet:"weight"`
		Time   int32    `parquet:"time,date"`
	}
	type texts struct{ From, To, Weight, Time string }
	noon := time.Date(2024, time.March, 4, 12, 0, 0, 0, time.UTC)
	tenth := float32(0.1)
	typed := parquetOf(t, []numbers{{math.MaxUint64, 7, 1234, noon}})
	const typedRow = "18446744073709551615 7 1.234 2024-03-04T12:00:00Z"
	const zeroUUID = "00000000-0000-0000-0000-000000000000"

	checkExamples(t, []example{
		{typed, Options{}, typedRow, "-"},
		{typed, with(Dialect{Decimal: "comma"}), typedRow, "-"},
		{
			parquetOf(t, []others{{Target: []byte{0xff}, Weight: &tenth, Time: 1}, {Target: []byte("b")}}), Options{},
			zeroUUID + " 0xff 0.1 1970-01-02; " + zeroUUID + " b 1970-01-01", "-",
		},
		{parquetOf(t, []texts{{"a", "b", "2,5", "27/08/2017"}}), Options{}, "a b 2.5 2017-08-27", "-"},
		{
			parquetOf(t, []struct{ From, To string }{{"A@x.org", "b@x.org, c@x.org"}}), Options{},
			"a@x.org b@x.org; a@x.org c@x.org", "mail",
		},
	})
}

func TestIntegersOfParquet(t *testing.T) {
	type link struct {
		From   int64  `parquet:"from,dict"`
		To     int64  `parquet:"to,delta"`
		Weight *int64 `parquet:"weight"`
	}
	three := int64(3)
	file := parquetOf(t, []link{{7, -1, &three}, {8, 7, &three}, {7, 9, nil}}, parquet.MaxRowsPerRowGroup(2))
	checkExamples(t, []example{{file, Options{}, "7 -1 3; 8 7 3; 7 9", "-"}})
}

func TestParquetWithoutAnEnd(t *testing.T) {
	a := "a"
	file := parquetOf(t, []cable{{&a, "b", 1}, {nil, "c", 2}})
	checkRefusals(t, map[string]string{file: "row 2 lacks"}, Options{})
	checkExamples(t, []example{{file, with(Dialect{SkipMissing: true}), "a b 1", "skipped 1 row"}})
}

func TestNodesFromParquetAndDOT(t *testing.T) {
	type site struct {
		Tags []string `parquet:"tags,list"`
		MW   float64  `parquet:"mw"`
		ID   int32    `parquet:"id"`
	}
	checkLoads(t, parquetOf(t, []site{{[]string{"x", "y"}, 2.5, -1}, {nil, math.NaN(), 2}}), Dialect{}, "-1=2.5", "2=")
	indexFromFive := parquet.KeyValueMetadata("pandas",
		`{"index_columns": [{"kind": "range", "name": "id", "start": 5, "stop": 7, "step": 1}]}`)
	checkLoads(t, parquetOf(t, []struct{ MW int64 }{{3}, {4}}, indexFromFive), Dialect{}, "5=3", "6=4")
	checkLoads(t, "graph { a; node [mw=1]; a -- b; c [mw=3] }", Dialect{}, "a=", "b=1", "c=3")
}

func TestParquetThatCannotBeRead(t *testing.T) {
	type message struct {
		From string
		To   []string
	}
	rows, _ := manyCables(3000)
	whole := parquetOf(t, rows, parquet.Compression(&parquet.Zstd))
	checkRefusals(t, map[string]string{
		whole[:len(whole)-1]:                                         "cut off",
		whole[:100] + whole[200:]:                                    "damaged",
		parquetOf(t, []message{{"a", []string{"b"}}}):                `"To" holds lists`,
		parquetOf(t, []cable{}):                                      "no rows",
		parquetOf(t, rows[:1], parquet.Compression(&parquet.Lz4Raw)): "snappy or zstd",
	}, Options{})
	refusals := map[string]string{whole: "--max-memory", gzipped(whole): "--max-memory"}
	checkRefusals(t, refusals, Options{MaxMemory: 20_000})
	checkRefusals(t, map[string]string{"a,b\n": "does not start as parquet"}, with(Dialect{Format: "parquet"}))
}

func smallParquets(tb testing.TB) []string {
	rows, _ := manyCables(20)
	return []string{parquetOf(tb, rows), parquetOf(tb, rows, parquet.Compression(&parquet.Snappy))}
}

func TestDamagedParquetNeverPanics(t *testing.T) {
	files := smallParquets(t)
	for seed := range testgraphs.Seeds(2000) {
		rng := testgraphs.Rand(seed)
		file := []byte(files[rng.IntN(len(files))])
		for range 1 + rng.IntN(3) {
			file[rng.IntN(len(file))] = byte(rng.IntN(256))
		}
		readsOrRefuses(t, string(file), "", 0)
	}
}

func FuzzParquet(f *testing.F) { fuzzFormat(f, "", smallParquets(f)) }
