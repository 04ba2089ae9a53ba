package main

import (
	"context"
	"fmt"
	"path/filepath"
)

func init() { suites["whole"] = (*bench).whole }

// whole times the whole process, from a file to an output folder, with one worker and with two in turn.
func (b *bench) whole(ctx context.Context) error {
	header("Graph", "One worker", "Two workers", "Gain")
	return b.each([]string{"road-NY", "soc-Slashdot0902", "grid-uniform"}, func(name string) (err error) {
		path := b.dataFile(name)
		if name == "grid-uniform" {
			path, err = b.generate(ctx, name, 1_000_000)
		}
		var times [2][]float64
		for run, spent := 0, 0.0; run < b.runs && spent < 20 && err == nil; run++ {
			for i := 0; i < len(times) && err == nil; i++ {
				var seconds float64
				_, seconds, err = b.timeSync(ctx, "--input", path, "--workers", fmt.Sprint(i+1), "--output", filepath.Join(b.dir, fmt.Sprint(name, run, i)))
				times[i], spent = append(times[i], seconds), spent+seconds
			}
		}
		if err == nil {
			row(name, figure(middle(times[0])), figure(middle(times[1])), figure(middle(times[0])/middle(times[1])))
		}
		return err
	})
}
