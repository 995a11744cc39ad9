package store

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/secret"
)

// After its expiry, an order is watched for payGrace, or for maxWatch if the gateway does not answer.
const (
	payGrace = 2 * time.Minute
	maxWatch = 24 * time.Hour
)

var bothGateways = []PayMethod{gateway.WeChat, gateway.Alipay}

// topUpOrder makes an order that waits for its payment.
func (f *fixture) topUpOrder(u Caller, in NewOrder) OrderRow {
	id := must(f.CreateOrder(f.ctx, u, in, bothGateways)).ID
	require.NoError(f.t, f.OpenOrder(f.ctx, must(f.OrderRow(f.ctx, id)).No, gateway.Checkout{URL: "qr"}, nil))
	return must(f.OrderRow(f.ctx, id))
}

func paymentOf(o OrderRow) gateway.Trade {
	return gateway.Trade{OrderNo: o.No, State: gateway.Paid, TradeNo: "trade-" + o.No, Amount: o.Amount}
}

// payOnline buys a package, a second after whatever came before.
func (f *fixture) payOnline(u Caller, method PayMethod, price, bonus string) OrderRow {
	f.pass(time.Second)
	p := must(f.CreatePackage(f.ctx, f.owner, NewPackage{Name: "p", Price: yuan(price), PackageTerms: PackageTerms{Bonus: new(yuan(bonus))}}))
	o := f.topUpOrder(u, NewOrder{Method: method, PackageID: p.ID})
	require.NoError(f.t, f.RecordPayment(f.ctx, method, paymentOf(o)))
	return o
}

// cashAndBonus is a wallet, as "70.00+20.00".
func (f *fixture) cashAndBonus(u Caller) string {
	funds := must(f.Funds(f.ctx, u.ID))
	return funds.Cash.String() + "+" + funds.Bonus.String()
}

func TestAnOrderKeepsItsPackageAsItWas(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		p := must(f.CreatePackage(f.ctx, f.owner, NewPackage{Name: "标准包", Price: yuan("100"), PackageTerms: PackageTerms{Bonus: new(yuan("20"))}}))
		o := f.topUpOrder(u, NewOrder{Method: gateway.WeChat, PackageID: p.ID})
		must(f.UpdatePackage(f.ctx, f.owner, PackageChange{Target: Target{ID: p.ID}, Price: new(yuan("1")), PackageTerms: PackageTerms{Enabled: new(false)}}))
		require.ErrorIs(t, errOf(f.RenewOrder(f.ctx, u, OrderRenewal{OrderTarget: OrderTarget{No: o.No}}, bothGateways)), fault.PackageNotOnSale)
		assert.Equal(t, OrderPending, must(f.Order(f.ctx, u.ID, o.No)).Status, "a renewal that is refused cancels nothing")
		must(f.DeletePackage(f.ctx, f.owner, Target{ID: p.ID}))

		require.NoError(t, f.RecordPayment(f.ctx, o.Method, paymentOf(o)))
		assert.Equal(t, "100.00+20.00", f.cashAndBonus(u))
		assert.Equal(t, "标准包", must(f.Order(f.ctx, u.ID, o.No)).PackageName)
		assert.Equal(t, []string{"top_up"}, f.noticeKinds(u))
		f.requireCleanAudit()
	})
}

