package format

import (
	"fmt"
	"strings"
	"unicode"
)

// Report collects what the user is told about a file that could be read.
type Report struct {
	// Notes warn of what was doubtful or left out.
	Notes []string
	// Choices tell how the file was understood.
	Choices []string
}

// Note adds a note.
func (r *Report) Note(note string) {
	r.Notes = append(r.Notes, note)
}

// Notef adds a note, formatted as by fmt.Sprintf.
func (r *Report) Notef(note string, args ...any) {
	r.Note(fmt.Sprintf(note, args...))
}

// Choicef adds a choice, formatted as by fmt.Sprintf.
func (r *Report) Choicef(choice string, args ...any) {
	r.Choices = append(r.Choices, fmt.Sprintf(choice, args...))
}

// ShellWord returns the value of a flag as advice should show it: in quotes, if a shell
// would not pass it as it is. A value that cannot be typed becomes the placeholder NAME.
func ShellWord(value string) string {
	const safe = "abcdefghijklmnopqrstuvwxyz0123456789_-.,=:"
	if strings.Trim(strings.ToLower(value), safe) == "" {
		return value
	}
	if strings.ContainsFunc(value, unicode.IsControl) {
		return "NAME"
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
