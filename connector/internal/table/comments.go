package table

import (
	"strings"

	"ghsync/connector/internal/delimited"
)

// commentMarks holds the characters that start a comment.
type commentMarks struct {
	marks  string
	isMark [256]bool
}

func newCommentMarks(marks string) commentMarks {
	c := commentMarks{marks: marks}
	for i := range len(marks) {
		c.isMark[marks[i]] = true
	}
	return c
}

// cut returns what follows the marks, if a line is a comment.
func (c *commentMarks) cut(line string) (rest string, isComment bool) {
	if line != "" && !delimited.IsInk(line[0]) {
		line = strings.TrimSpace(line)
	}
	if line == "" || !c.isMark[line[0]] {
		return "", false
	}
	return strings.TrimLeft(strings.TrimSpace(line), c.marks), true
}
