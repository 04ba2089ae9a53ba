package textgraph

import (
	"fmt"
	"regexp"
	"strings"

	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/textfile"
)

// NetworkX is what write_edgelist writes by default: two names, and the edge's attributes
// as Python prints a dict.
var NetworkX = format.Format{
	Name:     "networkx",
	Takes:    format.Attributes | format.StartLine,
	HasShape: looksLikeNetworkX,
	Open:     openNetworkX,
}

func looksLikeNetworkX(sample textfile.Sample) bool {
	body := sample.Body("#")
	if len(body) == 0 {
		return false
	}
	first := body[0].Text
	_, isEdge := splitNetworkX(first)
	endsInDict := strings.Contains(first, " {'") && strings.HasSuffix(first, "}")
	return isEdge || endsInDict
}

var (
	// dictStart matches the delimiter before a dict, and the start of the dict.
	dictStart = regexp.MustCompile(`[ \t,;|] *\{(\}$|['"])`)
	// twoTuples matches the names of two nodes of a grid, as in "(0, 1) (0, 2)".
	twoTuples = regexp.MustCompile(`^(\(.*?\))[ \t,;|](\(.*\))$`)
	// wrappedValue matches a value as NumPy, pandas or the decimal module prints it.
	wrappedValue = regexp.MustCompile(`^(?:(?:np|numpy)\.\w+|Decimal|Timestamp)\('?([^'()]*)'?\)$`)
)

// networkXEdge is the parts of a line.
type networkXEdge struct {
	source, target string
	dict           string // without its braces
}

func splitNetworkX(text string) (edge networkXEdge, ok bool) {
	text = strings.TrimSpace(text)
	match := dictStart.FindStringIndex(text)
	if match == nil || !strings.HasSuffix(text, "}") {
		return edge, false
	}
	at := match[0]
	ends := text[:at]
	delimiter := text[at : at+1]
	dict := strings.TrimSpace(text[at+1:])
	if delimiter == " " {
		ends = strings.TrimSpace(ends)
	}

	names := strings.Split(ends, delimiter)
	if len(names) != 2 {
		tuples := twoTuples.FindStringSubmatch(ends)
		if tuples == nil {
			return edge, false
		}
		names = tuples[1:]
	}
	return networkXEdge{
		source: strings.TrimSpace(names[0]),
		target: strings.TrimSpace(names[1]),
		dict:   dict[1 : len(dict)-1],
	}, true
}

func openNetworkX(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	doc := document.New(req)
	err := in.Each(func(line textfile.Line) error {
		edge, isEdge := splitNetworkX(line.Text)
		if line.Number < req.StartLine || !isEdge && line.IsBlank(req.CommentMarks()) {
			return nil
		}
		if !isEdge {
			return fmt.Errorf("line %d is not two names and a dict, as NetworkX writes an edge: %.60q; "+
				`if names hold spaces, write the file with delimiter='\t'`, line.Number, line.Text)
		}
		if err := doc.AddEdge(line.Number, edge.source, edge.target); err != nil {
			return err
		}
		return setDict(doc, line.Number, edge.dict)
	})
	if err != nil {
		return nil, err
	}
	return doc.Finish()
}

// setDict gives the latest edge the attributes in a dict.
func setDict(doc *document.Document, line int, dict string) error {
	for strings.TrimSpace(dict) != "" {
		key, afterKey := cutLiteral(dict, ':')
		value, afterValue := cutLiteral(afterKey, ',')
		if value == "" {
			return fmt.Errorf("line %d: the key %.40q of the dict has no value", line, key)
		}
		if strings.HasSuffix(value, ")") {
			value = wrappedValue.ReplaceAllString(value, "$1")
		}
		doc.Set(literal.Unquote(key), literal.Unquote(value))
		dict = afterValue
	}
	return nil
}

// cutLiteral cuts Python's text at the first separator outside of strings and brackets.
func cutLiteral(text string, separator byte) (before, after string) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\'', '"':
			length := literal.IndexUnescaped(text[i+1:], text[i])
			if length < 0 {
				return strings.TrimSpace(text), ""
			}
			i += length + 1
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case separator:
			if depth == 0 {
				return strings.TrimSpace(text[:i]), text[i+1:]
			}
		}
	}
	return strings.TrimSpace(text), ""
}
