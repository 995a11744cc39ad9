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
	list("/api/admin/reports/daily", allStaff, "List the daily reports",
		func(c *call, p store.Period) *store.List[books.DailyReport] {
			return c.Store.DailyReports(p)
		}),
)
