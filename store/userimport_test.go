package store

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/i18n"
	"cloudpc/store/accounts"
)

func customerFile(rows ...string) accounts.UserImport {
	text := "公司名称,联系人,手机号,现金余额,赠送余额\n" + strings.Join(rows, "\n")
	return accounts.UserImport{File: base64.StdEncoding.EncodeToString([]byte(text))}
}

func (f *fixture) importFile(in accounts.UserImport) []accounts.ImportedUser {
	return must(f.ImportUsers(f.ctx, f.owner, in, i18n.EN)).Rows
}

// imported makes a customer with an opening balance.
func (f *fixture) imported(cash, bonus string) Caller {
	row := fmt.Sprintf("甲,张,%d,%s,%s", 15_000_000_000+f.phones.Add(1), cash, bonus)
	return Caller{Realm: Customer, ID: f.importFile(customerFile(row))[0].UserID}
}

func (f *fixture) trySignIn(row accounts.ImportedUser) error {
	return errOf(f.SignIn(f.ctx, Caller{}, Customer, row.Phone, row.Password))
}

func TestAnImportIsAllOrNothingAndItsRepeatAddsNoMoney(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		existing := f.customer("5")
		memberPhone := must(f.OwnProfile(f.ctx, f.member(existing))).Phone
		rows := []string{
			"甲,张,15000000001,100.50,20", "乙,李,15000000002,,7", "丙,王,15000000003",
			"丁,赵," + must(f.Profile(f.ctx, existing.ID)).Phone + ",900",
		}
		books := func() []int64 {
			return []int64{f.number(`SELECT COUNT(*) FROM users`), f.number(`SELECT COUNT(*) FROM ledger`), f.number(`SELECT COUNT(*) FROM admin_log`)}
		}
		before := books()
		preview := customerFile(rows...)
		preview.DryRun = true
		previewed := must(f.ImportUsers(f.ctx, f.owner, preview, i18n.EN))
		assert.Equal(t, "100.50 27.00", fmt.Sprint(previewed.Cash, " ", previewed.Bonus))
		assert.Empty(t, previewed.Rows[0].Password)
		assert.Contains(t, previewed.Rows[3].Warning, "no balance in it is credited")
		_, err := f.ImportUsers(f.ctx, f.owner, customerFile(rows[0], "戊,钱,"+memberPhone), i18n.EN)
		require.ErrorIs(t, err, fault.ImportInvalid)
		assert.ErrorContains(t, err, "Line 3")
		assert.Equal(t, before, books())

		for _, err := range atOnce(3, func(int) error { return errOf(f.ImportUsers(f.ctx, f.owner, customerFile(rows...), i18n.EN)) }) {
			require.NoError(t, err)
		}
		assert.Equal(t, []int64{before[0] + 3, before[1] + 2, before[2] + 1}, books())
		added := f.importFile(preview)
		assert.Equal(t, "120.50", f.balance(Caller{ID: added[0].UserID}))
		assert.Equal(t, "5.00", f.balance(existing))

		must(f.UpdateUser(f.ctx, f.owner, UserChange{Target: Target{ID: added[0].UserID}, Phone: new("15000000009")}))
		must(f.DeleteUser(f.ctx, f.owner, Target{ID: added[1].UserID}))
		before = books()
		again := f.importFile(customerFile(rows[0], rows[1], "丙,王,15000000003,8"))
		assert.Contains(t, again[0].Warning, "their phone is now 15000000009")
		assert.Contains(t, again[1].Warning, "has been closed")
		assert.Contains(t, again[2].Warning, "are not credited")
		assert.Equal(t, before, books())
		assert.EqualValues(t, "added", f.importFile(customerFile("乙,李,15000000002,,70"))[0].Result, "deleted in order to be corrected")
		f.requireCleanAudit()
	})
}

func TestFirstPasswordsAreGivenOnceAndCanBeRenewedUntilUsed(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		file := customerFile("甲,张,15000000001,10", "乙,李,15000000002", "丙,王,15000000003")
		for range 10 {
			require.Error(t, f.trySignIn(accounts.ImportedUser{Phone: "15000000001", Password: "a guess before the import"}))
		}
		by := f.owner
		by.Once = Once{Key: "import", Request: file.File}
		first := must(f.ImportUsers(f.ctx, by, file, i18n.EN)).Rows
		for i, row := range must(f.ImportUsers(f.ctx, by, file, i18n.EN)).Rows {
			assert.Empty(t, row.Password)
			row.Password = first[i].Password
			assert.Equal(t, first[i], row)
			assert.Zero(t, f.number(`SELECT COUNT(*) FROM (SELECT result AS stored FROM idempotency_keys
				UNION ALL SELECT password_hash FROM users UNION ALL SELECT new_value FROM admin_log) s WHERE stored LIKE ?`, "%"+row.Password+"%"))
		}
		require.NoError(t, f.trySignIn(first[0]))
		assert.True(t, must(f.Profile(f.ctx, first[0].UserID)).MustChangePassword)

		file.RenewPasswordsOf = []int64{first[0].UserID, first[1].UserID}
		renewed := f.importFile(file)
		assert.Empty(t, renewed[0].Password, "they have signed in")
		assert.Empty(t, renewed[2].Password, "they were not named")
		require.ErrorIs(t, f.trySignIn(first[1]), fault.WrongPassword)
		for _, row := range []accounts.ImportedUser{first[0], renewed[1], first[2]} {
			require.NoError(t, f.trySignIn(row))
		}
	})
}

