package paperwork

import (
	"fmt"

	"cloudpc/internal/brand"
	"cloudpc/internal/document/export"
	"cloudpc/internal/document/pdf"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/books"
)

func (t translator) statementTable(s books.Statement) table {
	row := func(text string, cash, bonus money.Amount) []any { return []any{text, cash, bonus, cash + bonus} }
	rows := [][]any{row(t.say("期初余额", "Opening balance"), s.Cash.Opening, s.Bonus.Opening)}
	for i, line := range s.Cash.Lines {
		rows = append(rows, row(line.Text, line.Amount, s.Bonus.Lines[i].Amount))
	}
	closing := t.say("期末余额", "Closing balance")
	if !s.Complete {
		closing = t.say("期末余额（期间未结束）", "Closing balance, so far")
	}
	rows = append(rows, row(closing, s.Cash.Closing, s.Bonus.Closing))
	return table{
		heading: t.say("对账单", "Statement"), rows: rows, exact: true,
		columns: []pdf.Column{t.label("项目", "Item", 2.4), t.figure("现金", "Cash"), t.figure("赠送", "Bonus"), t.figure("合计", "Total")},
	}
}

// peopleTable says who spent what. Its amounts are costs, so they have the opposite sign to the statement's lines.
func (t translator) peopleTable(s books.Statement) table {
	var rows [][]any
	var total books.SpendingTotal
	for _, p := range s.People {
		rows = append(rows, []any{t.nameOf(p), p.Minutes, p.Cash, p.Bonus, p.Cost})
		total.Minutes += p.Minutes
		total.Cash += p.Cash
		total.Bonus += p.Bonus
	}
	rows = append(rows, []any{t.say("合计", "Total"), total.Minutes, total.Cash, total.Bonus, total.Cash + total.Bonus})
	return table{
		heading: t.say("各成员消费", "Spending by member"), rows: rows, exact: true,
		columns: []pdf.Column{
			t.label("成员", "Member", 2.4), t.figure("分钟数", "Minutes"),
			t.figure("现金", "Cash"), t.figure("赠送", "Bonus"), t.figure("合计", "Total"),
		},
	}
}

func (t translator) nameOf(p books.PersonSpending) string {
	switch {
	case p.MemberID == 0 && p.AppCost != 0:
		return p.Name + t.say("（负责人，含应用消费）", " (owner, with apps)")
	case p.MemberID == 0:
		return p.Name + t.say("（负责人）", " (owner)")
	case p.Removed:
		return p.Name + t.say("（已移除）", " (removed)")
	}
	return p.Name
}

func (t translator) holderOf(s books.Statement) string {
	if s.UserID == 0 {
		return t.say("全部用户", "All customers")
	}
	return fmt.Sprintf("%s (ID %d)", s.CompanyName, s.UserID)
}

// StatementPDF is a statement to read.
func StatementPDF(s books.Statement, made instant.Instant, own brand.Brand, lang i18n.Lang) ([]byte, error) {
	t := translator(lang)
	lines := t.statementTable(s)
	title := lines.heading
	lines.heading = t.holderOf(s)
	sections := []pdf.Section{lines.section()}
	if len(s.People) > 0 {
		sections = append(sections, t.peopleTable(s).section())
	}
	return pdf.Render(pdf.Document{
		Title: title, Subtitle: string(s.StartDate) + t.say(" 至 ", " to ") + string(s.EndDate),
		Brand: own, Footer: t.footerAt(made), Created: made.Time(), Sections: sections,
	})
}

// StatementSheet is a statement to calculate with. Each row says whose it is and of which period, so that several
// files can be pasted together.
func StatementSheet(s books.Statement, f export.Format, lang i18n.Lang) ([]byte, error) {
	t := translator(lang)
	lines := t.statementTable(s)
	var headings []string
	for _, column := range lines.columns {
		headings = append(headings, column.Heading)
	}
	headings = append(headings, t.say("用户", "Customer"), t.say("开始日期", "From"), t.say("结束日期", "To"))
	for i := range lines.rows {
		lines.rows[i] = append(lines.rows[i], t.holderOf(s), s.StartDate, s.EndDate)
	}
	if len(s.People) == 0 {
		return renderSheet(f, headings, lines.rows)
	}
	headings = append(headings, t.say("成员ID", "Member ID"), t.say("分钟数", "Minutes"))
	for i := range lines.rows {
		lines.rows[i] = append(lines.rows[i], nil, nil)
	}
	// These follow the closing balance, and have the sign of the lines that they divide.
	for _, p := range s.People {
		item := t.say("其中消费：", "Of which spent by ") + t.nameOf(p)
		lines.rows = append(lines.rows, []any{item, -p.Cash, -p.Bonus, -p.Cost, t.holderOf(s), s.StartDate, s.EndDate, p.MemberID, p.Minutes})
	}
	return renderSheet(f, headings, lines.rows)
}
