package export

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"

	"cloudpc/internal/userinput"
)

type csvWriter struct {
	out    *csv.Writer
	record []string
}

func newCSV(w io.Writer, headers []string) (Writer, error) {
	// Without the byte-order mark, Excel reads Chinese in the system's legacy encoding.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return nil, err
	}
	c := &csvWriter{out: csv.NewWriter(w)}
	c.out.UseCRLF = true
	for _, header := range headers {
		c.record = append(c.record, escapeFormula(header))
	}
	return c, c.out.Write(c.record)
}

func (c *csvWriter) Row(cells []any) error {
	c.record = c.record[:0]
	for _, cell := range cells {
		field, err := text(cell)
		if err != nil {
			return err
		}
		if _, isText := cell.(string); isText {
			field = escapeFormula(field)
		}
		c.record = append(c.record, field)
	}
	return c.out.Write(c.record)
}

func (c *csvWriter) Close() error {
	c.out.Flush()
	return c.out.Error()
}

// escapeFormula puts an apostrophe before text that a spreadsheet would run as a formula.
func escapeFormula(s string) string {
	if first, _ := utf8.DecodeRuneInString(userinput.Trim(s)); strings.ContainsRune("=+-@＝＋－＠", first) {
		return "'" + s
	}
	return s
}
