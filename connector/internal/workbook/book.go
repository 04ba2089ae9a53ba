package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/unpack"
)

// book is an open workbook. All its parts are in memory, so it needs no closing.
type book struct {
	req  *format.Request
	file *excelize.File
	// hasMergedCells is true if any sheet has some.
	hasMergedCells bool
	// countsFrom1904 says that the dates count days from 1904, and not from 1900.
	countsFrom1904 bool
}

func damaged(reason error) error {
	return fmt.Errorf("the workbook is damaged: %w", reason)
}

func openBook(req *format.Request, whole *io.SectionReader) (*book, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, damaged(err)
	}
	size := unpackedSize(archive)
	if err := req.CheckUnpacked(size); err != nil {
		return nil, err
	}
	if err := unpack.CheckRatio(whole.Size(), size); err != nil {
		return nil, err
	}

	b := &book{req: req}
	for _, part := range archive.File {
		if err := b.checkPart(part); err != nil {
			return nil, damaged(fmt.Errorf("%.60q: %w", part.Name, err))
		}
	}

	// With these limits, excelize writes no part to a temporary file.
	inMemory := excelize.Options{UnzipSizeLimit: int64(size), UnzipXMLSizeLimit: int64(size)}
	err = format.Guard(func() (err error) {
		b.file, err = excelize.OpenReader(io.NewSectionReader(whole, 0, whole.Size()), inMemory)
		if err != nil {
			return err
		}
		properties, err := b.file.GetWorkbookProps()
		if err != nil {
			return err
		}
		b.countsFrom1904 = properties.Date1904 != nil && *properties.Date1904
		return b.showPlainValues()
	})
	if err != nil {
		return nil, damaged(err)
	}
	return b, nil
}

// unpackedSize adds up the sizes in the index, to which archive/zip holds each part.
func unpackedSize(archive *zip.Reader) uint64 {
	const largest = math.MaxUint64 >> 24 // the cap prevents an overflow
	var size uint64
	for _, part := range archive.File {
		size = min(size+min(part.UncompressedSize64, largest), largest)
	}
	return size
}

// checkPart reads a part that holds cells to its end. Excelize takes a fault in a sheet for the
// end of the sheet, and so would lose the rows below without a word.
func (b *book) checkPart(part *zip.File) error {
	name := strings.ToLower(part.Name)
	holdsCells := strings.Contains(name, "worksheets") || strings.Contains(name, "sharedstrings")
	if !holdsCells || path.Ext(name) != ".xml" {
		return nil
	}
	text, err := part.Open()
	if err != nil {
		return err
	}
	defer text.Close()

	decoder := xml.NewDecoder(text)
	for b.req.Context.Err() == nil {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if element, isStart := token.(xml.StartElement); isStart && element.Name.Local == "mergeCell" {
			b.hasMergedCells = true
		}
	}
	return b.req.Context.Err()
}

// dateMark is what a cell shows in place of a date. Excelize takes far longer to write out the date.
const dateMark = "¤"

// showPlainValues changes the number formats in memory. A date then shows as [dateMark], and any
// other number shows in full, without rounding, units or separators.
func (b *book) showPlainValues() error {
	if b.file.Styles == nil || b.file.Styles.CellXfs == nil {
		return nil
	}
	codes := map[int]string{}
	if custom := b.file.Styles.NumFmts; custom != nil {
		for _, numberFormat := range custom.NumFmt {
			codes[numberFormat.NumFmtID] = numberFormat.FormatCode
		}
	}

	onlyMark := `"` + dateMark + `"`
	markStyle, err := b.file.NewStyle(&excelize.Style{CustomNumFmt: &onlyMark})
	if err != nil {
		return err
	}
	styles := b.file.Styles.CellXfs.Xf
	markID := styles[markStyle].NumFmtID
	noFormat := -1
	for i, style := range styles {
		switch {
		case i == markStyle:
		case style.NumFmtID != nil && showsDate(*style.NumFmtID, codes):
			styles[i].NumFmtID = markID
		default:
			styles[i].NumFmtID = &noFormat
		}
	}
	return nil
}

// builtInDates are the ids of the number formats for dates that a file need not spell out.
// Those above 22 are East Asian and Thai.
var builtInDates = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81}

// showsDate reports whether a number format has a year, a month's name or a day.
// The codes are those that the file spells out, by their ids.
func showsDate(id int, codes map[int]string) bool {
	code, isSpelledOut := codes[id]
	if !isSpelledOut {
		return slices.Contains(builtInDates, id)
	}

	isOfDate := func(token nfp.Token) bool {
		letters := strings.ToLower(token.TValue)
		return token.TType == nfp.TokenTypeDateTimes &&
			(strings.ContainsAny(letters, "yd") || strings.HasPrefix(letters, "mmm"))
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	return len(sections) > 0 && slices.ContainsFunc(sections[0].Items, isOfDate)
}