func TestAnOrderIsRefusedIfItsPackageIsNotAsShown(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		p := must(f.CreatePackage(f.ctx, f.owner, NewPackage{Name: "p", Price: yuan("50"), PackageTerms: PackageTerms{Bonus: new(yuan("15"))}}))
		order := NewOrder{Method: gateway.WeChat, PackageID: p.ID}
		order.ShownAmount = new(p.Price)
		order.ShownBonus = new(p.Bonus)
		first := f.topUpOrder(u, order)
		renewal := OrderRenewal{OrderTarget: OrderTarget{No: first.No}}

		for _, terms := range [][2]string{{"50", "0"}, {"80", "15"}} {
			price, bonus := yuan(terms[0]), yuan(terms[1])
			must(f.UpdatePackage(f.ctx, f.owner, PackageChange{Target: Target{ID: p.ID}, Price: &price, PackageTerms: PackageTerms{Bonus: &bonus}}))
			require.ErrorIs(t, errOf(f.CreateOrder(f.ctx, u, order, bothGateways)), fault.PackageChanged)
			err := errOf(f.RenewOrder(f.ctx, u, renewal, bothGateways))
			require.ErrorIs(t, err, fault.PackageChanged)
			assert.ErrorContains(t, err, fmt.Sprintf("costs ¥%s, with ¥%s of bonus", price, bonus))
			assert.Equal(t, OrderPending, must(f.Order(f.ctx, u.ID, first.No)).Status)
			assert.Equal(t, int64(1), f.number(`SELECT COUNT(*) FROM orders`))
		}

		renewal.ShownAmount = new(yuan("80"))
		renewed := must(f.OrderRow(f.ctx, must(f.RenewOrder(f.ctx, u, renewal, bothGateways)).ID))
		assert.Equal(t, "80.00 15.00", fmt.Sprint(renewed.Amount, renewed.Bonus))
		assert.Equal(t, OrderCancelled, must(f.Order(f.ctx, u.ID, first.No)).Status)
	})
}

func TestAPaymentIsCreditedOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		o := f.topUpOrder(u, NewOrder{Method: gateway.Alipay, Amount: yuan("12.34")})
		require.NoError(t, errors.Join(atOnce(50, func(i int) error {
			if i%5 == 0 {
				return errOf(f.RecordQuery(f.ctx, o.No, f.Now(), paymentOf(o), nil))
			}
			return f.RecordPayment(f.ctx, o.Method, paymentOf(o))
		})...))
		assert.Equal(t, "12.34+0.00", f.cashAndBonus(u))
		assert.Empty(t, must(f.Unfinished(f.ctx, OrderWork)))

		f.pass(100 * 24 * time.Hour)
		require.NoError(t, f.Retain(f.ctx, t.TempDir()))
		require.Empty(t, rows(f.BalanceLogs(u.ID, BalanceFilter{})))
		require.NoError(t, f.RecordPayment(f.ctx, o.Method, paymentOf(o)))
		assert.Equal(t, "12.34+0.00", f.cashAndBonus(u))
		f.requireCleanAudit()
	})
}

func TestALatePaymentIsStillCredited(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		query := func(o OrderRow, state gateway.TradeState) OrderWatch {
			return must(f.RecordQuery(f.ctx, o.No, f.Now(), gateway.Trade{State: state}, nil))
		}
		for want, end := range map[OrderStatus]func(Caller, OrderRow){
			OrderCancelled: func(u Caller, o OrderRow) {
				must(f.CancelOrder(f.ctx, u, OrderTarget{No: o.No}))
				assert.True(t, query(o, gateway.Absent).Watched, "an Alipay code that nobody has scanned can still be paid")
			},
			OrderFailed: func(_ Caller, o OrderRow) { assert.False(t, query(o, gateway.Closed).Watched) },
			OrderExpired: func(_ Caller, o OrderRow) {
				f.pass(15 * time.Minute)
				assert.True(t, query(o, gateway.Absent).Watched)
				f.pass(payGrace)
				assert.False(t, query(o, gateway.Absent).Watched)
			},
			OrderPending: func(u Caller, _ OrderRow) {
				require.ErrorIs(t, errOf(f.DeleteUser(f.ctx, f.owner, Target{ID: u.ID})), fault.OrderOpen)
				require.ErrorIs(t, errOf(f.CloseAccount(f.ctx, u, Closing{Password: password})), fault.OrderOpen)
				f.pass(15 * time.Minute)
				must(f.DeleteUser(f.ctx, f.owner, Target{ID: u.ID}))
			},
		} {
			u := f.customer("0")
			o := f.topUpOrder(u, NewOrder{Method: gateway.Alipay, Amount: yuan("10")})
			end(u, o)
			require.Equal(t, want, must(f.Order(f.ctx, u.ID, o.No)).Status)
			require.NoError(t, f.RecordPayment(f.ctx, o.Method, paymentOf(o)))
			assert.Equal(t, "10.00+0.00", f.cashAndBonus(u))
			require.ErrorIs(t, errOf(f.CancelOrder(f.ctx, u, OrderTarget{No: o.No})), fault.OrderPaid)
		}

		closed := rows(f.Alerts(AlertFilter{Kind: "payment_to_closed_account"}))[0].UserID
		f.approveRefund(must(f.RequestRefundFor(f.ctx, f.owner, RefundOnBehalf{UserID: closed})).ID)
		assert.Empty(t, f.openAlerts())
		f.requireCleanAudit()
	})
}

