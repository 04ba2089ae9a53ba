package edgefile

import (
	"fmt"
	"regexp"
	"strings"
)

// networkXFormat is what write_edgelist writes by default: two names, and the edge's
// attributes as Python prints a dict.
var networkXFormat = format{
	name: "networkx", takes: takesAttributes | takesStart, open: openNetworkX,
	shaped: func(s sample) bool {
		body := s.body("#")
		if len(body) == 0 {
			return false
		}
		_, _, _, is := splitNetworkX(body[0].text)
		return is || strings.Contains(body[0].text, " {'") && strings.HasSuffix(body[0].text, "}")
	},
}

var (
	dictStart = regexp.MustCompile(`[ \t,;|] *\{(\}$|['"])`)
	// twoTuples are the names of a grid's nodes.
	twoTuples = regexp.MustCompile(`^(\(.*?\))[ \t,;|](\(.*\))$`)
	// wrapped is a number as NumPy or the decimal module prints it.
	wrapped = regexp.MustCompile(`^(?:(?:np|numpy)\.\w+|Decimal|Timestamp)\('?([^'()]*)'?\)$`)
)

func splitNetworkX(content string) (from, to, dict string, ok bool) {
	content = strings.TrimSpace(content)
	at := dictStart.FindStringIndex(content)
	if at == nil || !strings.HasSuffix(content, "}") {
		return "", "", "", false
	}
	ends, dict := content[:at[0]], strings.TrimSpace(content[at[0]+1:])
	if content[at[0]] == ' ' {
		ends = strings.TrimSpace(ends)
	}
	names := strings.Split(ends, content[at[0]:at[0]+1])
	if len(names) != 2 {
		if names = twoTuples.FindStringSubmatch(ends); names == nil {
			return "", "", "", false
		}
		names = names[1:]
	}
	return strings.TrimSpace(names[0]), strings.TrimSpace(names[1]), dict[1 : len(dict)-1], true
}

func openNetworkX(f *File, in *text) error {
	d := newDocument(f)
	err := in.each(func(l line) error {
		from, to, dict, ok := splitNetworkX(l.text)
		switch {
		case l.number < f.opts.StartLine || !ok && isBlank(l, f.opts.commentMarks()):
			return nil
		case !ok:
			return fmt.Errorf("line %d is not two names and a dict, as NetworkX writes an edge: %.60q; if names hold spaces, write the file with delimiter='\\t'", l.number, l.text)
		}
		if err := d.addEdge(l.number, from, to); err != nil {
			return err
		}
		for dict = strings.TrimSpace(dict); dict != ""; dict = strings.TrimSpace(dict) {
			var key, value string
			key, dict = cutLiteral(dict, ':')
			if value, dict = cutLiteral(dict, ','); value == "" {
				return fmt.Errorf("line %d: the key %.40q of the dict has no value", l.number, key)
			}
			if strings.HasSuffix(value, ")") {
				value = wrapped.ReplaceAllString(value, "$1")
			}
			d.set(unquote(key), unquote(value))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return d.finish()
}

// cutLiteral cuts Python's text at the first separator outside of strings and brackets.
func cutLiteral(text string, separator byte) (literal, rest string) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '\'', '"':
			end := closing(text[i+1:], c)
			if end < 0 {
				return strings.TrimSpace(text), ""
			}
			i += 1 + end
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
