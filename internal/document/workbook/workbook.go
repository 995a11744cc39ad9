// Package workbook reads the cells of an XLSX file that a user has sent, within fixed limits.
package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"cloudpc/internal/userinput"
)

const (
	maxUnzippedMB    = 32
	maxUnzippedBytes = maxUnzippedMB << 20
	maxColumns       = 200
	// maxCells is for all sheets together, and counts the blank cells before a row's last.
	maxCells = 2_000_000
)

var (
	errUnreadable = userinput.Refuse("不是完整的 XLSX 文件，请用表格软件另存为 XLSX 或 CSV",
		"is not a whole XLSX file; save it again from a spreadsheet, as XLSX or CSV")
	errOldOrLocked = userinput.Refuse("是旧版 XLS 文件或设有密码，请另存为不带密码的 XLSX 或 CSV",
		"is an old XLS file, or has a password; save it as XLSX or CSV, without one")
	errTooLarge = userinput.Refuse("解压后超过%d MB，请删除用不到的工作表和列，或另存为 CSV",
		"unzips to more than %d MB; delete the sheets and columns that are not needed, or save it as CSV", maxUnzippedMB)
	errTooManyCells = userinput.Refuse("的单元格超过%d个，请删除用不到的工作表和列",
		"has more than %d cells; delete the sheets and columns that are not needed", maxCells)
)

var (
	zipSignature = []byte("PK\x03\x04")
	// Both XLS files and encrypted XLSX files begin with this.
	compoundSignature = []byte("\xd0\xcf\x11\xe0")
)

// Sheet is one sheet's rows, trimmed and without the blank ones. A row's Line is its number.
type Sheet struct {
	Name string
	Rows []userinput.Row
}

// Is reports whether a file is a workbook of some kind, and not text.
func Is(file []byte) bool {
	return bytes.HasPrefix(file, zipSignature) || bytes.HasPrefix(file, compoundSignature)
}

// Read returns the sheets that are not hidden. A cell has its value, and not what its format would round that to.
// Dates, TRUE and FALSE are as they are shown.
// Every error is a userinput.Problem.
func Read(file []byte) (sheets []Sheet, err error) {
	if bytes.HasPrefix(file, compoundSignature) {
		return nil, errOldOrLocked
	}
	if err := checkParts(file); err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // The library trusts some indexes in the file.
			err = errUnreadable
		}
	}()
	// With equal limits, nothing is unzipped to the disk.
	book, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes})
	if err != nil {
		return nil, errUnreadable
	}
	defer book.Close()
	r := reader{book: book}
	for _, name := range book.GetSheetList() {
		isVisible, _ := book.GetSheetVisible(name)
		if !isVisible {
			continue
		}
		rows, err := r.readSheet(name)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, Sheet{Name: name, Rows: rows})
	}
	if len(sheets) == 0 {
		return nil, errUnreadable
	}
	return sheets, nil
}

const formula = `<f[^>]*>(?:[^<]*</f>)?`

// uncalculatedCell matches a formula that a program wrote without its result. An empty value is a result only of the type "str".
var uncalculatedCell = regexp.MustCompile(`<c r="([A-Z]+\d+)"(?:[^>]*>` + formula + `|(?: s="\d+"| t="n")*>` + formula + `(?:<v ?/>|<v></v>))</c>`)

// XlsxWriter, which pandas uses, stores 0 for every formula, and leaves the mark notCalculated until a spreadsheet saves the file.
var (
	zeroResult    = regexp.MustCompile(`<c r="([A-Z]+\d+)"[^>]*>` + formula + `<v>0</v></c>`)
	notCalculated = []byte(`<calcPr calcId="124519" fullCalcOnLoad="1"`)
)

func refuseFormula(cell []byte) error {
	return userinput.Refuse("的单元格 %s 是尚未计算的公式，请用表格软件打开并重新保存",
		"has a formula without its result in cell %s; open the file in a spreadsheet and save it again", string(cell))
}

