package edgefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// jsonRecords finds nodes and edges in records: those with a source and a target, as pandas,
// NetworkX, D3 and Cytoscape write them, and APOC's nodes, relationships and paths.
type jsonRecords struct {
	*document
	// listed holds the ids of a list of nodes in their order, to which edges may refer by position.
	listed []string
	// seen has the ids of APOC's relationships, which the rows of a query may repeat.
	seen       names
	recipients *recipients
	judged     bool // whether the records are mail
	incomplete tally

	keys    []string // of the latest record, and which of them have the roles
	columns [roles]int
}

// add takes a record from a list of the given kind, or from none.
func (r *jsonRecords) add(line int, record gjson.Result, list string) error {
	if list == "node" && !record.IsObject() {
		r.listed = append(r.listed, scalar(record))
		return r.fits(len(r.listed), 0)
	}
	if !record.IsObject() {
		items := record.Array()
		if !record.IsArray() || len(items) < 2 || len(items) > 3 {
			return fmt.Errorf("line %d has %.40q, where an edge is an object, or an array of two names and perhaps a weight", line, record.Raw)
		}
		err := r.addEdge(line, scalar(items[0]), scalar(items[1]))
		if len(items) == 3 && items[2].IsObject() {
			r.setAll(fieldsOf(items[2]))
		} else if len(items) == 3 {
			r.set("weight", scalar(items[2]))
		}
		return err
	}
	f := fieldsOf(record)
	for _, path := range r.spec.name { // which may lead into an object, as source.ip does
		if outer, inner, is := strings.Cut(path, "."); is && f.get(outer).IsObject() && !slices.Contains(f.keys, path) {
			f.keys, f.values = append(f.keys, path), append(f.values, fieldsOf(f.get(outer)).get(inner))
		}
	}
	if !slices.Equal(f.keys, r.keys) {
		r.keys = f.keys
		for _, each := range []role{source, target, cc, bcc} {
			r.columns[each], _ = r.pick(f.keys, each) // a key that is missing shows below
		}
	}
	switch kind := f.get("type").Str; {
	case kind == "node" && f.get("id").Exists() && !r.spec.hasEnds() && (r.columns[source] == absent || f.get("labels").IsArray()),
		kind == "relationship" && f.get("start").IsObject() && !r.spec.hasEnds():
		_, err := r.entity(line, record, 0)
		return err
	case list == "node" || list == "group" && r.columns[source] == absent:
		return r.listNode(line, f)
	case list == "" && isColumn(f.at(r.columns[source])) && isColumn(f.at(r.columns[target])):
		return r.byColumns(line, f)
	case r.columns[source] != absent && (r.columns[target] != absent || r.columns[cc] != absent) || r.judged && max(r.columns[source], r.columns[target]) != absent:
		return r.edge(line, f, list)
	}
	if found, err := r.entity(line, record, 0); found || err != nil {
		return err
	}
	return r.refuse(line, f)
}

// isColumn reports whether a value holds one cell of many rows, as an array or by their indexes.
func isColumn(value gjson.Result) bool {
	is := value.IsObject() || value.IsArray() && value.Get("1").Exists()
	value.ForEach(func(key, _ gjson.Result) bool {
		is = is && allDigits(key.Str)
		return is
	})
	return is
}

// byColumns reads a table that is an object of columns, as pandas writes it by default.
func (r *jsonRecords) byColumns(line int, table fields) error {
	columns := make([][]gjson.Result, len(table.keys))
	for i, column := range table.values {
		column.ForEach(func(_, cell gjson.Result) bool {
			columns[i] = append(columns[i], cell)
			return true
		})
		if len(columns[i]) != len(columns[0]) {
			return fmt.Errorf("line %d has columns of JSON, but %.40q and %.40q differ in length", line, table.keys[0], table.keys[i])
		}
	}
	for row := range columns[0] {
		for i := range columns {
			table.values[i] = columns[i][row]
		}
		if err := r.edge(line, table, ""); err != nil {
			return err
		}
	}
	return nil
}

func (r *jsonRecords) refuse(line int, f fields) error {
	var spec []string
	for i, key := range f.keys {
		if f.values[i].Type == gjson.JSON || strings.ContainsAny(key, ",=") {
			continue
		}
		if each := roleOfName(key[strings.LastIndexByte(key, '.')+1:]); each == weight || each == time {
			spec = append(spec, each.String()+"="+key)
		} else if ends := countFunc(spec, func(item string) bool {
			return strings.HasPrefix(item, "source=") || strings.HasPrefix(item, "target=")
		}); ends < 2 && key != "id" {
			spec = append(spec, role(ends).String()+"="+key)
		}
	}
	problem := fmt.Sprintf("line %d has JSON with no source and target among its keys %.40q", line, f.keys[:min(len(f.keys), 10)])
	if given, err := parseColumns(strings.Join(spec, ",")); err == nil && given.hasEnds() {
		return fmt.Errorf("%s: name them, as in --columns %s", problem, shellWord(strings.Join(spec, ",")))
	}
	return errors.New(problem + ": write a record for each edge, as NetworkX does with node_link_data")
}

