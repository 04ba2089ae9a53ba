package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

func init() {
	suites["parquet"] = (*bench).parquet
}

// tableRow is a row that can be written both as Parquet and as CSV.
type tableRow interface {
	csvHeader() string
	csvLine() string
}

type numbersRow struct {
	Source int64 `parquet:"source"`
	Target int64 `parquet:"target"`
}

func (numbersRow) csvHeader() string { return "source,target" }
func (r numbersRow) csvLine() string { return fmt.Sprintf("%d,%d", r.Source, r.Target) }

type namesRow struct {
	Source string  `parquet:"source,plain"`
	Target string  `parquet:"target,plain"`
	Weight float64 `parquet:"weight,dict"`
}

func (namesRow) csvHeader() string { return "source,target,weight" }
func (r namesRow) csvLine() string { return fmt.Sprintf("%s,%s,%v", r.Source, r.Target, r.Weight) }

// parquet times the reading of a million edges from Parquet, in turns with the same edges as CSV.
func (b *bench) parquet(ctx context.Context) error {
	const nodes = 200_000
	generated, err := b.generate(ctx, "power-law", nodes)
	if err != nil {
		return err
	}
	g, err := readGraph(ctx, generated)
	if err != nil {
		return err
	}

	edges := g.AllWindows()[0].Edges
	rng := rand.New(rand.NewPCG(1, 1))
	number := rng.Perm(g.Sum.NumNodes())
	var numbers []numbersRow
	var names []namesRow
	for _, at := range rng.Perm(len(edges)) {
		u := number[edges[at].U]
		v := number[edges[at].V]
		numbers = append(numbers, numbersRow{Source: int64(u), Target: int64(v)})
		names = append(names, namesRow{
			Source: "Person " + strconv.Itoa(u),
			Target: "Person " + strconv.Itoa(v),
			Weight: float64(1+rng.IntN(1000)) / 100,
		})
	}

	header("Table", "Parquet, seconds", "CSV", "CSV / Parquet")
	return b.each([]string{"numbers", "names"}, func(name string) error {
		if name == "numbers" {
			return raceCSV(ctx, b, name, numbers)
		}
		return raceCSV(ctx, b, name, names)
	})
}

func raceCSV[Row tableRow](ctx context.Context, b *bench, name string, rows []Row) error {
	parquetPath := b.scratchFile(name + ".parquet")
	if err := parquet.WriteFile(parquetPath, rows, parquet.Compression(&parquet.Snappy)); err != nil {
		return err
	}
	csvPath := b.scratchFile(name + ".csv")
	var text bytes.Buffer
	fmt.Fprintln(&text, rows[0].csvHeader())
	for _, r := range rows {
		fmt.Fprintln(&text, r.csvLine())
	}
	if err := os.WriteFile(csvPath, text.Bytes(), 0o600); err != nil {
		return err
	}

	var times raceTimes
	for range b.runs {
		fromParquet, err := readTwice(ctx, parquetPath)
		if err != nil {
			return err
		}
		fromCSV, err := readTwice(ctx, csvPath)
		if err != nil {
			return err
		}
		times.ours.add(fromParquet)
		times.theirs.add(fromCSV)
	}
	row(append([]string{name}, times.cells()...)...)
	return nil
}
