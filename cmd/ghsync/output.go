package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/rs/zerolog"

	"ghsync/internal/caption"
)

func (a *app) logger() zerolog.Logger {
	out := a.stderr
	if a.logFormat != "json" {
		out = zerolog.ConsoleWriter{Out: a.stderr, TimeFormat: time.TimeOnly, NoColor: !isTerminal(a.stderr) || os.Getenv("NO_COLOR") != ""}
	}
	level := zerolog.InfoLevel
	if a.quiet {
		level = zerolog.ErrorLevel
	}
	fields := zerolog.New(out).Level(level).With().Timestamp()
	if a.jobName != "" {
		fields = fields.Str("job", a.jobName)
	}
	return fields.Logger()
}

func (a *app) logError(err error) {
	log := a.logger()
	log.Error().Msg(strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, err.Error()))
}

// answer prints a result: as JSON under --json, and else as describe writes it.
func answer[T any](a *app, result T, describe func(p *printer)) error {
	if a.json {
		return writeJSON(a.stdout, result, a.captions)
	}
	p := printer{captions: a.captions}
	describe(&p)
	_, err := io.Copy(a.stdout, &p.text)
	return err
}

// writeJSON writes an object. Its fields keep the nodes' names, and the captions of
// those that it mentions follow under "captions".
func writeJSON[T any](w io.Writer, result T, captions *caption.Table) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		return err
	}
	if mentioned := captions.Mentioned(text.Bytes()); len(mentioned) > 0 {
		text.Truncate(text.Len() - len("}\n"))
		text.WriteString(`,"captions":`)
		if err := encoder.Encode(mentioned); err != nil {
			return err
		}
		text.Truncate(text.Len() - len("\n"))
		text.WriteString("}\n")
	}
	_, err := text.WriteTo(w)
	return err
}

// summarise is answer for a report of work done, which --quiet leaves out.
func summarise[T any](a *app, result T, describe func(p *printer)) error {
	if a.quiet && !a.json {
		return nil
	}
	return answer(a, result, describe)
}

// printer gathers text for a person.
type printer struct {
	text     bytes.Buffer
	captions *caption.Table
}

// name returns what people call the node of a name.
func (p *printer) name(name string) string { return plain(p.captions.Show(name)) }

func (p *printer) line(format string, args ...any) { fmt.Fprintf(&p.text, format+"\n", args...) }

// list prints the first of n items, indented, and says how many it left out.
func (p *printer) list(n int, item func(i int) string) {
	const shown = 40
	for i := range min(n, shown) {
		p.line("  %s", item(i))
	}
	if n > shown {
		p.line("  and %d more, which --json lists", n-shown)
	}
}

// plain quotes a name that a terminal would not show as it is.
func plain(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(name)
	}
	return name
}

// count returns a number with its noun, as in "1 node" and "1,200 nodes".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// abridge joins the first few names.
func abridge(names []string, show func(string) string) string {
	const shown = 8
	var items []string
	for _, name := range names[:min(len(names), shown)] {
		items = append(items, show(name))
	}
	if len(names) > shown {
		items = append(items, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(items, ", ")
}

// inline describes a set of nodes in one line.
func (p *printer) inline(names []string) string {
	return count(len(names), "node") + ": " + abridge(names, p.name)
}

// perComponent says why an answer comes in pieces, and prints the largest.
func perComponent[T any](p *printer, why string, answers []T, size func(T) int, describe func(T)) {
	const shown = 5
	p.line("%s\nIt has %s of two or more nodes; --largest-component or --core narrows it.", why, count(len(answers), "component"))
	for _, each := range answers[:min(len(answers), shown)] {
		p.line("\nA component of %s:", count(size(each), "node"))
		describe(each)
	}
	if len(answers) > shown {
		p.line("\n--json lists the other %d.", len(answers)-shown)
	}
}
