package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"ghsync/internal/atomicfile"
	"ghsync/internal/caption"
)

// answer prints a result. Under --json it prints the result itself, and otherwise what describe writes.
func answer[T any](a *app, result T, describe func(p *printer)) error {
	if a.json {
		return writeJSON(a.stdout, result, a.captions)
	}
	p := printer{captions: a.captions}
	describe(&p)
	_, err := io.Copy(a.stdout, &p.text)
	return err
}

// summarise prints an account of work that was done. It is like answer, but --quiet leaves the text out.
func summarise[T any](a *app, result T, describe func(p *printer)) error {
	if a.quiet && !a.json {
		return nil
	}
	return answer(a, result, describe)
}

// writeJSON writes a result as one object. Its fields keep the nodes' names. A last field,
// "captions", has the captions of the nodes that the result mentions.
func writeJSON[T any](w io.Writer, result T, captions *caption.Table) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		return err
	}

	mentioned := captions.Mentioned(text.Bytes())
	if len(mentioned) > 0 {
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

// writeTo fills a file, or standard output if path is empty or -.
func (a *app) writeTo(path string, fill func(io.Writer) error) error {
	if path != "" && path != "-" {
		return atomicfile.Write(path, fill)
	}
	out := bufio.NewWriter(a.stdout)
	err := fill(out)
	return errors.Join(err, out.Flush())
}
