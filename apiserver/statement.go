package apiserver

import (
	"fmt"
	"net/http"
	"reflect"

	"cloudpc/apiserver/internal/paperwork"
	"cloudpc/internal/brand"
	"cloudpc/internal/document/export"
	"cloudpc/store"
	"cloudpc/store/books"
)

type statementFormat string

func (statementFormat) Values() []string {
	return []string{"json", string(export.CSV), string(export.XLSX), "pdf"}
}

type (
	statementQuery struct {
		store.Period
		Format statementFormat `json:"format" doc:"json by default."`
	}
	staffStatementQuery struct {
		customerFilter
		statementQuery
	}
)

// statementRoute declares a route that answers with a statement, in the envelope or as a file.
func statementRoute[In any](operation string, who access, summary string, fn func(*call, In) error) route {
	r := raw(operation, who, summary, fn, export.CSV.ContentType(), export.XLSX.ContentType(), pdfType)
	r.out = reflect.TypeFor[books.Statement]()
	return r
}

func sendStatement(c *call, userID int64, q statementQuery) error {
	statement, err := c.Store.Statement(c.ctx, userID, q.Period, c.lang)
	if err != nil {
		return err
	}
	if q.Format == "" || q.Format == "json" {
		c.reply(envelope{Code: http.StatusOK, Message: c.message.In(c.lang), Data: statement})
		return nil
	}
	return downloadStatement(c, statement, q.Format)
}

func downloadStatement(c *call, statement books.Statement, f statementFormat) error {
	release, err := c.takeSlot(c.exports)
	if err != nil {
		return err
	}
	defer release()
	contentType := export.Format(f).ContentType()
	render := func(brand.Brand) ([]byte, error) {
		return paperwork.StatementSheet(statement, export.Format(f), c.lang)
	}
	if f == "pdf" {
		contentType = pdfType
		render = func(own brand.Brand) ([]byte, error) {
			return paperwork.StatementPDF(statement, c.Store.Now(), own, c.lang)
		}
	}
	file, err := c.renderBranded(render)
	if err != nil {
		return fmt.Errorf("rendering the statement: %w", err)
	}
	c.download(fmt.Sprintf("statement-%s-%s.%s", statement.StartDate, statement.EndDate, f), contentType, file)
	return nil
}

var _ = mount("My bills",
	statementRoute("GET /api/billing/statement", teamManagers, "Read my statement of a period, by default this month so far",
		func(c *call, q statementQuery) error { return sendStatement(c, c.by.WalletID(), q) }),
)

var _ = mount("Finance",
	statementRoute("GET /api/admin/finance/statement", adminsAndFinance, "Read the statement of a period, of all customers or of one",
		func(c *call, q staffStatementQuery) error { return sendStatement(c, q.UserID, q.statementQuery) }),
)
