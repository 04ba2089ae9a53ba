package edgefile

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"strings"
)

// gmlFormat is the Graph Modelling Language: keys with values, of which some are lists in brackets.
var gmlFormat = format{
	name: "gml", endings: []string{".gml"}, takes: takesAttributes | takesLabels, open: openGML,
	marked: regexp.MustCompile(`^(#.*\s+|[A-Za-z]\w*\s*"[^"]*"\s*|[A-Za-z]\w*\s+[\d.]+\s+)*graph\s*\[`).MatchString,
}

type gml struct {
	*document
	in   *text
	rest string // of the current line
	at   int    // its number
}

// gmlPair is a key and its value. That of a list is "[", and its pairs follow.
type gmlPair struct {
	key, value string
	isList     bool
	line       int
}

func openGML(f *File, in *text) error {
	in.longest = longestList // the whole graph may be one line
	g := &gml{document: newDocument(f), in: in}
	g.declares, g.byLabel, f.Undirected = true, true, true
	graphs := 0
	err := g.pairs(0, func(p gmlPair) (read bool, err error) {
		if !p.isList || p.key != "graph" {
			return false, nil
		}
		if graphs++; graphs > 1 {
			return false, fmt.Errorf("line %d starts a second graph: keep one in each file", p.line)
		}
		return true, g.pairs(1, g.member)
	})
	if err == nil && graphs == 0 {
		err = errors.New("the file is not GML with a graph in it")
	}
	if err != nil {
		return err
	}
	return g.finish()
}

// token returns a word, a bracket, or a string with its opening quote, and io.EOF at the end.
func (g *gml) token() (string, error) {
	for g.rest = strings.TrimSpace(g.rest); g.rest == "" || g.rest[0] == '#'; g.rest = strings.TrimSpace(g.rest) {
		l, err := g.in.next()
		if err != nil {
			return "", err
		}
		g.rest, g.at = l.text, l.number
	}
	if g.rest[0] == '"' {
		return g.quoted()
	}
	end := strings.IndexAny(g.rest, " \t[]\"")
	if end < 0 {
		end = len(g.rest)
	}
	token := g.rest[:max(1, end)]
	g.rest = g.rest[len(token):]
	return token, nil
}

// quoted reads a string, which may go on over several lines.
func (g *gml) quoted() (string, error) {
	parts, size, start := []string{}, 0, g.at
	for g.rest = g.rest[1:]; size <= longestLine; {
		end := strings.IndexByte(g.rest, '"')
		for end > 0 && g.rest[end-1] == '\\' && end+1 < len(g.rest) && !strings.ContainsAny(g.rest[end+1:end+2], " \t]") { // some writers escape a quote so
			end += 1 + strings.IndexByte(g.rest[end+1:]+`"`, '"')
		}
		if end >= 0 && end < len(g.rest) {
			parts, g.rest = append(parts, g.rest[:end]), g.rest[end+1:]
			return `"` + html.UnescapeString(strings.Join(parts, "\n")), nil
		}
		parts, size = append(parts, g.rest), size+len(g.rest)+1
		l, err := g.in.next()
		if isEnd(err) {
			break
		} else if err != nil {
			return "", err
		}
		g.rest, g.at = l.text, l.number
	}
	return "", fmt.Errorf("line %d: a quote is not closed", start)
}

// pairs calls visit for each pair up to the end of a list, or at depth 0 of the file. It
// passes over the lists that visit has not read.
func (g *gml) pairs(depth int, visit func(gmlPair) (read bool, err error)) error {
	if depth > maxDepth {
		return fmt.Errorf("line %d: the lists are nested more than %d deep", g.at, maxDepth)
	}
	for {
		key, err := g.token()
		if isEnd(err) && depth == 0 || key == "]" && depth > 0 {
			return nil
		}
		p := gmlPair{key: key, line: g.at}
		if err == nil {
			p.value, err = g.token()
		}
		switch {
		case isEnd(err):
			return fmt.Errorf("the file ends in line %d, before its lists do", g.at)
		case err != nil:
			return err
		case strings.ContainsAny(key[:1], `[]"`) || p.value == "]":
			return fmt.Errorf("line %d: GML has a key and then its value, not %.40q and %.40q", p.line, key, p.value)
		}
		p.isList, p.value = p.value == "[", strings.TrimPrefix(p.value, `"`)
		read, err := visit(p)
		if err == nil && p.isList && !read {
			err = g.pairs(depth+1, func(gmlPair) (bool, error) { return false, nil })
		}
		if err != nil {
			return err
		}
	}
}

// member reads a node or an edge, whose keys may come in any order.
func (g *gml) member(m gmlPair) (read bool, err error) {
	if m.key == "directed" {
		g.Undirected = m.value == "0"
	}
	if !m.isList || m.key != "node" && m.key != "edge" {
		return false, nil
	}
	var id, from, to string
	var others []gmlPair
	err = g.pairs(2, func(p gmlPair) (bool, error) {
		switch {
		case len(others) > maxAttributes:
			return false, fmt.Errorf("line %d: the %s has more than %d keys", m.line, m.key, maxAttributes)
		case p.isList && p.key == "LabelGraphics": // yEd's label
			return true, g.pairs(3, func(inner gmlPair) (bool, error) {
				if inner.key == "text" && len(others) <= maxAttributes {
					others = append(others, gmlPair{key: "label", value: inner.value})
				}
				return false, nil
			})
		case p.isList:
		case p.key == "id":
			id = p.value
		case p.key == "source" && m.key == "edge":
			from = p.value
		case p.key == "target" && m.key == "edge":
			to = p.value
		default:
			others = append(others, p)
		}
		return false, nil
	})
	if err != nil {
		return true, err
	}
	if m.key == "edge" {
		err = g.addEdge(m.line, from, to)
		for _, p := range others {
			g.set(p.key, p.value)
		}
		return true, err
	}
	v, err := g.addNode(m.line, id)
	for i := 0; i < len(others) && err == nil; i++ {
		g.describe(v, others[i].key, others[i].value)
		g.about[v].isGroup = g.about[v].isGroup || others[i].key == "isGroup" && others[i].value == "1"
	}
	return true, err
}
