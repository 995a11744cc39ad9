package books

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// reportLetter holds only the daily report, which every role may read in the console.
var reportLetter = messages.Template{
	Kind: "daily_report",
	Content: i18n.T(`收入：%s元，其中现金%s元
充值：%s元
赠送：%s元
退款：%s元
退还分钟费用：%s元
运行分钟：%d
消费用户：%d
新增用户：%d
新增云电脑：%d

补扣或退还的分钟会使数字变动，以管理后台的报表为准。可在管理后台的账号页面停止接收。`, `Income: ¥%s, of which ¥%s is cash
Top-ups: ¥%s
Bonus given: ¥%s
Refunds: ¥%s
Minutes given back: ¥%s
Minutes run: %d
Paying customers: %d
New customers: %d
New PCs: %d

Minutes that are charged late or given back can change these figures; the console has the latest. You can turn this mail off on your account page there.`),
}

// ReportMailChoice is whether one of the staff gets the daily report by mail.
type ReportMailChoice struct {
	Enabled  bool            `db:"enabled" json:"enabled" in:"required"`
	Email    string          `db:"email" json:"email" in:"email,max=254" doc:"Needed if it is enabled."`
	Language wallet.Language `db:"language" json:"language" doc:"Chinese if absent."`
}

func (c ReportMailChoice) logValues() adminlog.Values {
	return adminlog.Values{"enabled": c.Enabled, "email": c.Email, "language": c.Language}
}

// ReportMail is that choice, with what has come of it.
type ReportMail struct {
	ReportMailChoice
	LastDay        *instant.Day `db:"last_day" json:"last_report_date" doc:"Of the latest report that was put in the outbox. Null for none."`
	MailConfigured bool         `db:"-" json:"mail_configured" doc:"Nothing is sent without a mail server."`
}

// ReportMail reads the choice of one of the staff.
func (s *Store) ReportMail(ctx context.Context, by caller.Caller) (ReportMail, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (ReportMail, error) { return reportMailOf(tx, by.ID), nil })
}

func reportMailOf(tx *db.Tx, adminID int64) ReportMail {
	var mail ReportMail
	found := tx.Get(&mail, `SELECT enabled, email, language, NULLIF(last_day, '') AS last_day FROM report_subscriptions WHERE admin_id = ?`, adminID)
	if !found {
		mail = ReportMail{ReportMailChoice: ReportMailChoice{Language: wallet.Language(i18n.ZH)}}
	}
	mail.MailConfigured = tx.Channels().Mail
	return mail
}

// ChooseReportMail saves the caller's own choice. It is logged, because it sends the company's figures out.
func (s *Store) ChooseReportMail(ctx context.Context, by caller.Caller, in ReportMailChoice) (ReportMail, error) {
	if in.Enabled && in.Email == "" {
		return ReportMail{}, fault.Field("email", i18n.T("接收日报时必须填写", "is needed to get the daily report"))
	}
	if in.Language == "" {
		in.Language = wallet.Language(i18n.ZH)
	}
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (ReportMail, error) {
		before := reportMailOf(tx, by.ID)
		if in.Enabled && !before.MailConfigured {
			return ReportMail{}, fault.Field("enabled", i18n.T("需要先配置邮件服务器（SMTP_ADDR）", "needs a mail server; set SMTP_ADDR first"))
		}
		tx.Exec(`INSERT INTO report_subscriptions (admin_id, enabled, email, language) VALUES (?, ?, ?, ?)
			ON CONFLICT (admin_id) DO UPDATE SET enabled = excluded.enabled, email = excluded.email, language = excluded.language`,
			by.ID, in.Enabled, in.Email, in.Language)
		adminlog.RecordDifferences(tx, by, adminlog.Change{
			Action: "choose_report_mail", TargetType: "admin", TargetID: by.ID, Before: before.logValues(), After: in.logValues(),
		})
		return reportMailOf(tx, by.ID), nil
	})
}

// mailDailyReport sends yesterday's report to the staff who want it, can sign in, and have not had it. The installation
// must be locked.
func mailDailyReport(tx *db.Tx) {
	type subscriber struct {
		ReportMailChoice
		AdminID int64 `db:"admin_id"`
	}
	tx.Exec(`DELETE FROM report_subscriptions WHERE admin_id IN (SELECT id FROM admins WHERE deleted_at <> 0)`)
	var r DailyReport
	found := tx.Get(&r, `SELECT * FROM daily_reports WHERE day = ?`, tx.Today().Add(-1))
	if !found || !tx.Channels().Mail {
		return
	}
	letter := reportLetter
	letter.Title = i18n.T("%s 日报", "Daily report for %s").With(string(r.Date))
	subscribers := db.All[subscriber](tx, `SELECT s.admin_id, s.email, s.language FROM report_subscriptions s
		JOIN admins a ON a.id = s.admin_id WHERE s.enabled AND a.status = 1 AND s.last_day < ? ORDER BY s.admin_id`, r.Date)
	for _, to := range subscribers {
		messages.MailStaff(tx, to.Email, i18n.Lang(to.Language), letter,
			r.Income, r.CashIncome, r.Recharged, r.BonusGiven, r.Refunds, r.Refunded, r.Minutes, r.ActiveUsers, r.NewUsers, r.NewContainers)
		tx.Exec(`UPDATE report_subscriptions SET last_day = ? WHERE admin_id = ?`, r.Date, to.AdminID)
	}
}
