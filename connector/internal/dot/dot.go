// Package dot reads the DOT language of Graphviz. Gonum parses the text, and this package gives
// the statements the meaning that Graphviz gives them.
package dot

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	gonum "gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// Format is DOT.
var Format = format.Format{
	Name:    "dot",
	Takes:   format.Attributes | format.NodeNames,
	HasMark: start.MatchString,
	Endings: []string{".dot", ".gv"},
	Open:    open,
}

const spaceOrComment = `(?:\s|/\*(?s:.*?)\*/|(?://|#)[^\r\n]*[\r\n])*`

// start matches a text up to the brace that opens its graph. The last part rules out
// "graph a {'weight': 1}", which is an edge as NetworkX writes it.
var start = regexp.MustCompile(`(?i)^` + spaceOrComment + `(strict\s+)?(di)?graph` +
	`(\s+[\pL\w.]+|\s*"(?:[^"\\]|\\.)*")?` + spaceOrComment + `\{[^'}]`)

// ownStart matches the start of a file that ghsync has exported.
var ownStart = regexp.MustCompile(`^(di)?graph \{\n  n0 \[label=".*"\];\n`)

// bytesPerCharacter estimates the memory that the syntax tree takes for each byte of the text.
const bytesPerCharacter = 20

func open(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	text, err := readText(req, in)
	if err != nil {
		return nil, err
	}
	operatorLines, err := findOperators(text)
	if err != nil {
		return nil, err
	}
	syntax, err := parse(text)
	if err != nil {
		return nil, err
	}

	g := newGraph(req, syntax, operatorLines)
	if err := g.run(syntax.Stmts, &scope{}); err != nil {
		return nil, err
	}
	g.isOwnExport = ownStart.Match(text)
	return g.finish()
}

func readText(req *format.Request, in *textfile.Reader) ([]byte, error) {
	in.AllowLongLines()
	var text bytes.Buffer
	err := in.Each(func(line textfile.Line) error {
		text.WriteString(line.Text)
		text.WriteByte('\n')
		return req.CheckUnpacked(bytesPerCharacter * uint64(text.Len()))
	})
	return text.Bytes(), err
}

func parse(text []byte) (*ast.Graph, error) {
	var file *ast.File
	err := format.Guard(func() (err error) {
		file, err = gonum.ParseBytes(text)
		return err
	})
	if err != nil {
		return nil, explain(err)
	}
	if len(file.Graphs) > 1 {
		return nil, errors.New("the file holds a second graph: keep one graph in a file")
	}
	return file.Graphs[0], nil
}

// syntaxError matches gonum's message, with the line, the column and what was found there.
var syntaxError = regexp.MustCompile(`(?s)^(\d+):(\d+): error: .*?; got: (?:unknown/invalid token )?(.*)`)

// explain rewords an error of the parser.
func explain(err error) error {
	const advice = "if Graphviz reads the file, rewrite it with dot -Tcanon"
	match := syntaxError.FindStringSubmatch(err.Error())
	switch {
	case match == nil:
		return fmt.Errorf("the file is not valid DOT: %.200s", strings.ToValidUTF8(err.Error(), ""))
	case match[3] == "end-of-file":
		return errors.New("the DOT file ends before its graph does: it may be cut off")
	}
	return fmt.Errorf("line %s cannot be read as DOT at %.40s: %s", match[1], match[3], advice)
}

// landmark matches a brace or an edge operator. It also matches the strings and comments in which
// those signs mean nothing.
var landmark = regexp.MustCompile(
	`(?s)--|->|[{}]|"(?:[^"\\]|\\.)*"|<(?:[^<>]|<[^<>]*>)*>|/\*.*?\*/|(?://|#)[^\n]*`)

// findOperators returns the line of each edge operator, since the syntax tree has no lines.
// It also refuses nesting so deep that the parser would run out of stack.
func findOperators(text []byte) (lines []int, err error) {
	line := 1
	depth := 0
	for {
		span := landmark.FindIndex(text)
		if span == nil {
			return lines, nil
		}
		line += bytes.Count(text[:span[1]], []byte("\n"))
		switch text[span[0]] {
		case '-':
			lines = append(lines, line)
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth > format.MaxDepth {
			return nil, fmt.Errorf("line %d is nested more than %d levels deep", line, format.MaxDepth)
		}
		text = text[span[1]:]
	}
}
