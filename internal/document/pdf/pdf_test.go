package pdf_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/brand"
	"cloudpc/internal/document/pdf"
	"cloudpc/internal/testkit/pdftest"
)

func render(t *testing.T, sections ...pdf.Section) []byte {
	t.Helper()
	file, err := pdf.Render(pdf.Document{Title: "收款收据", Footer: "页脚", Created: time.Unix(1_800_000_000, 0), Sections: sections})
	require.NoError(t, err)
	return file
}

func TestTheLongestNameFitsBesideTheWidestLogo(t *testing.T) {
	var logo bytes.Buffer
	require.NoError(t, png.Encode(&logo, image.NewGray(image.Rect(0, 0, 768, 128))))
	own := brand.Brand{Name: "🚀⭐(\\)" + strings.Repeat("云", 35), Logo: logo.Bytes()}
	file, err := pdf.Render(pdf.Document{Brand: own, Created: time.Unix(1_800_000_000, 0)})
	require.NoError(t, err)
	text := pdftest.Text(t, file)
	assert.Equal(t, 35, strings.Count(text, "云"), "none is off the page")
	assert.Contains(t, text, `(\)`)
	assert.NotRegexp(t, "□|⭐", text)
}

func TestChineseNeedsNoFontOfTheReaders(t *testing.T) {
	facts := pdf.Section{Facts: []pdf.Fact{{Label: "抬头", Value: "北京鑫喆堃科技（集团）有限公司"}, {Label: "金额", Value: "¥1,000.50"}}}
	file := render(t, facts)
	assert.Less(t, len(file), 100<<10, "only the glyphs in use are embedded")
	assert.Equal(t, file, render(t, facts))

	text := pdftest.Text(t, file)
	assert.Contains(t, text, "北京鑫喆堃科技（集团）有限公司")
	assert.Contains(t, text, "¥1,000.50")
	fonts := strings.Split(strings.TrimSpace(string(pdftest.Run(t, file, "pdffonts", "-"))), "\n")[2:]
	require.Len(t, fonts, 1)
	assert.Regexp(t, `Identity-H\s+yes`, fonts[0])

	// Two characters that the font lacked would both be drawn as the same box.
	picture := func(s string) []byte {
		return pdftest.Run(t, render(t, pdf.Section{Heading: s}), "pdftoppm", "-r", "50", "-gray", "-")
	}
	assert.NotEqual(t, picture("喆"), picture("堃"))
}

func TestAnyTextStaysText(t *testing.T) {
	long := strings.Repeat("很长的公司名称", 30) + strings.Repeat("W", 150)
	text := pdftest.Text(t, render(t, pdf.Section{Facts: []pdf.Fact{
		{Label: "a", Value: `) Tj (\ %PDF {nb}`}, {Label: "b", Value: "笑😀\x00脸\xff"}, {Label: "c", Value: long}, {},
	}}))
	assert.Contains(t, text, `) Tj (\ %PDF {nb}`)
	assert.Contains(t, text, "笑□ 脸□")
	assert.Contains(t, strings.Join(strings.Fields(text), ""), long, "what does not fit on a line goes on the next")
}

func TestALongTableRepeatsItsHeadings(t *testing.T) {
	table := pdf.Section{Columns: []pdf.Column{{Heading: "日期", Weight: 1}, {Heading: "金额", Weight: 1, Numeric: true}}}
	for i := range 100 {
		table.Rows = append(table.Rows, []string{fmt.Sprintf("第%d天", i), "1.00"})
	}
	text := pdftest.Text(t, render(t, table))
	pages := strings.Count(text, "\f")
	assert.Greater(t, pages, 2)
	assert.Equal(t, pages, strings.Count(text, "日期"))
	assert.Equal(t, pages, strings.Count(text, "页脚"))
	assert.Equal(t, 100, strings.Count(text, "1.00"))
}
