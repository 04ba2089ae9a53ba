package edgefile

import (
	"archive/zip"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"ghsync/connector/internal/nodetable"
)

// cells is a row of a sheet, in the types that excelize takes.
type cells = []any

type sheet struct {
	name string
	rows []cells
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// newWorkbook also has an empty first sheet, as many workbooks do.
func newWorkbook(tb testing.TB, sheets ...sheet) *excelize.File {
	book := excelize.NewFile()
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		must(tb, err)
		for i, row := range s.rows {
			address, err := excelize.CoordinatesToCellName(1, i+1)
			must(tb, err)
			must(tb, book.SetSheetRow(s.name, address, &row))
		}
	}
	return book
}

func saved(tb testing.TB, book *excelize.File) string {
	buffer, err := book.WriteToBuffer()
	must(tb, err)
	return buffer.String()
}

func workbookOf(tb testing.TB, sheets ...sheet) string {
	return saved(tb, newWorkbook(tb, sheets...))
}

// partsOf returns the files in a zip archive.
func partsOf(tb testing.TB, packed string) map[string]string {
	archive, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
	must(tb, err)
	parts := map[string]string{}
	for _, file := range archive.File {
		part, err := file.Open()
		must(tb, err)
		text, err := io.ReadAll(part)
		must(tb, err)
		parts[file.Name] = string(text)
	}
	return parts
}

// firstSheetPart holds the first sheet that a test adds.
const firstSheetPart = "xl/worksheets/sheet2.xml"

var (
	aboutSheet = sheet{"About", []cells{{"The grid, from north to south"}}}
	busSheet   = sheet{"bus", []cells{{"Buses"}, {}, {"id", "mw"}, {1, 2.5}, {2, nil}}}
	lineSheet  = sheet{"line", []cells{{"name", "from_bus", "to_bus", "weight"}, {"L1", 1, 2, 1.5}}}
	trafoSheet = sheet{"trafo", []cells{{"hv_bus", "lv_bus", "weight"}, {2, 3, 4}}}
)

func TestShapesOfASheet(t *testing.T) {
	of := func(rows ...cells) string { return workbookOf(t, sheet{"s", rows}) }
	header := cells{"from", "to", "weight"}
	mixed := of(header, cells{"a", "b", "1,5"}, cells{"b", "c", 1.234})

	checkExamples(t, []example{
		{of(header, cells{7, "007", 2.5}), Options{}, "7 007 2.5", "-"},
		{gzipped(of(header, cells{"a", "b", 2})), Options{}, "a b 2", "-"},
		{
			of(header, cells{1234567890123456, 1234567890123457, 1}),
			Options{}, "1234567890123456 1234567890123457 1", "-",
		},
		{
			of(cells{"Roads, 2024"}, cells{}, cells{nil, "#", "From", "To"}, cells{nil, 1, "New York", "Rye, NY"}),
			Options{}, "New York Rye, NY", "above the header in line 3",
		},
		{of(header, cells{"a", "b", 2, nil, "check this"}), Options{}, "a b 2", "under no header"},
		{of(cells{nil, "a", "b", "c"}, cells{"a", 0, 2, 0}, cells{"b", 2, 0, 3}, cells{"c", 0, 3, 0}),
			Options{}, "a b 2; b c 3", "adjacency matrix"},
		{mixed, with(Dialect{Decimal: "comma"}), "a b 1.5; b c 1.234", "-"},
	})
	checkRefusals(t, map[string]string{
		mixed:                                   "--decimal comma",
		of(header, cells{}, cells{"a", nil, 2}): `in the sheet "s", line 3 lacks`,
	}, Options{})
}

func TestCellsAreReadByValueAndNotAsTheyShow(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		rows := []cells{{"from", "to", "weight", "time"}, {"a", "b", 1234.56}, {nil, "c", 0.5}}
		book := newWorkbook(t, sheet{"s", rows})
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		must(t, book.SetCellValue("s", "D2", time.Date(2024, time.March, 4, 0, 0, 0, 0, time.UTC)))
		must(t, book.SetCellValue("s", "D3", time.Date(2024, time.April, 3, 12, 30, 0, 0, time.UTC)))
		must(t, book.MergeCell("s", "A2", "A3"))
		for address, code := range map[string]string{"C2": `#,##0 "days"`, "C3": "0%", "D2": "dd/mm/yy"} {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			must(t, err)
			must(t, book.SetCellStyle("s", address, address, style))
		}
		const want = "a b 1234.56 2024-03-04; a c 0.5 2024-04-03T12:30:00"
		checkExamples(t, []example{{saved(t, book), Options{}, want, "-"}})
	}
}

