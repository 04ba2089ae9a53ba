package edgefile

import (
	"fmt"
	"strings"
	"testing"
)

// post returns a message as Pipermail keeps it, with further lines of its header.
func post(author string, day int, fields ...string) string {
	return fmt.Sprintf("From %s at x.org  Mon Jan  %d 10:00:00 2024\n", author, day) +
		fmt.Sprintf("From: %s at x.org (Some Name)\nMessage-ID: <%d@x.org>\n", author, day) +
		strings.Join(append(fields, "\nbody\n\n"), "\n")
}

func TestRepliesLinkTheAuthorsOfAnArchive(t *testing.T) {
	const (
		toFirst = "In-Reply-To: <1@x.org>"
		onList  = "To: all@x.org\nList-Id: <all.x.org>"
	)
	first := post("ann", 1)
	answer := post("bob", 2, toFirst)
	withHeaders := post("ann", 1, onList) + post("bob", 2, onList, toFirst)
	untimed := with(Dialect{Columns: "time=-"})

	checkExamples(t, []example{
		{first + answer, Options{}, "bob@x.org ann@x.org 2024-01-02T10:00:00Z", "archive of a mailing list"},
		{answer + first + answer, untimed, "bob@x.org ann@x.org", "same Message-ID"},
		{
			first + answer + post("cy", 3, "References: <1@x.org>\n <2@x.org>"),
			untimed, "bob@x.org ann@x.org; cy@x.org bob@x.org", "",
		},
		{
			first + answer + post("cy", 3, "In-Reply-To: <lost@x.org>", "References: <1@x.org> <lost@x.org>"),
			untimed, "bob@x.org ann@x.org", "skipped 1 message in reply to one that the archive lacks",
		},
		{
			strings.ReplaceAll(first, "From: ann at x.org", "From: A@n @end|ng |rom x@org") + answer,
			untimed, "bob@x.org a@n @end|ng |rom x@org", "",
		},
		// Among ordinary mail, a reply without a recipient is a draft.
		{post("ann", 1, "To: cy@x.org") + answer, untimed, "ann@x.org cy@x.org", "without a recipient"},
		{withHeaders, untimed, "ann@x.org all@x.org; bob@x.org all@x.org", "--mail replies"},
		{withHeaders, with(Dialect{Columns: "time=-", Mail: "replies"}), "bob@x.org ann@x.org", ""},
	})
	checkRefusals(t, map[string]string{"from,to\na,b\n": "--mail replies"}, with(Dialect{Mail: "replies"}))
}
