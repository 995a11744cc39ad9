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
	"cloudpc/internal/instant"
)

func (f *fixture) applyForInvoice(u Caller, amount string) (Target, error) {
	v, err := f.ApplyForInvoice(f.ctx, u, NewInvoice{Title: "示例", TaxNumber: "9100 0000-sample0001", Amount: yuan(amount)})
	return Target{ID: v.ID}, err
}

func TestInvoicesNeverExceedTheCashThatStayedPaid(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("500")
		f.payOnline(u, gateway.WeChat, "100", "20")
		f.give(u, "50", true)
		atOnce(10, func(int) error { return errOf(f.applyForInvoice(u, "60")) })
		applied := rows(f.Invoices(u.ID, InvoiceFilter{}))
		require.Len(t, applied, 2)
		assert.Equal(t, "91000000SAMPLE0001", applied[0].TaxNumber)
		require.ErrorIs(t, errOf(f.applyForInvoice(u, "30.01")), fault.InvoiceTooLarge)
		first, second := Target{ID: applied[0].ID}, Target{ID: applied[1].ID}
		must(f.ApproveInvoice(f.ctx, f.owner, Approval{Target: first}))
		require.ErrorIs(t, errOf(f.CancelInvoice(f.ctx, u, first)), fault.InvoiceStatus)

		file := []byte("%PDF-\x00\xff123")
		must(f.AttachInvoice(f.ctx, f.owner, Attachment{Target: first, File: base64.StdEncoding.EncodeToString(file)}))
		_, stored, err := f.IssuedInvoice(f.ctx, u, first)
		require.NoError(t, err)
		assert.Equal(t, file, stored)

		f.deduct(u, yuan("40"))
		f.refundAll(u)
		assert.Equal(t, []string{"over_invoiced"}, f.openAlerts())
		must(f.VoidInvoice(f.ctx, f.owner, Rejection{Target: first, Reason: "refunded"}))
		assert.Empty(t, f.openAlerts())
		require.ErrorIs(t, errOf(f.ApproveInvoice(f.ctx, f.owner, Approval{Target: second})), fault.InvoiceTooLarge)
		assert.Equal(t, yuan("40"), must(f.RejectInvoice(f.ctx, f.owner, Rejection{Target: second, Reason: "refunded"})).Funds.Invoiceable)
		f.requireCleanAudit()
	})
}

func TestTheAuditCoversOrdersRefundsAndInvoices(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		f.payOnline(u, gateway.WeChat, "100", "20")
		f.topUpOrder(u, NewOrder{Method: gateway.WeChat, Amount: yuan("5")})
		f.deduct(u, yuan("30"))
		f.gatewaysSay(f.refundAll(u).ID, gateway.RefundSucceeded)
		must(f.ApproveInvoice(f.ctx, f.owner, Approval{Target: must(f.applyForInvoice(u, "30"))}))
		tamper := func() {
			f.requireCleanAudit()
			for _, c := range []struct{ table, change, undo, finding string }{
				{"orders", "status = 'paid' WHERE id = 2", "status = 'pending' WHERE id = 2", "order:"},
				{"orders", "status = 'expired' WHERE id = 1", "status = 'paid' WHERE id = 1", "top_up entries"},
				{"orders", "bonus = bonus + 1", "bonus = bonus - 1", "top_up entries"},
				{"orders", "refunded = refunded + 1", "refunded = refunded - 1", "as refunded"},
				{"refunds", "amount = amount + 1", "amount = amount - 1", "payout entries"},
				{"refunds", "bonus_lapsed = bonus_lapsed + 1", "bonus_lapsed = bonus_lapsed - 1", "bonus_lapse entries"},
				{"refund_parts", "status = 'failed'", "status = 'paid'", "return:"},
				{"refund_parts", "status = 'unknown'", "status = 'paid'", "its parts"},
				{"invoices", "title = 'x'", "title = '示例'", "was edited"},
				{"invoices", "amount = amount * 4", "amount = amount / 4", "exceed the cash"},
			} {
				f.sqlExec("UPDATE " + c.table + " SET " + c.change)
				assert.Contains(t, fmt.Sprint(must(f.Audit(f.ctx)).Findings), c.finding, c.change)
				f.sqlExec("UPDATE " + c.table + " SET " + c.undo)
			}
		}
		tamper()
		f.pass(100 * 24 * time.Hour)
		require.NoError(t, f.Retain(f.ctx, t.TempDir()))
		tamper()
	})
}

