package main

import (
	"fmt"
	"strings"
)

// header starts a Markdown table.
func header(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// figure writes a measurement with about three digits.
func figure(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

// percent writes what share of the whole a part is, without the sign.
func percent(part, whole int) string { return figure(100 * float64(part) / float64(whole)) }