func TestAPaymentThatMatchesNoOrderCreditsNothing(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		paid := f.payOnline(u, gateway.WeChat, "10", "0")
		for i, spoil := range []func(*PayMethod, *gateway.Trade){
			func(_ *PayMethod, t *gateway.Trade) { t.Amount -= yuan("0.01") },
			func(_ *PayMethod, t *gateway.Trade) { t.OrderNo = "unknown" },
			func(_ *PayMethod, t *gateway.Trade) { t.TradeNo = paymentOf(paid).TradeNo },
			func(_ *PayMethod, t *gateway.Trade) { t.OrderNo = paid.No },
			func(m *PayMethod, _ *gateway.Trade) { *m = gateway.Alipay },
		} {
			method, trade := gateway.WeChat, paymentOf(f.topUpOrder(u, NewOrder{Method: gateway.WeChat, Amount: yuan("10")}))
			spoil(&method, &trade)
			require.ErrorIs(t, f.RecordPayment(f.ctx, method, trade), ErrMismatch)
			assert.Len(t, f.openAlerts(), i+1)
		}
		assert.Equal(t, "10.00+0.00", f.cashAndBonus(u))
		f.requireCleanAudit()
	})
}

func TestAnOrderThatARestoreLostIsCreditedOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		lost := func(userID int64) gateway.Trade {
			no := fmt.Sprint(strings.ToUpper("T"+f.db.InstallationName()+secret.Token(5)), userID)
			return paymentOf(OrderRow{No: no, Amount: yuan("10")})
		}
		trade := lost(u.ID)
		require.NoError(t, errors.Join(atOnce(10, func(int) error { return f.RecordPayment(f.ctx, gateway.WeChat, trade) })...))
		require.ErrorIs(t, f.RecordPayment(f.ctx, gateway.WeChat, lost(u.ID+1)), ErrMismatch)
		trade = lost(u.ID)
		trade.OrderNo = "TX" + trade.OrderNo[2:] // another installation's
		require.ErrorIs(t, f.RecordPayment(f.ctx, gateway.WeChat, trade), ErrMismatch)

		assert.Equal(t, "10.00+0.00", f.cashAndBonus(u))
		assert.Equal(t, []string{"payment_mismatch", "order_without_customer", "order_recovered"}, f.openAlerts())
		f.requireCleanAudit()
	})
}

func TestAGatewayThatKeepsFailingIsReported(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		o := f.topUpOrder(f.customer("0"), NewOrder{Method: gateway.WeChat, Amount: yuan("10")})
		query := func(problem error) OrderWatch {
			return must(f.RecordQuery(f.ctx, o.No, f.Now(), gateway.Trade{}, problem))
		}
		for range 3 {
			assert.Empty(t, f.openAlerts())
			query(errors.New("down"))
		}
		assert.Equal(t, []string{"gateway_failing"}, f.openAlerts())
		query(nil)
		assert.Empty(t, f.openAlerts())

		f.pass(time.Hour)
		w := query(errors.New("down"))
		assert.Equal(t, OrderExpired, w.Status)
		assert.True(t, w.Watched, "it may have been paid")
		f.pass(maxWatch)
		assert.False(t, query(errors.New("down")).Watched)
	})
}

// alipayPhoneOrder opens an order whose link is only signed, with no call to the gateway.
func (f *fixture) alipayPhoneOrder(u Caller) OrderRow {
	in := NewOrder{Method: gateway.Alipay, Amount: yuan("10")}
	in.Mobile = true
	o := must(f.OrderRow(f.ctx, must(f.CreateOrder(f.ctx, u, in, bothGateways)).ID))
	require.NoError(f.t, f.OpenOrder(f.ctx, o.No, gateway.Checkout{URL: "link", Page: true}, nil))
	return o
}

