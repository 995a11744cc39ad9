package apiserver

import (
	"cmp"
	"fmt"

	"cloudpc/apiserver/internal/paperwork"
	"cloudpc/internal/brand"
	"cloudpc/internal/document/export"
	"cloudpc/store"
	"cloudpc/store/books"
)

type reportFormat string

func (reportFormat) Values() []string { return []string{"pdf", "xlsx"} }

type reportFile struct {
	store.Target
	Format reportFormat `json:"format" doc:"pdf by default."`
}

func downloadReport(c *call, in reportFile) error {
	release, err := c.takeSlot(c.exports)
	if err != nil {
		return err
	}
	defer release()
	extension := cmp.Or(string(in.Format), "pdf")
	contentType := pdfType
	if in.Format == "xlsx" {
		contentType = export.XLSX.ContentType()
	}
	figures, err := c.Store.TakeFinanceReport(c.ctx, c.by, in.ID, extension)
	if err != nil {
		return err
	}
	file, err := c.renderBranded(func(own brand.Brand) ([]byte, error) {
		if in.Format == "xlsx" {
			return paperwork.ReportXLSX(figures, c.lang)
		}
		return paperwork.ReportPDF(figures, own, c.lang)
	})
	if err != nil {
		return fmt.Errorf("rendering the report: %w", err)
	}
	c.download(fmt.Sprintf("finance-%s-%s.%s", figures.Report.Span, figures.Report.StartDate, extension), contentType, file)
	return nil
}

var _ = mount("Finance",
	handle("GET /api/admin/finance/dashboard", allStaff, "Read today's and this month's money, and what waits for finance",
		func(c *call, _ none) (books.FinanceDashboard, error) {
			return c.Store.FinanceDashboard(c.ctx)
		}),
	handle("GET /api/admin/finance/statistics", allStaff, "Read the business, order and user overviews of a period, and its trend",
		func(c *call, q books.FinanceQuery) (books.FinanceStatistics, error) {
			return c.Store.FinanceStatistics(c.ctx, q)
		}),
	handle("GET /api/admin/finance/top-customers", adminsAndFinance, "Rank customers by what they spent",
		func(c *call, q books.TopQuery) (books.TopCustomers, error) {
			return c.Store.TopCustomers(c.ctx, q)
		}),
	handle("GET /api/admin/finance/margins", adminsAndFinance, "Read each plan's income, estimated cloud cost and margin",
		func(c *call, p store.Period) (books.Margins, error) {
			return c.Store.Margins(c.ctx, p)
		}),
	direct("PUT /api/admin/finance/margins/{id}", financeStaff, "Set what the cloud charges for the plan with this id",
		(*store.Store).SetCloudRates).
		says("已保存", "Saved"),
	list("/api/admin/finance/reports", adminsAndFinance, "List the daily, weekly and monthly reports",
		func(c *call, f books.ReportFilter) *store.List[books.FinanceReport] {
			return c.Store.FinanceReports(f)
		}),
	direct("POST /api/admin/finance/reports", financeStaff, "Make a report now, or make one again",
		(*store.Store).MakeFinanceReport).
		says("报表已生成", "The report is made"),
	raw("GET /api/admin/finance/reports/{id}/file", adminsAndFinance, "Download a report",
		downloadReport, pdfType, export.XLSX.ContentType()),
)
