// Package pdf lays out plain A4 documents. Each carries the glyphs that it uses, so Chinese needs no font on the
// server or on the reader's machine.
package pdf

import (
	"bytes"
	"fmt"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-pdf/fpdf"

	"cloudpc/internal/brand"
	"cloudpc/internal/document/pdf/font"
)

// Document is a title and the sections below it.
type Document struct {
	Brand           brand.Brand // heads the first page, if it is set
	Title, Subtitle string
	Footer          string
	Created         time.Time
	Sections        []Section
}

// Section has any of a heading, labelled facts, a table and a note, in that order.
type Section struct {
	Heading string
	Facts   []Fact
	Columns []Column
	Rows    [][]string
	Note    string
}

// Fact is a label and its value.
type Fact struct{ Label, Value string }

// Column heads one column of a table. Columns share the page's width in proportion to their weights.
type Column struct {
	Heading string
	Weight  float64
	Numeric bool
}

// Lengths are in millimetres.
const (
	margin     = 18.0
	textWidth  = 210 - 2*margin
	pageBottom = 297 - 22.0
	lineHeight = 5.0
	padding    = 1.5
)

type writer struct{ *fpdf.Fpdf }

// Render returns the document as a PDF file. The same document always gives the same bytes.
func Render(d Document) ([]byte, error) {
	// The font is unpacked each time: documents are rare, and fpdf writes into the bytes that it is given.
	trueType, err := font.Unpack()
	if err != nil {
		return nil, err
	}
	w := writer{fpdf.New("P", "mm", "A4", "")}
	w.AddUTF8FontFromBytes("text", "", trueType)
	w.SetTitle(printable(d.Title), true)
	w.SetCreationDate(d.Created)
	w.SetModificationDate(d.Created)
	w.SetCatalogSort(true)
	w.SetMargins(margin, margin, margin)
	w.SetCellMargin(0)
	w.SetAutoPageBreak(false, 0)
	w.thinLines()
	w.SetFillColor(243, 244, 246)
	w.SetFooterFunc(func() {
		w.style(8, grey)
		w.SetXY(margin, pageBottom+6)
		w.CellFormat(textWidth-10, lineHeight, w.wrap(d.Footer, textWidth-10)[0], "", 0, "L", false, 0, "")
		w.CellFormat(10, lineHeight, fmt.Sprint(w.PageNo()), "", 0, "R", false, 0, "")
	})
	w.AddPage()
	if d.Brand.IsSet() {
		w.letterhead(d.Brand)
	}
	w.paragraph(d.Title, 20, black, "C")
	w.paragraph(d.Subtitle, 10, grey, "C")
	for _, section := range d.Sections {
		w.section(section)
	}
	var out bytes.Buffer
	if err := w.Output(&out); err != nil {
		return nil, fmt.Errorf("writing a PDF: %w", err)
	}
	return out.Bytes(), nil
}

const (
	black = 25
	grey  = 95
)

func (w writer) style(points float64, shade int) {
	w.SetFont("text", "", points)
	w.SetTextColor(shade, shade, shade)
}

func (w writer) thinLines() {
	w.SetDrawColor(208, 212, 218)
	w.SetLineWidth(0.2)
}

// letterhead draws the logo and the name above a rule in the accent colour.
func (w writer) letterhead(b brand.Brand) {
	const logoHeight = 11.0
	nameX := margin
	if len(b.Logo) > 0 {
		png := fpdf.ImageOptions{ImageType: "PNG"}
		width := b.LogoWidth(logoHeight)
		w.RegisterImageOptionsReader("logo", png, bytes.NewReader(b.Logo))
		w.ImageOptions("logo", margin, margin, width, logoHeight, false, png, 0, "")
		nameX += width + 2*padding
	}
	w.style(11, black) // The longest name takes two lines beside the widest logo.
	lines := w.wrap(withoutEmoji(b.Name), margin+textWidth-nameX)
	for _, line := range lines {
		w.SetX(nameX)
		w.CellFormat(0, logoHeight/float64(len(lines)), line, "", 1, "L", false, 0, "")
	}
	accent := b.AccentColor()
	w.SetDrawColor(int(accent.R), int(accent.G), int(accent.B))
	w.SetLineWidth(0.8)
	y := w.GetY() + 2*padding
	w.Line(margin, y, margin+textWidth, y)
	w.thinLines()
	w.SetY(y + lineHeight)
}

