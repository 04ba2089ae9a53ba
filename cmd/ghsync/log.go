package main

import (
	"io"
	"os"
	"strings"
	"time"
	"unicode"

	"github.com/rs/zerolog"
)

func (a *app) logger() zerolog.Logger {
	level := zerolog.InfoLevel
	if a.quiet {
		level = zerolog.ErrorLevel
	}
	fields := zerolog.New(a.logWriter()).Level(level).With().Timestamp()
	if a.jobName != "" {
		fields = fields.Str("job", a.jobName)
	}
	return fields.Logger()
}

func (a *app) logWriter() io.Writer {
	if a.logFormat == "json" {
		return a.stderr
	}
	coloured := isTerminal(a.stderr) && os.Getenv("NO_COLOR") == ""
	return zerolog.ConsoleWriter{Out: a.stderr, TimeFormat: time.TimeOnly, NoColor: !coloured}
}

func (a *app) logError(err error) {
	log := a.logger()
	log.Error().Msg(strings.Map(replaceControl, err.Error()))
}

// replaceControl keeps the input that an error quotes from steering the terminal.
func replaceControl(r rune) rune {
	if r != '\n' && r != '\t' && unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}