func TestChoiceOfTheSheetOfLinks(t *testing.T) {
	grid := workbookOf(t, aboutSheet, busSheet, lineSheet, trafoSheet)
	checkExamples(t, []example{
		{workbookOf(t, aboutSheet, busSheet, lineSheet), Options{}, "1 2 1.5", `from the sheet "line"`},
		{grid, with(Dialect{Sheet: "Trafo"}), "2 3 4", ""},
		{grid, with(Dialect{Sheet: "line,trafo"}), "1 2 1.5; 2 3 4", ""},
		{grid, with(Dialect{Columns: "source=hv_bus,target=lv_bus"}), "2 3", `from the sheet "trafo"`},
	})
	checkRefusals(t, map[string]string{
		grid:                                "--sheet line,trafo",
		workbookOf(t, aboutSheet, busSheet): "holds the links with --sheet",
		workbookOf(t):                       "no visible sheet",
	}, Options{})
	checkRefusals(t, map[string]string{
		workbookOf(t, lineSheet): `no sheet "trafo" for --sheet`,
		workbookOf(t, lineSheet, sheet{"trafo", []cells{{"from", "to"}, {2, 3}}}): "only one has weights",
		"from,to\na,b\n": "has no sheets",
	}, with(Dialect{Sheet: "line,trafo"}))
}

// checkLoads reads a file of nodes, and compares their names and their property mw.
func checkLoads(t *testing.T, text string, dialect Dialect, want ...string) {
	t.Helper()
	table := nodetable.New(nodetable.Wish{Wanted: []string{"mw"}})
	_, err := ReadNodes(t.Context(), strings.NewReader(text), Options{Dialect: dialect, Nodes: table})
	must(t, err)

	var got []string
	for row, name := range table.Names {
		got = append(got, name+"="+table.Find("mw").Cell(row))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChoiceOfTheSheetOfNodes(t *testing.T) {
	checkLoads(t, workbookOf(t, aboutSheet, lineSheet, busSheet), Dialect{}, "1=2.5", "2=")

	twoKinds := workbookOf(t, busSheet, sheet{"plant", []cells{{"name", "mw"}, {"Dam", 9}}})
	checkLoads(t, twoKinds, Dialect{NodeSheet: "plant"}, "Dam=9")
	_, err := ReadNodes(t.Context(), strings.NewReader(twoKinds), Options{Nodes: nodetable.New(nodetable.Wish{})})
	if err == nil || !strings.Contains(err.Error(), "--node-sheet") {
		t.Errorf("got %v", err)
	}
}

func TestDamagedAndLargeWorkbooksAreRefused(t *testing.T) {
	whole := workbookOf(t, lineSheet)
	parts := partsOf(t, whole)
	rows, _, _ := strings.Cut(parts[firstSheetPart], `<row r="2"`)
	parts[firstSheetPart] = rows
	checkRefusals(t, map[string]string{whole[:len(whole)/2]: "damaged", zipped(parts): "damaged"}, Options{})

	parts[firstSheetPart] = strings.Repeat(" ", 2<<20)
	checkRefusals(t, map[string]string{zipped(parts): "--max-memory is 1.0 MiB"}, Options{MaxMemory: 1 << 20})
}

// FuzzWorkbook changes a sheet inside the archive, since a change from outside only breaks a checksum.
func FuzzWorkbook(f *testing.F) {
	parts := partsOf(f, workbookOf(f, lineSheet, busSheet))
	f.Add(parts[firstSheetPart], byte(0))
	f.Fuzz(func(t *testing.T, sheetXML string, flags byte) {
		parts[firstSheetPart] = sheetXML
		readsOrRefuses(t, zipped(parts), "", flags)
	})
}