// withoutEmoji drops what only decorates a name, and would head every document as a box.
func withoutEmoji(name string) string {
	const firstPictogram = '\u2300' // Signs such as ® and ™ come before it.
	words := strings.FieldsFunc(name, func(r rune) bool {
		return r == ' ' || (r >= firstPictogram && unicode.In(r, unicode.So, unicode.Sk))
	})
	return strings.Join(words, " ")
}

// makeRoom turns the page unless height fits on it, and reports whether it did.
func (w writer) makeRoom(height float64) bool {
	if w.GetY()+height <= pageBottom {
		return false
	}
	w.AddPage()
	return true
}

func (w writer) paragraph(text string, points float64, shade int, align string) {
	if text == "" {
		return
	}
	w.style(points, shade)
	height := points * 0.55
	for _, line := range w.wrap(text, textWidth) {
		w.makeRoom(height)
		w.CellFormat(textWidth, height, line, "", 1, align, false, 0, "")
	}
	w.Ln(padding)
}

func (w writer) section(s Section) {
	w.Ln(lineHeight)
	w.makeRoom(6 * lineHeight) // so that no heading is left alone at the foot of a page
	w.paragraph(s.Heading, 13, black, "L")
	w.style(10, black)
	for _, fact := range s.Facts {
		w.row([]Column{{Weight: 1}, {Weight: 2.4}}, []string{fact.Label, fact.Value}, 1, func() {})
	}
	if len(s.Columns) > 0 {
		if len(s.Facts) > 0 {
			w.Ln(lineHeight)
		}
		w.table(s.Columns, s.Rows)
	}
	w.Ln(padding)
	w.paragraph(s.Note, 9, grey, "L")
}

func (w writer) table(columns []Column, rows [][]string) {
	headings := make([]string, len(columns))
	for i, column := range columns {
		headings[i] = column.Heading
	}
	w.style(9, black)
	head := func() { w.row(columns, headings, len(columns), func() {}) }
	w.makeRoom(4 * lineHeight)
	head()
	for _, cells := range rows {
		w.row(columns, cells, 0, head)
	}
}

// row draws one row whole, shading its first cells, and calls onNewPage first if it has to turn the page.
func (w writer) row(columns []Column, cells []string, shaded int, onNewPage func()) {
	var weights, height float64
	for _, column := range columns {
		weights += column.Weight
	}
	lines := make([][]string, len(columns))
	for i, cell := range cells[:min(len(cells), len(columns))] {
		lines[i] = w.wrap(cell, textWidth*columns[i].Weight/weights-2*padding)
		height = max(height, float64(len(lines[i]))*lineHeight+2*padding)
	}
	turnedPage := w.makeRoom(height)
	if turnedPage {
		onNewPage()
	}
	x, y := margin, w.GetY()
	for i, column := range columns {
		width := textWidth * column.Weight / weights
		box := "D" // Draw the outline; "FD" fills it too.
		align := "L"
		if i < shaded {
			box = "FD"
		}
		if column.Numeric {
			align = "R"
		}
		w.Rect(x, y, width, height, box)
		for n, line := range lines[i] {
			w.SetXY(x+padding, y+padding+float64(n)*lineHeight)
			w.CellFormat(width-2*padding, lineHeight, line, "", 0, align, false, 0, "")
		}
		x += width
	}
	w.SetXY(margin, y+height)
}

// printable turns controls into spaces, and what lies beyond the font's plane, such as emoji, into a box.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return ' '
		case unicode.Is(unicode.Cf, r) || unicode.Is(unicode.Variation_Selector, r):
			return -1
		case r >= unicode.ReplacementChar:
			return '□'
		}
		return r
	}, text)
}

// wrap breaks text at spaces and between Chinese characters, and inside a word only if that is wider than a line.
func (w writer) wrap(text string, width float64) (lines []string) {
	runes := []rune(printable(text))
	start, breakAt := 0, 0
	for i, r := range runes {
		if i > start && (runes[i-1] == ' ' || unicode.Is(unicode.Han, r)) {
			breakAt = i
		}
		if i > start && r != ' ' && w.GetStringWidth(string(runes[start:i+1])) > width {
			if breakAt <= start {
				breakAt = i
			}
			lines = append(lines, strings.TrimRight(string(runes[start:breakAt]), " "))
			start = breakAt
		}
	}
	return append(lines, string(runes[start:]))
}
