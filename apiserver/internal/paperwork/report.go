package paperwork

import (
	"fmt"

	"cloudpc/internal/brand"
	"cloudpc/internal/document/export"
	"cloudpc/internal/document/pdf"
	"cloudpc/internal/i18n"
	"cloudpc/store"
	"cloudpc/store/books"
)

type report struct {
	translator
	books.ReportFigures
}

func (r report) title() string {
	return map[store.Span]string{
		store.ByDay: r.say("财务日报", "Daily finance report"), store.ByWeek: r.say("财务周报", "Weekly finance report"),
		store.ByMonth: r.say("财务月报", "Monthly finance report"),
	}[r.Report.Span]
}

func (r report) period() string {
	text := string(r.Report.StartDate)
	if r.Report.Span != store.ByDay {
		text += r.say(" 至 ", " to ") + string(r.Report.EndDate)
	}
	if !r.Report.Complete {
		text += r.say("（周期尚未结束）", " (not over yet)")
	}
	return text
}

func (r report) footer() string { return r.footerAt(r.Report.CreatedAt) }

func rate(percent *books.Percent) string {
	if percent == nil {
		return "-"
	}
	return percent.String() + "%"
}

func (r report) tables() []table {
	all := []table{r.income(), r.statement(), r.customers(), r.usage()}
	if r.Report.Span != store.ByDay {
		all = append(all, r.days())
	}
	return all
}

func (r report) income() table {
	f := r.Statistics.Total
	return table{
		heading: r.say("收入统计", "Income"), columns: []pdf.Column{r.label("项目", "Item", 2), r.figure("数值", "Value")},
		rows: [][]any{
			{r.say("充值（现金）", "Top-ups (cash)"), f.TopUps},
			{r.say("其中在线支付", "Of which paid online"), f.Online},
			{r.say("退款", "Refunds"), f.Refunds},
			{r.say("净收入（充值减退款）", "Net (top-ups less refunds)"), f.Net},
			{r.say("净收入较此前同样天数", "Net, against as many days before"), rate(r.Statistics.Business.Growth)},
			{r.say("消费", "Consumption"), f.Consumption},
			{r.say("其中现金", "Of which cash"), f.CashConsumption},
			{r.say("赠送", "Bonus given"), f.BonusGiven},
			{r.say("在线订单数", "Orders paid online"), f.Orders},
			{r.say("退款笔数", "Number of refunds"), f.RefundCount},
			{r.say("充值用户数", "Customers who paid"), f.Payers},
			{r.say("消费用户数", "Customers who spent"), f.Spenders},
		},
	}
}

func (r report) statement() table {
	s := r.Statement
	if s == nil {
		return table{heading: r.say("对账单", "Statement"), note: r.say("本报表生成后账目有变动，重新生成即可得到对账单。",
			"The books of this period have changed since the report was made. Make it again to have its statement.")}
	}
	s.Translate(i18n.Lang(r.translator))
	t := r.statementTable(*s)
	if r.OpeningNow != (books.Balances{Cash: s.Cash.Opening, Bonus: s.Bonus.Opening}) {
		t.note = fmt.Sprintf(r.say("本报表生成后，更早日期的分钟费用有补扣或退还，期初余额现为现金 %s、赠送 %s。",
			"Minutes of earlier days have been charged or given back since this report was made. The opening is now %s cash and %s bonus."),
			withThousands(r.OpeningNow.Cash), withThousands(r.OpeningNow.Bonus))
	}
	return t
}

func (r report) customers() table {
	tiers := map[store.Tier]string{store.Trial: r.say("试用", "Trial"), store.Normal: r.say("普通", "Normal"), store.VIP: "VIP"}
	t := table{heading: r.say("消费排行", "Top customers"), columns: []pdf.Column{
		r.label("用户", "Customer", 2.4), r.label("分类", "Tier", 0.7),
		r.figure("消费", "Consumption"), r.figure("占比", "Share"), r.figure("充值", "Top-ups"),
	}}
	for _, c := range r.Top.Items {
		t.rows = append(t.rows, []any{c.CompanyName, tiers[c.Tier], c.Consumption, rate(c.Share), c.TopUps})
	}
	if len(t.rows) == 0 {
		t.note = r.say("本期没有用户消费。", "No customer spent anything in this period.")
	}
	return t
}

