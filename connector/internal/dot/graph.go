package dot

import (
	"errors"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"ghsync/connector/internal/format"
)

// graph is what the statements so far have built.
type graph struct {
	req      *format.Request
	directed bool
	// strict says that a pair of nodes has at most one edge.
	strict bool
	// isOwnExport says that ghsync wrote the file. It puts names and weights into the labels.
	isOwnExport bool

	nodes    []node
	numberOf map[string]int
	edges    []edge
	// edgeOf finds an edge that a later statement may name again.
	edgeOf    map[edgeIdentity]int
	subgraphs map[string]*scope
	// operatorLines holds the line of each edge operator that is still to come.
	operatorLines []int
}

type node struct {
	id         string
	attributes attributes
	cluster    *scope // the innermost box around the node, or nil
}

type edge struct {
	line       int
	from, to   int
	attributes attributes
}

// edgeIdentity tells edges apart. Outside a strict graph, only an edge with a key has one.
type edgeIdentity struct {
	from, to int
	key      string
}

// scope is the graph or one of its subgraphs.
type scope struct {
	parent *scope
	name   string
	label  string

	nodeDefaults, edgeDefaults attributes
	// members holds the nodes of a subgraph, with those of the subgraphs within.
	members  []int
	isMember map[int]bool
}

// isCluster reports whether Graphviz draws a box around the subgraph.
func (s *scope) isCluster() bool {
	return strings.HasPrefix(s.name, "cluster")
}

// isWithin reports whether s lies somewhere inside another subgraph.
func (s *scope) isWithin(other *scope) bool {
	for outer := s.parent; outer != nil; outer = outer.parent {
		if outer == other {
			return true
		}
	}
	return false
}

func newGraph(req *format.Request, syntax *ast.Graph, operatorLines []int) *graph {
	return &graph{
		req:           req,
		directed:      syntax.Directed,
		strict:        syntax.Strict,
		numberOf:      map[string]int{},
		edgeOf:        map[edgeIdentity]int{},
		subgraphs:     map[string]*scope{},
		operatorLines: operatorLines,
	}
}

// run carries out the statements of a scope.
func (g *graph) run(statements []ast.Stmt, in *scope) error {
	for _, statement := range statements {
		var err error
		switch s := statement.(type) {
		case *ast.NodeStmt:
			err = g.describeNode(s, in)
		case *ast.EdgeStmt:
			err = g.addChain(s, in)
		case *ast.Subgraph:
			_, err = g.enter(s, in)
		case *ast.AttrStmt:
			in.set(s.Kind, s.Attrs)
		case *ast.Attr:
			in.set(ast.GraphKind, []*ast.Attr{s})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// set carries out a statement such as "edge [weight=2]".
func (s *scope) set(kind ast.Kind, list []*ast.Attr) {
	given := attributesOf(list)
	switch kind {
	case ast.NodeKind:
		s.nodeDefaults = s.nodeDefaults.with(given)
	case ast.EdgeKind:
		s.edgeDefaults = s.edgeDefaults.with(given)
	case ast.GraphKind:
		if label := given.value("label"); label != "" {
			s.label = plainLabel(label, s.name)
		}
	}
}

// enter carries out a subgraph, and returns its nodes. A name that recurs continues its subgraph.
func (g *graph) enter(syntax *ast.Subgraph, parent *scope) ([]int, error) {
	name := unquote(syntax.ID)
	inner := g.subgraphs[name]
	if name == "" || inner == nil || inner.parent != parent {
		inner = &scope{
			parent:       parent,
			name:         name,
			nodeDefaults: parent.nodeDefaults,
			edgeDefaults: parent.edgeDefaults,
			isMember:     map[int]bool{},
		}
		g.subgraphs[name] = inner
	}
	err := g.run(syntax.Stmts, inner)
	return slices.Clip(inner.members), err
}

func (g *graph) describeNode(s *ast.NodeStmt, in *scope) error {
	v, err := g.mention(s.Node, in)
	if err != nil {
		return err
	}
	g.nodes[v].attributes = g.nodes[v].attributes.with(attributesOf(s.Attrs))
	return nil
}

// mention returns the number of a node, which its first mention creates. A port, as in "a:east",
// only says where on the node an edge is drawn.
func (g *graph) mention(syntax *ast.Node, in *scope) (int, error) {
	id := unquote(syntax.ID)
	if id == "" {
		return 0, errors.New(`the graph has a node with the empty name "": name it, or remove it`)
	}
	v, known := g.numberOf[id]
	if !known {
		v = len(g.nodes)
		g.numberOf[id] = v
		g.nodes = append(g.nodes, node{id: id, attributes: in.nodeDefaults})
	}

	n := &g.nodes[v]
	for s := in; s.parent != nil && !s.isMember[v]; s = s.parent {
		s.isMember[v] = true
		s.members = append(s.members, v)
		if s.isCluster() && (n.cluster == nil || s.isWithin(n.cluster)) {
			n.cluster = s
		}
	}
	return v, g.req.CheckSize(len(g.nodes), len(g.edges))
}

// nodesOf returns the node, or all nodes of the subgraph, at one end of an edge operator.
func (g *graph) nodesOf(end ast.Vertex, in *scope) ([]int, error) {
	if subgraph, isSubgraph := end.(*ast.Subgraph); isSubgraph {
		return g.enter(subgraph, in)
	}
	single, _ := end.(*ast.Node) // there is no third kind
	v, err := g.mention(single, in)
	return []int{v}, err
}

// addChain carries out a statement such as "a -- {b c} -- d [weight=2]".
func (g *graph) addChain(s *ast.EdgeStmt, in *scope) error {
	given := attributesOf(s.Attrs)
	tails, err := g.nodesOf(s.From, in)
	if err != nil {
		return err
	}

	for step := s.To; step != nil; step = step.To {
		line := g.nextOperatorLine()
		heads, err := g.nodesOf(step.Vertex, in)
		if err != nil {
			return err
		}
		if err := g.req.CheckSize(len(g.nodes), len(g.edges)+len(tails)*len(heads)); err != nil {
			return err
		}
		all := in.edgeDefaults.with(given)
		for _, from := range tails {
			for _, to := range heads {
				g.addEdge(edge{line: line, from: from, to: to, attributes: all}, given)
			}
		}
		tails = heads
	}
	return nil
}

func (g *graph) nextOperatorLine() int {
	if len(g.operatorLines) == 0 {
		return 0
	}
	line := g.operatorLines[0]
	g.operatorLines = g.operatorLines[1:]
	return line
}

// addEdge adds an edge. If the edge exists, it only gains the attributes that its statement gives.
func (g *graph) addEdge(e edge, given attributes) {
	identity := edgeIdentity{from: e.from, to: e.to}
	if !g.directed {
		identity = edgeIdentity{from: min(e.from, e.to), to: max(e.from, e.to)}
	}
	if !g.strict {
		identity.key = given.value("key")
	}

	if g.strict || identity.key != "" {
		if i, exists := g.edgeOf[identity]; exists {
			g.edges[i].attributes = g.edges[i].attributes.with(given)
			return
		}
		g.edgeOf[identity] = len(g.edges)
	}
	g.edges = append(g.edges, e)
}