// checkParts finds what the library would pass over in silence: it reads a damaged sheet as a shorter one, and a
// formula with no result as a blank.
func checkParts(file []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return errUnreadable
	}
	room := uint64(maxUnzippedBytes)
	var zeroCell [][]byte
	wasCalculated := true
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return errTooLarge
		}
		room -= part.UncompressedSize64
		content, err := unzip(part)
		if err != nil {
			return errUnreadable
		}
		if bytes.Contains(content, notCalculated) {
			wasCalculated = false
		}
		if !bytes.Contains(content, []byte("</f>")) {
			continue // The search is slow, and most files have no formula.
		}
		if cell := uncalculatedCell.FindSubmatch(content); cell != nil {
			return refuseFormula(cell[1])
		}
		if zeroCell == nil {
			zeroCell = zeroResult.FindSubmatch(content)
		}
	}
	if zeroCell != nil && !wasCalculated {
		return refuseFormula(zeroCell[1])
	}
	return nil
}

// unzip fails if the part is longer than it says, or has another checksum.
func unzip(part *zip.File) ([]byte, error) {
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

// reader counts what it has read, since a few bytes can name a far cell or repeat a long text.
type reader struct {
	book         *excelize.File
	cells, bytes int
}

func (r *reader) readSheet(name string) (rows []userinput.Row, err error) {
	cursor, err := r.book.Rows(name)
	if err != nil {
		return nil, errUnreadable
	}
	defer cursor.Close()
	formatted, err := r.book.Rows(name)
	if err != nil {
		return nil, errUnreadable
	}
	defer formatted.Close()
	for line := int64(1); cursor.Next() && formatted.Next(); line++ {
		cells, err := cursor.Columns(excelize.Options{RawCellValue: true})
		if err != nil || line > excelize.TotalRows {
			return nil, errUnreadable
		}
		if err := r.count(line, cells); err != nil {
			return nil, err
		}
		shown, err := formatted.Columns()
		if err != nil {
			return nil, errUnreadable
		}
		for i, cell := range cells {
			cells[i] = plainNumber(userinput.Trim(cell))
			if i < len(shown) && isDateOrTruth(cell, shown[i]) {
				cells[i] = shown[i]
			}
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, userinput.Row{Line: line, Cells: cells})
		}
	}
	return rows, nil
}

func (r *reader) count(line int64, cells []string) error {
	r.cells += len(cells)
	for _, cell := range cells {
		r.bytes += len(cell)
	}
	switch {
	case len(cells) > maxColumns:
		return userinput.Refuse("的第%d行超过%d列", "has more than %[2]d columns on line %[1]d", line, maxColumns)
	case r.cells > maxCells:
		return errTooManyCells
	case r.bytes > maxUnzippedBytes:
		return errTooLarge
	}
	return nil
}

var (
	dayNumber   = regexp.MustCompile(`^\d{1,5}(\.\d+)?$`)
	dateOrTruth = regexp.MustCompile(`\d[-/:]\d|\d[年月]|\d-[A-Z][a-z]{2}|^[A-Z][a-z]{2}-\d|, \d{4}$|^(TRUE|FALSE)$`)
)

// isDateOrTruth reports whether a number only stands for what is shown. A spreadsheet turns 1-5 into a date, and stores
// that as about 46,000, which would pass for an amount.
func isDateOrTruth(stored, shown string) bool {
	return stored != shown && dayNumber.MatchString(stored) && dateOrTruth.MatchString(shown)
}

// storedFloat matches a number with the noise of binary fractions, as in 0.30000000000000004, or with an exponent as
// programs store it, which has every digit. It does not match 1.38E+10, which is how a spreadsheet cuts one short,
// nor a name such as 3E5.
var storedFloat = regexp.MustCompile(`^-?(\d{1,15}\.\d{9,20}|\d\.\d{1,20}E\d{1,2}|\d(\.\d{1,20})?[eE]-\d{1,2})$`)

func plainNumber(cell string) string {
	if !strings.ContainsAny(cell, ".Ee") || !storedFloat.MatchString(cell) {
		return cell
	}
	return decimal.RequireFromString(cell).Round(8).String()
}
