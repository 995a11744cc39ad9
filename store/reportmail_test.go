package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/store/accounts"
	"cloudpc/store/books"
	"cloudpc/store/messages"
)

func TestTheDailyReportIsMailedOnceADayToTheStaffWhoWantIt(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		subscribe := func(name string, choice books.ReportMailChoice) int64 {
			id := must(f.CreateStaff(f.ctx, f.owner, accounts.NewStaff{Username: name, Password: password, Role: Analyst})).ID
			choice.Email = name + "@example.com"
			must(f.ChooseReportMail(f.ctx, Caller{Realm: Staff, ID: id, Name: name}, choice))
			return id
		}
		subscribe("english", books.ReportMailChoice{Enabled: true, Language: "en"})
		subscribe("chinese", books.ReportMailChoice{Enabled: true})
		subscribe("unwilling", books.ReportMailChoice{})
		disabled := subscribe("disabled", books.ReportMailChoice{Enabled: true})
		must(f.UpdateStaff(f.ctx, f.owner, accounts.StaffChange{Target: Target{ID: disabled}, Status: new(int64)}))
		must(f.DeleteStaff(f.ctx, f.owner, Target{ID: subscribe("deleted", books.ReportMailChoice{Enabled: true})}))
		assert.ErrorContains(t, errOf(f.ChooseReportMail(f.ctx, f.owner, books.ReportMailChoice{Enabled: true})), "email")
		f.stopFully(f.started("10"))

		lettersAfterTwoRuns := func() (letters []messages.Delivery) {
			for _, err := range atOnce(2, func(int) error { return f.MakeDailyReports(f.ctx) }) {
				require.NoError(t, err)
			}
			for _, d := range rows(f.Deliveries(messages.DeliveryFilter{})) {
				if d.Kind == "daily_report" {
					letters = append(letters, *must(f.PendingDelivery(f.ctx, d.ID)))
				}
			}
			return letters
		}
		assert.Empty(t, lettersAfterTwoRuns(), "no day has ended")
		f.pass(24 * time.Hour)
		letters := lettersAfterTwoRuns()
		require.Len(t, letters, 2)
		assert.Equal(t, "chinese@example.com 2026-02-09 日报", letters[0].Recipient+" "+letters[0].Title)
		assert.Equal(t, "english@example.com Daily report for 2026-02-09", letters[1].Recipient+" "+letters[1].Title)
		assert.Contains(t, letters[1].Content, "Income: ¥0.50")
		assert.Contains(t, letters[1].Content, "Minutes run: 1\n")
		f.pass(24 * time.Hour)
		assert.Len(t, lettersAfterTwoRuns(), 4)
		assert.EqualValues(t, 4, f.number(`SELECT COUNT(*) FROM report_subscriptions`))
	}, func(o *Options) { o.Channels.Mail = true })
}

func TestTheDailyReportCannotBeAskedForWithoutAMailServer(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		choice := books.ReportMailChoice{Enabled: true, Email: "admin@example.com"}
		assert.ErrorContains(t, errOf(f.ChooseReportMail(f.ctx, f.owner, choice)), "SMTP_ADDR")
		assert.False(t, must(f.ReportMail(f.ctx, f.owner)).Enabled)
	})
}