func TestOpeningCashIsRefundedButIsNoTopUpAndIsNotInvoiced(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.imported("100", "20")
		today := onDay("2026-02-09")
		figures := must(f.FinanceStatistics(f.ctx, FinanceQuery{Period: today}))
		assert.Zero(t, figures.Total)
		assert.Equal(t, yuan("100"), figures.Users.Cash)
		statement := must(f.Statement(f.ctx, 0, today, i18n.EN))
		assert.Contains(t, linesOf(statement.Cash), "opening_balance 100.00")
		assert.Contains(t, linesOf(statement.Bonus), "opening_balance 20.00")
		apply := func(amount string) (InvoiceDetail, error) {
			return f.ApplyForInvoice(f.ctx, u, NewInvoice{Title: "张", Personal: true, Amount: yuan(amount)})
		}
		require.ErrorIs(t, errOf(apply("0.01")), fault.InvoiceTooLarge)

		f.payOnline(u, "wechat", "50", "0")
		f.pass(time.Second)
		f.give(u, "10", true)
		f.deduct(u, yuan("30"))
		invoice := must(apply("15"))
		assert.Equal(t, []string{"130.00", "45.00", "0.00", "15.00"}, strings.Fields(fmt.Sprintln(
			invoice.Funds.Refundable, invoice.Funds.Invoiceable, invoice.Funds.RefundableInvoiced, invoice.Funds.RefundableApplied)))
		must(f.CancelInvoice(f.ctx, u, Target{ID: invoice.ID}))

		f.pass(time.Second)
		refund := f.refundAll(u)
		var parts []string
		for _, p := range refund.Parts {
			parts = append(parts, fmt.Sprint(p.Method, " ", p.Amount, " ", p.OfOpeningCash))
		}
		assert.Equal(t, []string{"wechat 50.00 false", "by_hand 10.00 false", "by_hand 70.00 true"}, parts)
		f.gatewaysSay(refund.ID, gateway.RefundSucceeded)
		assert.Equal(t, RefundPaid, must(f.markPaid(refund.ID)).Status)
		assert.Empty(t, f.openAlerts(), "nothing that was invoiced has been refunded")

		f.pass(time.Second)
		f.give(u, "40", true)
		assert.Equal(t, yuan("40"), must(f.Funds(f.ctx, u.ID)).Invoiceable, "a later payment can be invoiced in full")
		must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("40"), TakesBack: "paid_offline"}))
		f.requireCleanAudit()

		f.sqlExec(`UPDATE users SET imported_phone = ''`)
		f.sqlExec(`UPDATE refund_parts SET of_opening_cash = TRUE`)
		findings := fmt.Sprint(must(f.Audit(f.ctx)).Findings)
		assert.Contains(t, findings, "not the first entry of an imported customer")
		assert.Contains(t, findings, "more opening cash than was brought in")
	})
}

func TestAClosedAccountThatHadItsMoneyIsNotOpenedAgainByAnotherAmount(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := Caller{Realm: Customer, ID: f.importFile(customerFile("甲,张,15000000001,100"))[0].UserID}
		must(f.markPaid(f.refundAll(u).ID))
		must(f.DeleteUser(f.ctx, f.owner, Target{ID: u.ID}))
		again := f.importFile(customerFile("甲,张,15000000001,100,5"))[0]
		assert.EqualValues(t, "exists", again.Result)
		assert.Contains(t, again.Warning, "has been closed")
		f.requireCleanAudit()
	})
}

func TestTakingBackOpeningBonusDoesNotLowerTheBonusGiven(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.imported("100", "20")
		f.give(u, "10", false)
		takeBack := func(amount string) BalanceChanged {
			return must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan(amount), TakesBack: "bonus"}))
		}
		changed := takeBack("25")
		assert.Equal(t, "130.00 -25.00 105.00", fmt.Sprint(changed.Before, " ", changed.Change, " ", changed.After))
		takeBack("5")
		today := onDay("2026-02-09")
		assert.Zero(t, must(f.FinanceStatistics(f.ctx, FinanceQuery{Period: today})).Total.BonusGiven)
		assert.Contains(t, linesOf(must(f.Statement(f.ctx, u.ID, today, i18n.EN)).Bonus), "staff_debit -20.00")
		assert.Equal(t, yuan("100"), must(f.Funds(f.ctx, u.ID)).Cash)
		f.requireCleanAudit()
	})
}

func TestAnOpeningBalanceOutlastsTheArchivingOfItsEntry(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		file := customerFile("甲,张,15000000001,100,20")
		u := Caller{Realm: Customer, ID: f.importFile(file)[0].UserID}
		f.pass(100 * 24 * time.Hour)
		require.NoError(t, f.Retain(f.ctx, t.TempDir()))
		require.Empty(t, rows(f.BalanceLogs(u.ID, BalanceFilter{})))
		again := f.importFile(file)[0]
		assert.EqualValues(t, "exists", again.Result)
		assert.Empty(t, again.Warning)
		assert.Zero(t, must(f.Funds(f.ctx, u.ID)).Invoiceable)
		assert.True(t, f.refundAll(u).Parts[0].OfOpeningCash)
		f.requireCleanAudit()
	})
}
