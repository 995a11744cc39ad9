package apiserver

import (
	"fmt"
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

type format string

func (format) Values() []string { return []string{"json", string(export.CSV), string(export.XLSX)} }

type paging struct {
	Page   int64  `json:"page" in:"min=1,max=100000000"`
	Size   int64  `json:"page_size" in:"min=1,max=1000" doc:"20 if absent."`
	Format format `json:"format" doc:"csv and xlsx export every page."`
}

// Page is one page of a list.
type Page[Row any] struct {
	Total int64 `json:"total"`
	Page  int64 `json:"page"`
	Size  int64 `json:"page_size"`
	Items []Row `json:"items"`
}

// SummedPage is a page with figures for the whole list.
type SummedPage[Row, Summary any] struct {
	Page[Row]
	Summary Summary `json:"summary"`
}

// list declares a GET route for a list, which can be paged and exported.
func list[In, Row any](path string, who access, summary string, query func(*call, In) *store.List[Row]) route {
	return listRoute(path, who, summary, func(c *call, in In) (*store.List[Row], error) { return query(c, in), nil }, barePage[In, Row])
}

func barePage[In, Row any](_ *call, _ In, p Page[Row]) (Page[Row], error) { return p, nil }

// summedList is list with a summary on every page.
func summedList[In, Row, Summary any](path string, who access, summary string, query func(*call, In) *store.List[Row], sum func(*call, In) (Summary, error)) route {
	return listRoute(path, who, summary, func(c *call, in In) (*store.List[Row], error) { return query(c, in), nil },
		func(c *call, in In, p Page[Row]) (SummedPage[Row, Summary], error) {
			s, err := sum(c, in)
			return SummedPage[Row, Summary]{p, s}, err
		})
}

func listRoute[In, Row, Out any](path string, who access, summary string, query func(*call, In) (*store.List[Row], error), wrap func(*call, In, Page[Row]) (Out, error)) route {
	r := raw("GET "+path, who, summary, func(c *call, in In) error {
		p := paging{Page: 1, Size: 20, Format: "json"}
		if err := c.bind(&p); err != nil {
			return err
		}
		rows, err := query(c, in)
		if err != nil {
			return err
		}
		if p.Format != "json" {
			return exportList(c, rows, export.Format(p.Format))
		}
		page := Page[Row]{Page: p.Page, Size: p.Size}
		if page.Items, page.Total, err = rows.Page(c.ctx, c.lang, p.Page, p.Size); err != nil {
			return err
		}
		out, err := wrap(c, in, page)
		if err == nil {
			c.reply(envelope{Code: http.StatusOK, Message: c.message.In(c.lang), Data: out})
		}
		return err
	}, export.CSV.ContentType(), export.XLSX.ContentType())
	r.in, r.out = append(r.in, reflect.TypeFor[paging]()), reflect.TypeFor[Out]()
	return r
}

// exportTimeout bounds how long a slow download holds a snapshot of the database.
const exportTimeout = 10 * time.Minute

func exportList[Row any](c *call, rows *store.List[Row], f export.Format) error {
	release, err := c.occupy(c.exports, 0)
	if err != nil {
		return err
	}
	defer release()
	var columns []field
	var headings []string
	for _, column := range fieldsOf(reflect.TypeFor[Row]()) {
		if zh, en, ok := strings.Cut(column.Tag.Get("col"), "|"); ok {
			columns, headings = append(columns, column), append(headings, i18n.T(zh, en).In(c.lang))
		}
	}
	var file export.Writer
	out := &gate{c: c}
	cells := make([]any, len(columns))
	err = rows.Stream(c.ctx, c.lang, func(total int64) (err error) {
		if f == export.XLSX && total > export.MaxXLSXRows {
			return fault.ExportTooLarge.With(total)
		}
		_ = http.NewResponseController(c.http.Writer).SetWriteDeadline(time.Now().Add(exportTimeout))
		c.attach(fmt.Sprintf("%s-%s.%s", path.Base(c.route.path), c.Store.Now().Day(c.Config.Zone), f), f.ContentType())
		file, err = export.New(out, f, headings)
		return err
	}, func(row *Row) error {
		for i, column := range columns {
			cells[i] = cell(reflect.ValueOf(row).Elem().FieldByIndex(column.Index), c.lang)
		}
		return file.Row(cells)
	})
	if out.shut = err != nil; file != nil {
		if closeErr := file.Close(); err == nil {
			err = closeErr
		}
	}
	return err
}

// gate keeps the end of a failed export from the client, who would take it for a whole file.
type gate struct {
	c    *call
	shut bool
}

func (g *gate) Write(p []byte) (int, error) {
	if g.shut {
		return 0, http.ErrAbortHandler
	}
	return g.c.http.Writer.Write(p)
}

func cell(v reflect.Value, lang i18n.Lang) any {
	if v = reflect.Indirect(v); !v.IsValid() {
		return nil
	}
	switch value := v.Interface().(type) {
	case money.Amount, instant.Instant, instant.Day, int64, bool, string:
		return value
	case enumeration:
		return wordCode(v, lang)
	default:
		return fmt.Sprint(value)
	}
}
