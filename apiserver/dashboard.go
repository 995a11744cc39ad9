package apiserver

import (
	"cmp"

	"cloudpc/store"
	"cloudpc/store/books"
)

type chartRange struct {
	Days int64 `json:"days" in:"min=1,max=366" doc:"How far back the charts go; 7 if absent."`
}

var _ = mount("Statistics",
	handle("GET /api/admin/dashboard", allStaff, "Read the dashboard", func(c *call, in chartRange) (books.Dashboard, error) {
		return c.Store.Dashboard(c.ctx, int(cmp.Or(in.Days, 7)))
	}),
	handle("GET /api/admin/setup", superAdmins, "List what is left to set up", func(c *call, _ none) (books.Setup, error) {
		return c.Store.Setup(c.ctx, c.by, books.Deployment{PublicURL: c.Config.Payments.PublicURL, HasGateway: len(c.Gateways) > 0})
	}),
	direct("PUT /api/admin/setup/dismissal", superAdmins, "Dismiss an optional step of the set-up, or bring it back",
		(*store.Store).DismissSetupStep).
		says("已保存", "Saved"),
	list("/api/admin/reports/daily", allStaff, "List the daily reports",
		func(c *call, p store.Period) *store.List[books.DailyReport] {
			return c.Store.DailyReports(p)
		}),
	handle("GET /api/admin/me/report-mail", allStaff, "Read whether I get the daily report by mail",
		func(c *call, _ none) (books.ReportMail, error) { return c.Store.ReportMail(c.ctx, c.by) }),
	direct("PUT /api/admin/me/report-mail", allStaff, "Choose whether I get the daily report by mail", (*store.Store).ChooseReportMail).
		says("已保存", "Saved"),
)
