package books

import (
	"context"

	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// DailyReport sums up one day.
type DailyReport struct {
	Date          instant.Day     `db:"day" json:"date" col:"日期|Date"`
	NewUsers      int64           `db:"new_users" json:"new_users" col:"新增用户|New customers"`
	NewContainers int64           `db:"new_containers" json:"new_containers" col:"新增云电脑|New PCs"`
	ActiveUsers   int64           `db:"active_users" json:"active_users" col:"消费用户|Paying customers"`
	Minutes       int64           `db:"running_minutes" json:"running_minutes" col:"运行分钟|Minutes"`
	Income        money.Amount    `db:"income" json:"income" col:"收入|Income"`
	CashIncome    money.Amount    `db:"cash_income" json:"cash_income" col:"其中现金|Of which cash"`
	Refunded      money.Amount    `db:"refunded" json:"refunded" col:"退还分钟费用|Minutes given back"`
	Recharged     money.Amount    `db:"recharged" json:"recharged" col:"充值|Top-ups" doc:"Cash paid in, online and offline."`
	CreatedAt     instant.Instant `db:"created_at" json:"created_at" col:"生成时间|Made"`
	BonusGiven    money.Amount    `db:"bonus_given" json:"bonus_given" col:"赠送|Bonus given"`
	Refunds       money.Amount    `db:"refunds" json:"refunds" col:"退款|Refunds" doc:"Approved, less what failed."`
}

// DailyReports lists the reports, newest first.
func (s *Store) DailyReports(p db.Period) *db.List[DailyReport] {
	q := db.Select[DailyReport]("*", "daily_reports", "day DESC")
	q.DayIn("day", p)
	return q.List(s.db)
}

// reviseDays is how far back reports are made again, since minutes can be charged late.
const reviseDays = 7

// MakeDailyReports reports on every day up to yesterday that has no report yet, and revises the last few and any
// whose minutes have been given back since. It then mails yesterday's to the staff who want it.
func (s *Store) MakeDailyReports(ctx context.Context) error {
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.LockInstallation()
		installedOn := tx.InstalledOn()
		var lastReported instant.Day
		tx.Get(&lastReported, `SELECT COALESCE(MAX(day), ?) FROM daily_reports`, installedOn)
		if err := tx.Err(); err != nil {
			return err
		}
		for day := max(lastReported.Add(-reviseDays), installedOn); day < tx.Today(); day = day.Add(1) {
			saveDailyReport(tx, dailyReportOf(tx, day))
		}
		outdated := db.All[instant.Day](tx, `SELECT day FROM daily_reports r
			WHERE refunded <> (SELECT `+wallet.SumGivenBack+` FROM overall_totals WHERE day = r.day)`)
		for _, day := range outdated {
			saveDailyReport(tx, dailyReportOf(tx, day))
		}
		mailDailyReport(tx)
		return nil
	})
}

func dailyReportOf(tx *db.Tx, day instant.Day) DailyReport {
	p := db.Between(day, day)
	activity := activityIn(tx, p)
	flow := flowIn(tx, p)
	return DailyReport{
		Date:          day,
		NewUsers:      activity.NewUsers,
		NewContainers: activity.NewContainers,
		ActiveUsers:   flow.Spenders,
		Minutes:       flow.Minutes,
		Income:        flow.Consumption,
		CashIncome:    flow.CashConsumption,
		Refunded:      tx.Amount(`SELECT `+wallet.SumGivenBack+` FROM overall_totals WHERE day = ?`, day),
		Recharged:     flow.TopUps,
		BonusGiven:    flow.BonusGiven,
		Refunds:       flow.Refunds,
		CreatedAt:     tx.Now(),
	}
}

func saveDailyReport(tx *db.Tx, r DailyReport) {
	tx.Exec(`DELETE FROM daily_reports WHERE day = ?`, r.Date)
	tx.Exec(`INSERT INTO daily_reports (day, new_users, new_containers, active_users, running_minutes,
		income, cash_income, refunded, recharged, bonus_given, refunds, created_at) VALUES (`+db.Placeholders(12)+`)`,
		r.Date, r.NewUsers, r.NewContainers, r.ActiveUsers, r.Minutes,
		r.Income, r.CashIncome, r.Refunded, r.Recharged, r.BonusGiven, r.Refunds, r.CreatedAt)
}
