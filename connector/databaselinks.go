package connector

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// relationshipColumn is the column in which a user's query may return the relationship of a link.
const relationshipColumn = "r"

// inquiry returns what is asked about single nodes and links, which may be nothing.
func (opts *NetworkOptions) inquiry() Inquiry {
	if opts == nil {
		return Inquiry{}
	}
	return opts.Inquiry
}

// relationshipFacts checks what an inquiry asks about the relationships of a selection.
func (db *Database) relationshipFacts(
	ctx context.Context, s statement.Subgraph, inquiry Inquiry,
) (statement.LinkFacts, error) {
	facts := statement.LinkFacts{Tests: inquiry.FailLinksWhere, Property: inquiry.EachLink}
	if facts.Property != "" {
		err := checkPropertyName(facts.Property)
		if err == nil {
			err = db.checkProperty(ctx, s, property{key: facts.Property, ofRelationships: true}, nil)
		}
		if err != nil {
			return facts, blameFlag("--each", facts.Property, err)
		}
	}
	return facts, db.tryLinkTests(ctx, facts.Tests, s.TryLinkTest)
}

// queryFacts checks what an inquiry asks about the rows of a query that has the given columns.
// A test may use any of the columns. A property is a column, or else belongs to the column r.
func (db *Database) queryFacts(
	ctx context.Context, query statement.UserQuery, columns []string, inquiry Inquiry,
) (statement.LinkFacts, error) {
	facts := statement.LinkFacts{Tests: inquiry.FailLinksWhere}
	hasRelationship := slices.Contains(columns, relationshipColumn)

	each := inquiry.EachLink
	switch {
	case each == "":
	case slices.Contains(columns, each):
		facts.Column = each
	case hasRelationship:
		facts.Property = each
		if err := checkPropertyName(each); err != nil {
			return facts, blameFlag("--each", each, err)
		}
	default:
		return facts, fault.Inputf("--each %q: --query has no such column; return one, "+
			"or return each link's relationship as r, as in RETURN source, target, r", each)
	}

	for _, test := range facts.Tests {
		if !hasRelationship && usesRelationship.MatchString(test) {
			return facts, fault.Inputf("--fail-links-where %q: --query has no column r; "+
				"return each link's relationship as r, as in RETURN source, target, r", test)
		}
	}
	return facts, db.tryLinkTests(ctx, facts.Tests, query.TryLinkTest)
}

// usesRelationship matches the usual ways in which a predicate uses r: r.duct, r:FIBRE and type(r).
var usesRelationship = regexp.MustCompile(`(^|[\s(])r[.:)]`)

// tryLinkTests refuses a test that the server does not accept, before the long read starts.
func (db *Database) tryLinkTests(ctx context.Context, tests []string, try func(string) statement.Statement) error {
	for _, test := range tests {
		err := errEmptyTest
		if strings.TrimSpace(test) != "" {
			_, err = bolt.Count(ctx, db, try(test))
		}
		if err != nil {
			return blameFlag("--fail-links-where", test, blameTest(err, "r.duct = 'north'"))
		}
	}
	return nil
}

// cells returns what the database has found out about a link, as the cells of a tag.
func (l link) cells() []string {
	var cells []string
	for _, fact := range bolt.As[[]any](l.facts) {
		cells = append(cells, textOf(fact))
	}
	return cells
}

// judgedByDatabase is the [linkJudge] for cells that hold the outcome of a test already.
func judgedByDatabase(_ int, cells []string) ([]bool, error) {
	passes := make([]bool, len(cells))
	for tag, cell := range cells {
		passes[tag] = cell == "true"
	}
	return passes, nil
}