func (r report) usage() table {
	t := table{
		heading: r.say("使用统计", "Usage"), columns: []pdf.Column{
			r.label("配置或应用", "Plan or app", 1.5), r.figure("运行分钟", "Minutes"), r.figure("收入", "Income"),
			r.figure("估算成本", "Est. cost"), r.figure("毛利", "Margin"), r.figure("毛利率", "Margin rate"),
		},
		note: r.say("成本按财务填写的云端单价估算，不含开关机等不向用户计费的时间。",
			"Cost is estimated from the cloud rates that finance has entered, and leaves out time that customers do not pay for."),
	}
	total := r.Statistics.Total
	otherMinutes, otherIncome := total.Minutes, total.Consumption
	for _, p := range r.Plans {
		t.rows = append(t.rows, []any{p.Name, p.Minutes, p.Income, p.Cost, p.Margin, rate(p.Rate)})
		otherMinutes -= p.Minutes
		otherIncome -= p.Income
	}
	if cost := r.Images.Cost; cost != 0 {
		t.rows = append(t.rows, []any{r.say("镜像存储", "Stored images"), "-", "-", cost, -cost, "-"})
	}
	for _, app := range r.Apps {
		t.rows = append(t.rows, []any{r.say("应用：", "App: ") + app.Name, "-", app.Income, "-", "-", "-"})
		otherIncome -= app.Income
	}
	if otherMinutes != 0 || otherIncome != 0 { // A PC may have the hardware of no plan.
		t.rows = append(t.rows, []any{r.say("其他", "Other"), otherMinutes, otherIncome, "-", "-", "-"})
	}
	t.rows = append(t.rows, []any{r.say("合计", "Total"), total.Minutes, total.Consumption, "-", "-", "-"})
	return t
}

func (r report) days() table {
	t := table{heading: r.say("每日明细", "Day by day"), columns: []pdf.Column{
		r.label("日期", "Date", 1), r.figure("充值", "Top-ups"), r.figure("退款", "Refunds"), r.figure("净收入", "Net"),
		r.figure("消费", "Consumption"), r.figure("运行分钟", "Minutes"),
	}}
	for _, day := range r.Statistics.Trend {
		t.rows = append(t.rows, []any{day.Date, day.TopUps, day.Refunds, day.Net, day.Consumption, day.Minutes})
	}
	return t
}

// ReportPDF is a finance report to read.
func ReportPDF(figures books.ReportFigures, own brand.Brand, lang i18n.Lang) ([]byte, error) {
	r := report{translator(lang), figures}
	d := pdf.Document{Brand: own, Title: r.title(), Subtitle: r.period(), Footer: r.footer(), Created: r.Report.CreatedAt.Time()}
	for _, t := range r.tables() {
		d.Sections = append(d.Sections, t.section())
	}
	return pdf.Render(d)
}

// ReportXLSX is a finance report to calculate with: the same tables, one below another, with amounts as numbers.
func ReportXLSX(figures books.ReportFigures, lang i18n.Lang) ([]byte, error) {
	r := report{translator(lang), figures}
	rows := [][]any{{r.footer()}}
	for _, t := range r.tables() {
		var headings []any
		for _, column := range t.columns {
			headings = append(headings, column.Heading)
		}
		rows = append(rows, nil, []any{t.heading}, headings)
		rows = append(rows, t.rows...)
		if t.note != "" {
			rows = append(rows, []any{t.note})
		}
	}
	return renderSheet(export.XLSX, []string{r.title() + " " + r.period(), "", "", "", "", ""}, rows)
}
