package table

import (
	"io"
	"slices"
	"testing"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
)

func newRequest(t *testing.T) *format.Request {
	return &format.Request{
		Report:  &format.Report{},
		Context: t.Context(),
		Spec:    role.Spec{Positions: role.NoPositions()},
	}
}

func TestCellsReadLikeText(t *testing.T) {
	sheet := [][]string{
		{"Cables, 2024"},
		{},
		{"From", "To", "Capacity\n(MW)"},
		{`"Old" Mill`, "Ash, North", "1.5"},
	}
	next := func() ([]string, error) {
		if len(sheet) == 0 {
			return nil, io.EOF
		}
		row := sheet[0]
		sheet = sheet[1:]
		return row, nil
	}
	req := newRequest(t)
	in, err := AsText(req, next)
	if err != nil {
		t.Fatal(err)
	}
	edges, err := open(req, in)
	if err != nil {
		t.Fatal(err)
	}

	var got []format.Row
	err = edges.Rows(func(row format.Row) error {
		got = append(got, row)
		return nil
	})
	want := []format.Row{{Line: 4, Source: `"Old" Mill`, Target: "Ash, North", Weight: "1.5"}}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestColumnsOfASchema(t *testing.T) {
	for _, header := range [][]string{{"weight", "from", "to"}, {"weight", "caller", "callee"}} {
		columns, err := FindColumns(newRequest(t), header, [][]string{{"2", "ann", "bob"}})
		want := role.Order{role.Weight, role.Source, role.Target}.Positions()
		if err != nil || columns.Positions != want {
			t.Errorf("%q: got %v, %v", header, columns, err)
		}
	}
}
