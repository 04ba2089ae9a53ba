// Package company makes up a company's mail, for the demo and the documentation.
package company

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

type team struct {
	name string
	size int
}

func (t team) member(i int) string { return fmt.Sprintf("%s-%02d", t.name, i+1) }

// Mail returns ten weeks of mail as CSV, the same every time. Six departments
// write mostly among themselves. A branch office hangs on them by five mails, and
// a pair of auditors by two.
func Mail() string {
	const weeks = 10
	departments := []team{{"sales", 24}, {"support", 18}, {"research", 30}, {"finance", 12}, {"legal", 8}, {"factory", 28}}
	branch, auditors := team{"branch", 9}, team{"auditor", 2}
	rng := rand.New(rand.NewPCG(1, 1))
	start := time.Date(2025, time.January, 6, 0, 0, 0, 0, time.UTC)

	var csv strings.Builder
	csv.WriteString("source,target,time\n")
	send := func(from, to string, week int) {
		if from != to {
			at := start.AddDate(0, 0, 7*week+rng.IntN(5)).Add(8*time.Hour + time.Duration(rng.IntN(600))*time.Minute)
			fmt.Fprintf(&csv, "%s,%s,%s\n", from, to, at.Format(time.RFC3339))
		}
	}
	// People early in a team's list are the busier ones.
	pick := func(t team) string { return t.member(min(rng.IntN(t.size), rng.IntN(t.size+t.size/2))) }
	for week := range weeks {
		for _, t := range append(departments, branch, auditors) {
			for range 5 * t.size {
				send(pick(t), pick(t), week)
			}
		}
		for _, t := range departments {
			for range t.size / 7 {
				send(pick(t), pick(departments[rng.IntN(len(departments))]), week)
			}
		}
		if week%2 == 0 {
			send(branch.member(week%4/2), departments[0].member(0), week)
		}
		if week%5 == 1 {
			send(auditors.member(0), departments[3].member(0), week)
		}
	}
	return csv.String()
}
