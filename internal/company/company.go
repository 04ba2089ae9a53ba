// Package company makes up a company's mail, for the demo and the documentation.
package company

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

type team struct {
	name string
	size int
}

func (t team) member(i int) string { return fmt.Sprintf("%s-%02d", t.name, i+1) }

var (
	sales    = team{"sales", 24}
	finance  = team{"finance", 12}
	branch   = team{"branch", 9}
	auditors = team{"auditor", 2}

	departments = []team{sales, {"support", 18}, {"research", 30}, finance, {"legal", 8}, {"factory", 28}}
	allTeams    = slices.Concat(departments, []team{branch, auditors})

	firstMonday = time.Date(2025, time.January, 6, 0, 0, 0, 0, time.UTC)
)

// Mail returns ten weeks of mail as CSV, the same every time. Six departments write mostly among
// themselves. Five mails link a branch office to them, and two mails link a pair of auditors.
func Mail() string {
	const weeks = 10
	log := mailLog{rng: rand.New(rand.NewPCG(1, 1))}
	log.csv.WriteString("source,target,time\n")
	for week := range weeks {
		log.addWeek(week)
	}
	return log.csv.String()
}

// mailLog collects the rows of the CSV.
type mailLog struct {
	rng *rand.Rand
	csv strings.Builder
}

func (l *mailLog) addWeek(week int) {
	const mailsPerMember = 5
	for _, t := range allTeams {
		for range mailsPerMember * t.size {
			l.send(l.pick(t), l.pick(t), week)
		}
	}

	const membersPerOutsideMail = 7
	for _, t := range departments {
		for range t.size / membersPerOutsideMail {
			sender := l.pick(t)
			other := departments[l.rng.IntN(len(departments))]
			l.send(sender, l.pick(other), week)
		}
	}

	if week%2 == 0 { // Two members of the branch take turns.
		l.send(branch.member(week/2%2), sales.member(0), week)
	}
	if week%5 == 1 {
		l.send(auditors.member(0), finance.member(0), week)
	}
}

// pick returns a member of a team. Those early in the team's list are the busier ones.
func (l *mailLog) pick(t team) string {
	first := l.rng.IntN(t.size)
	second := l.rng.IntN(t.size + t.size/2)
	return t.member(min(first, second))
}

// send adds a mail at some time from Monday to Friday, between 8:00 and 18:00.
func (l *mailLog) send(from, to string, week int) {
	if from == to {
		return
	}
	day := firstMonday.AddDate(0, 0, 7*week+l.rng.IntN(5))
	timeOfDay := 8*time.Hour + time.Duration(l.rng.IntN(10*60))*time.Minute
	fmt.Fprintf(&l.csv, "%s,%s,%s\n", from, to, day.Add(timeOfDay).Format(time.RFC3339))
}