func TestEachDifferenceFromABillIsAnAlert(t *testing.T) {
	// The bill's day is Beijing's, whatever TIMEZONE is: 10:00 on the 9th in New York is 23:00 there.
	both(t, func(t *testing.T, f *fixture) {
		u, day := f.customer("0"), instant.Day("2026-02-09")
		line := func(o OrderRow) gateway.BillLine {
			return gateway.BillLine{OrderNo: o.No, TradeNo: paymentOf(o).TradeNo, Amount: o.Amount}
		}
		right, short, missing := f.payOnline(u, gateway.WeChat, "1", "0"), f.payOnline(u, gateway.WeChat, "2", "0"), f.payOnline(u, gateway.WeChat, "3", "0")
		parts := f.gatewaysSay(f.refundAll(u).ID, gateway.RefundSucceeded, gateway.RefundSucceeded, gateway.RefundFailed).Parts
		unpaid := f.topUpOrder(u, NewOrder{Method: gateway.WeChat, Amount: yuan("4")})
		f.pass(2 * time.Hour)
		f.payOnline(u, gateway.WeChat, "9", "0")
		assert.Empty(t, must(f.BillsDue(f.ctx, gateway.WeChat)))
		f.pass(9 * time.Hour)
		assert.Equal(t, []instant.Day{day}, must(f.BillsDue(f.ctx, gateway.WeChat)))
		assert.Empty(t, must(f.BillsDue(f.ctx, gateway.Alipay)))

		refund := func(p RefundPart) gateway.BillLine {
			return gateway.BillLine{OrderNo: p.OrderNo, RefundNo: p.No, Amount: p.Amount}
		}
		wrong := line(short)
		wrong.Amount = yuan("1.99")
		bill := []gateway.BillLine{line(right), wrong, line(unpaid), refund(parts[0]), refund(parts[2]), {OrderNo: right.No, RefundNo: "console", Amount: yuan("1")}}
		assert.Equal(t, []string{unpaid.No}, must(f.Uncredited(f.ctx, bill)))
		for range 2 {
			assert.ElementsMatch(t, []Difference{
				{Kind: OtherAmount, OrderNo: short.No, RefundNo: "", Billed: yuan("1.99"), Booked: yuan("2")}, {Kind: NotInBooks, OrderNo: unpaid.No, RefundNo: "", Billed: yuan("4"), Booked: 0}, {Kind: NotInBooks, OrderNo: right.No, RefundNo: "console", Billed: yuan("1"), Booked: 0},
				{Kind: NotOnBill, OrderNo: missing.No, RefundNo: "", Billed: 0, Booked: yuan("3")}, {Kind: NotOnBill, OrderNo: short.No, RefundNo: parts[1].No, Billed: 0, Booked: yuan("2")},
			}, must(f.Reconcile(f.ctx, gateway.WeChat, day, bill, nil)).Findings)
			assert.Len(t, f.openAlerts(), 5)
			assert.Len(t, must(f.BillsDue(f.ctx, gateway.WeChat)), 1)
		}

		must(f.Reconcile(f.ctx, gateway.WeChat, day, []gateway.BillLine{line(right), line(short), line(missing), refund(parts[0]), refund(parts[1])}, nil))
		assert.Empty(t, f.openAlerts())
		assert.Empty(t, must(f.BillsDue(f.ctx, gateway.WeChat)))
		assert.Equal(t, yuan("6"), rows(f.Reconciliations(ReconciliationFilter{}))[0].Paid)
	}, inZone("America/New_York"))
}