func TestAnOpenPhoneOrderDoesNotHideOrdersThatFail(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		o := f.alipayPhoneOrder(u)
		failingAfterAQuery := func() bool {
			id := must(f.CreateOrder(f.ctx, u, NewOrder{Method: gateway.Alipay, Amount: yuan("10")}, bothGateways)).ID
			require.NoError(t, f.OpenOrder(f.ctx, must(f.OrderRow(f.ctx, id)).No, gateway.Checkout{}, errors.New("refused")))
			must(f.RecordQuery(f.ctx, o.No, f.Now(), gateway.Trade{State: gateway.Absent}, nil))
			return must(f.GatewayIsFailing(f.ctx, gateway.Alipay))
		}
		assert.False(t, failingAfterAQuery(), "its first answer shows that the gateway is back")
		assert.True(t, failingAfterAQuery())
	})
}

func TestAPhoneOrderThatWasReplacedIsStillCredited(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		old := f.alipayPhoneOrder(u)
		renewal := OrderRenewal{OrderTarget: OrderTarget{No: old.No}}
		assert.False(t, must(f.OrderRow(f.ctx, must(f.RenewOrder(f.ctx, u, renewal, bothGateways)).ID)).Mobile)
		f.pass(16 * time.Minute)
		watch := must(f.RecordQuery(f.ctx, old.No, f.Now(), gateway.Trade{State: gateway.Absent}, nil))
		assert.Equal(t, OrderCancelled, watch.Status)
		assert.True(t, watch.Watched, "Alipay takes its payment for a minute after its expiry")
		must(f.RecordQuery(f.ctx, old.No, f.Now(), paymentOf(old), nil))
		require.NoError(t, f.RecordPayment(f.ctx, old.Method, paymentOf(old)))
		assert.Equal(t, "10.00+0.00", f.cashAndBonus(u))
		f.requireCleanAudit()
	})
}

func TestALinkIsShownOnlyWhileItCanBeOpened(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		in := NewOrder{Method: gateway.WeChat, Amount: yuan("10")}
		in.Mobile = true
		o := must(f.OrderRow(f.ctx, must(f.CreateOrder(f.ctx, u, in, bothGateways)).ID))
		require.NoError(t, f.OpenOrder(f.ctx, o.No, gateway.Checkout{URL: "link", Page: true, Life: 5 * time.Minute}, nil))
		f.pass(5*time.Minute - time.Second)
		assert.Equal(t, "link", must(f.Order(f.ctx, u.ID, o.No)).QRCode)
		f.pass(time.Second)
		listed := rows(f.Orders(u.ID, OrderFilter{}))[0]
		assert.Empty(t, listed.QRCode)
		assert.Equal(t, OrderPending, listed.Status, "a payment that has begun can still finish")
		require.NoError(t, f.RecordPayment(f.ctx, o.Method, paymentOf(o)))
		assert.Equal(t, "10.00+0.00", f.cashAndBonus(u))
	})
}

func TestStaffAreToldOfALargeTopUpOnce(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u := f.customer("0")
		told := func() []Alert { return rows(f.Alerts(AlertFilter{Kind: "large_top_up"})) }
		f.payOnline(u, gateway.WeChat, "9999.99", "500")
		assert.Empty(t, told())
		o := f.payOnline(u, gateway.Alipay, "10000", "0")
		require.NoError(t, f.RecordPayment(f.ctx, o.Method, paymentOf(o)))
		require.Len(t, told(), 1)
		assert.Equal(t, o.No, told()[0].Subject)

		change := BalanceChange{Target: Target{ID: u.ID}, Type: "recharge", Amount: yuan("12345")}
		must(f.ChangeBalance(f.ctx, f.owner, change))
		require.Len(t, told(), 2)
		assert.Contains(t, told()[0].Content, "12345.00")
		must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: change.Target, Type: "deduct", Amount: change.Amount}))
		opened := f.customer("20000")
		require.Len(t, told(), 3)
		assert.Equal(t, opened.ID, told()[0].UserID, "a first balance is a credit by staff too")
		must(f.UpdateSettings(f.ctx, f.owner, func(s *Settings) { s.LargeTopUp = 0 }))
		must(f.ChangeBalance(f.ctx, f.owner, change))
		assert.Len(t, told(), 3)
	})
}