func (r *jsonRecords) setAll(f fields, except ...int) {
	for i, key := range f.keys {
		if !slices.Contains(except, i) && f.values[i].Type != gjson.JSON {
			r.set(key, scalar(f.values[i]))
		}
	}
}

// listNode takes a node from a list of them. One without an id has its name for it, or its position.
func (r *jsonRecords) listNode(line int, f fields) error {
	id := cmp.Or(scalar(f.get("id")), scalar(f.get("key")), scalar(f.get("name")), strconv.Itoa(len(r.listed)))
	v, err := r.addNode(line, id)
	if err != nil {
		return err
	}
	r.listed = append(r.listed, r.ids.List[v])
	for i, key := range f.keys {
		r.describe(v, key, scalar(f.values[i]))
	}
	return r.fits(len(r.listed), 0)
}

func (r *jsonRecords) edge(line int, f fields, list string) error {
	at := r.columns
	from, to := namesIn(f.at(at[source])), namesIn(f.at(at[target]))
	link := func(row Row) error {
		err := r.addEdge(line, row.Source, row.Target)
		r.setAll(f, at[source], at[target], at[cc], at[bcc])
		return err
	}
	if list != "" { // of a graph's edges, where an array is one name, as a tuple of NetworkX is
		from, to = []string{idOf(f.at(at[source]))}, []string{idOf(f.at(at[target]))}
	} else if !r.judged {
		var err error
		if r.recipients, err = newRecipients(r.File, [][2]string{{cellAt(from, 0), cellAt(to, 0)}}); err != nil {
			return err
		}
	}
	r.judged = true
	switch {
	case slices.ContainsFunc(slices.Concat(from, to), isObjectText):
		within := func(end role) string {
			inner := cellAt(fieldsOf(f.at(at[end])).keys, 0)
			return strings.TrimSuffix(fmt.Sprintf("%s=%s.%s", end, cellAt(f.keys, at[end]), inner), ".")
		}
		return fmt.Errorf("line %d has an end that is an object without an id or a name: say what names it, as in --columns %s", line, shellWord(within(source)+","+within(target)))
	case r.recipients == nil && len(from)*len(to) > maxLinks:
		return fmt.Errorf("line %d lists %d sources and %d targets, and the limit is %d links", line, len(from), len(to), maxLinks)
	case r.recipients != nil:
		join := func(names []string) string { return strings.Join(names, ";") }
		if !r.recipients.addresses {
			join = func(names []string) string { return strings.Join(names, r.opts.Split) }
		}
		return r.recipients.expand(Row{Line: line, Source: join(from), Target: join(to)}, join(namesIn(f.at(at[cc]))), join(namesIn(f.at(at[bcc]))), link)
	case cellAt(from, 0) != "" && cellAt(to, 0) != "":
	case r.opts.SkipMissing:
		r.incomplete.add(line)
		return nil
	default:
		return fmt.Errorf("line %d lacks a source or a target; to leave such records out, give --skip-missing", line)
	}
	for _, u := range from {
		for _, v := range to {
			if err := link(Row{Source: u, Target: v}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *jsonRecords) finish() error {
	if r.recipients.report(); r.incomplete.count > 0 {
		r.note("skipped %s without a source or a target, the first in line %d", count(r.incomplete.count, "record"), r.incomplete.line)
	}
	for _, id := range r.listed {
		if _, err := r.addNode(0, id); err != nil {
			return errors.New("the list of nodes has one without an id")
		}
	}
	if len(r.links) == 0 && len(r.listed) > 0 {
		return errors.New("the JSON has a list of nodes, but none named edges or links: write it as NetworkX does with node_link_data")
	}
	r.resolvePositions()
	return r.document.finish()
}

// resolvePositions takes the ends as positions in the list of nodes, as D3 has them, if
// they can all be that and cannot all be ids.
func (r *jsonRecords) resolvePositions() {
	position, strays := make([]int32, len(r.about)), false
	for v, n := range r.about {
		i, err := strconv.Atoi(r.ids.List[v])
		if strays = strays || !n.declared; n.linked && (err != nil || i < 0 || i >= len(r.listed)) {
			return
		} else if n.linked {
			position[v], _ = r.ids.find(r.listed[i], 0)
		}
	}
	if !strays {
		return
	}
	for i, e := range r.links {
		r.links[i].u, r.links[i].v = position[e.u], position[e.v]
	}
	for v, n := range r.about {
		r.about[v].isPosition = !n.declared
	}
	r.choice("the ends of the edges are no ids, so they are taken as positions in the list of nodes")
}
