package job

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/edgefile"
	"ghsync/internal/fault"
	"ghsync/internal/timestamp"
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
	names            edgefile.Names
	sources, targets []int32
	weights, times   []any
}

func (e Env) loadTable(ctx context.Context, opts LoadOptions) (*table, error) {
	t := new(table)
	return t, e.withInput(opts.Input, func(r io.Reader) error { return e.readTable(ctx, t, r, opts) })
}

func (e Env) readTable(ctx context.Context, t *table, r io.Reader, opts LoadOptions) error {
	clock, err := timestamp.NewReader(opts.TimeZone, "")
	if err != nil {
		return err
	}
	file, err := edgefile.Open(r, edgefile.Options{
		Dialect: edgefile.Dialect(opts.Dialect), Name: opts.Input, Weight: opts.Weight, Time: opts.Time, Lenient: true,
	})
	if err != nil {
		return err
	}
	err = file.Each(ctx, func(row edgefile.Row) (err error) {
		source := t.names.Number(row.Source)
		if err := t.names.Check(); err != nil || row.Target == "" {
			return err
		}
		t.sources, t.targets = append(t.sources, source), append(t.targets, t.names.Number(row.Target))
		if file.Weighted {
			if _, err := graph.ParseDecimal(row.Weight); err != nil && row.Weight != "" {
				return fmt.Errorf("the weight %.40q %w: correct it, or skip its column with a - in --columns", row.Weight, err)
			}
			t.weights = append(t.weights, numberOrNil(row.Weight))
		}
		if file.Timed {
			value := numberOrNil(row.Time)
			if value == nil && row.Time != "" {
				if value, err = clock.ISO(row.Time); err != nil {
					return fmt.Errorf("the time %.40q %w", row.Time, err)
				}
			}
			t.times = append(t.times, value)
		}
		return nil
	})
	if e.passOn(append(file.Notes, t.names.Lookalikes()...)); err == nil && len(t.sources) == 0 {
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
