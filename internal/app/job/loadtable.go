package job

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"math"
	"runtime"
	"strconv"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/base/fault"
	"ghsync/internal/input/edgefile"
	"ghsync/internal/input/timestamp"
	"ghsync/solver/graph"
)

// LoadOptions say which file to load, and under which names.
type LoadOptions struct {
	Input string
	// Selection has one label and one type, and names all three properties.
	cypher.Selection
	connector.Dialect
	TimeZone string
	// Append allows adding to relationships of the type that exist.
	Append bool
}

// table is a whole file, with weights and times as the values they are stored as.
type table struct {
	names            struct{ List []string }
	sources, targets []int32
	weights, times   []any
}

func (e Env) loadTable(ctx context.Context, opts LoadOptions) (*table, error) {
	t := new(table)
	return t, e.withInput(opts.Input, func(r io.Reader, folder fs.FS) (err error) {
		var file *edgefile.File
		reading := edgefile.Options{
			Dialect: edgefile.Dialect(opts.Dialect), Name: opts.Input, Weight: opts.Weight, Time: opts.Time, Lenient: true,
			Workers: runtime.GOMAXPROCS(0),
		}
		if folder != nil {
			file, err = edgefile.OpenFolder(ctx, folder, reading)
		} else {
			file, err = edgefile.Open(ctx, r, reading)
		}
		if err != nil {
			return err
		}
		return e.readTable(t, file, opts)
	})
}

func (e Env) readTable(t *table, file *edgefile.File, opts LoadOptions) error {
	clock, err := timestamp.NewReader(opts.TimeZone, "")
	if err != nil {
		return err
	}
	err = file.Each(func(row *edgefile.Row) (err error) {
		if row.Target == "" {
			return nil
		}
		t.sources, t.targets = append(t.sources, row.U), append(t.targets, row.V)
		if file.Weighted {
			if _, err := graph.ParseDecimal(row.Weight); err != nil && row.Weight != "" {
				return fmt.Errorf("the weight %.40q %w: correct it, or load no weights with --columns weight=-", row.Weight, err)
			}
			t.weights = append(t.weights, numberOrNil(row.Weight))
		}
		if file.Timed {
			value := numberOrNil(row.Time)
			if value == nil && row.Time != "" {
				if value, err = clock.ISO(row.Time); err != nil {
					return fmt.Errorf("the time %.40q %w; to load no times, give --columns time=-", row.Time, err)
				}
			}
			t.times = append(t.times, value)
		}
		return nil
	})
	t.names.List = file.Names
	e.tell(file.Choices)
	e.passOn(append(file.Notes, edgefile.Lookalikes(file.Names)...))
	if file.Mirrored && !file.Timed {
		e.Log.Warn().Msg("every edge is listed in both directions, and the two add up in a sync unless --reciprocal is max")
	}
	if err == nil && len(t.sources) == 0 {
		return fault.Inputf("the file has no edges")
	}
	return err
}

func numberOrNil(text string) any {
	if x, err := strconv.ParseInt(text, 10, 64); err == nil {
		return x
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return x
	}
	return nil
}