func TestFinanceFigures(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		big, small := f.stopped("10"), f.stopped("10")
		use := func(u Caller, minutes int) {
			f.start(u)
			f.runFor(u, time.Duration(minutes)*time.Minute-time.Second)
			must(f.StopPC(f.ctx, u))
			f.runFor(u, 5*time.Second)
		}
		f.jumpTo("2026-02-10 10:00:00")
		f.payOnline(big, gateway.WeChat, "100", "20")
		f.jumpTo("2026-02-15 23:50:00") // A Sunday: ten of these minutes are in one week, and sixty in the next.
		use(big, 70)
		f.payOnline(small, gateway.Alipay, "50.01", "0")
		f.payOnline(small, gateway.Alipay, "100", "0")
		f.give(small, "30", true)
		use(small, 20)
		f.gatewaysSay(f.refundAll(big).ID, gateway.RefundSucceeded)
		f.jumpTo("2026-02-16 12:00:00")

		today := Flow{
			TopUps: yuan("180.01"), Online: yuan("150.01"), Orders: 2, Payers: 1, Consumption: yuan("40"), CashConsumption: yuan("40"),
			Spenders: 2, Minutes: 80, Refunds: yuan("65"), RefundCount: 1, Net: yuan("115.01"),
		}
		dashboard := must(f.FinanceDashboard(f.ctx))
		assert.Equal(t, today, dashboard.Today)
		assert.Equal(t, yuan("215.01"), dashboard.ThisMonth.Net)
		assert.Len(t, dashboard.Trend, 16)

		weeks := must(f.FinanceStatistics(f.ctx, FinanceQuery{Dimension: ByWeek})).Trend
		require.Len(t, weeks, 4)
		assert.Equal(t, FlowPoint{Date: "2026-02-16", Flow: today}, weeks[3])
		assert.Equal(t, "2026-02-09 5.00 40.00", fmt.Sprint(weeks[2].Date, " ", weeks[2].Consumption, " ", weeks[2].BonusGiven))
		week := Period{StartDate: "2026-02-16", EndDate: "2026-02-22"}
		s := must(f.FinanceStatistics(f.ctx, FinanceQuery{Period: week}))
		assert.Equal(t, BusinessOverview{Revenue: yuan("180.01"), Orders: 2, Refunds: yuan("65"), RefundOrders: 1, Net: yuan("115.01"), Growth: new(yuan("15.01"))}, s.Business)
		assert.Equal(t, OrderOverview{Amount: yuan("150.01"), Orders: 2, Refunds: yuan("65"), RefundOrders: 1, Net: yuan("85.01"), Average: yuan("75")}, s.Orders)
		assert.Equal(t, UserOverview{Users: 2, Payers: 1, Spenders: 2, Minutes: 80, Consumption: yuan("40"), Cash: yuan("170.01"), Bonus: yuan("10")}, s.Users)

		top := must(f.TopCustomers(f.ctx, TopQuery{Limit: 1}))
		assert.Equal(t, fmt.Sprint(big.ID, " 35.00 77.78"), fmt.Sprint(top.Items[0].UserID, " ", top.Items[0].Consumption, " ", top.Share))

		must(f.SetCloudRates(f.ctx, f.owner, RatesChange{Target: Target{ID: 1}, CloudRates: CloudRates{Hourly: yuan("3"), Daily: yuan("1.2")}}))
		m := must(f.Margins(f.ctx, week)).Items[0] // 80 minutes at 3.00 an hour, and two disks for half a day
		assert.Equal(t, "80 40.00 5.20 34.80 87.00", fmt.Sprint(m.Minutes, m.Income, m.Cost, m.Margin, m.Rate))

		early := must(f.MakeFinanceReport(f.ctx, f.owner, NewReport{Span: ByMonth}))
		assert.False(t, early.Complete)
		f.jumpTo("2026-03-02 01:00:00")
		for range 2 {
			require.NoError(t, f.MakeFinanceReports(f.ctx))
		}
		var made []string
		for _, r := range rows(f.FinanceReports(ReportFilter{})) {
			assert.True(t, r.Complete)
			if r.Span != ByDay {
				made = append(made, fmt.Sprint(r.StartDate, " ", r.EndDate, " ", r.Consumption))
			}
		}
		assert.Equal(t, "2026-02-23 2026-03-01 0.00, 2026-02-01 2026-02-28 45.00, 2026-02-16 2026-02-22 40.00, 2026-02-09 2026-02-15 5.00", strings.Join(made, ", "))
		assert.Len(t, rows(f.FinanceReports(ReportFilter{Span: ByDay})), 21)
		assert.Len(t, must(f.TakeFinanceReport(f.ctx, f.owner, early.ID, "pdf")).Statistics.Trend, 28)
	})
}
