package apiserver

import (
	"fmt"
	"io"
	"net/http"
	"path"
	"reflect"
	"strings"
	"time"

	"cloudpc/internal/document/export"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store"
)

// exportTimeout bounds how long a slow download holds a snapshot of the database.
const exportTimeout = 10 * time.Minute

// exportList streams every row of a list as a file. Its columns are the fields that have a col tag.
func exportList[Row any](c *call, rows *store.List[Row], f export.Format) error {
	release, err := c.takeSlot(c.exports, 0)
	if err != nil {
		return err
	}
	defer release()
	var columns []field
	var headings []string
	for _, column := range fieldsOf(reflect.TypeFor[Row]()) {
		if zh, en, ok := strings.Cut(column.Tag.Get("col"), "|"); ok {
			columns = append(columns, column)
			headings = append(headings, i18n.T(zh, en).In(c.lang))
		}
	}
	var file export.Writer
	out := &abortableWriter{to: c.http.Writer}
	begin := func(total int64) (err error) {
		if f == export.XLSX && total > export.MaxXLSXRows {
			return fault.ExportTooLarge.With(total)
		}
		_ = http.NewResponseController(c.http.Writer).SetWriteDeadline(time.Now().Add(exportTimeout))
		c.attach(fmt.Sprintf("%s-%s.%s", path.Base(c.route.path), c.Store.Now().Day(c.Config.Zone), f), f.ContentType())
		file, err = export.New(out, f, headings)
		return err
	}
	cells := make([]any, len(columns))
	writeRow := func(row *Row) error {
		for i, column := range columns {
			cells[i] = exportCell(reflect.ValueOf(row).Elem().FieldByIndex(column.Index), c.lang)
		}
		return file.Row(cells)
	}
	err = rows.Stream(c.ctx, c.lang, begin, writeRow)
	if err != nil {
		out.aborted = true
	}
	if file != nil {
		closeErr := file.Close()
		if err == nil {
			err = closeErr
		}
	}
	return err
}

// abortableWriter drops what is written after an export has failed. Closing the file writes its ending, and a client
// that received that would take the file for a whole one.
type abortableWriter struct {
	to      io.Writer
	aborted bool
}

func (w *abortableWriter) Write(p []byte) (int, error) {
	if w.aborted {
		return 0, http.ErrAbortHandler
	}
	return w.to.Write(p)
}

func exportCell(v reflect.Value, lang i18n.Lang) any {
	v = reflect.Indirect(v)
	if !v.IsValid() {
		return nil
	}
	switch value := v.Interface().(type) {
	case money.Amount, instant.Instant, instant.Day, int64, bool, string:
		return value
	case enumeration:
		return enumName(v, lang)
	default:
		return fmt.Sprint(value)
	}
}
