package workflows_test

import (
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/testsuite"

	"cloudpc/internal/config"
	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store"
	"cloudpc/store/messages"
	"cloudpc/store/payments"
	"cloudpc/workflows"
)

// shop is a world with one order of ¥100 at a simulated gateway, which sends no callback.
type shop struct {
	*world
	gateway *simulator.Simulator
	order   payments.OrderRow
}

func atBothGateways(t *testing.T, test func(*testing.T, *shop)) {
	for _, method := range []gateway.Method{gateway.WeChat, gateway.Alipay} {
		t.Run(string(method), func(t *testing.T) { test(t, newShop(t, method, time.Now())) })
	}
}

func newShop(t *testing.T, method gateway.Method, at time.Time) *shop {
	s, ctx := &shop{world: newWorld(t, "5")}, t.Context()
	s.newRun(at)
	var err error
	s.gateway, err = simulator.New(simulator.Options{})
	require.NoError(t, err)
	t.Cleanup(s.gateway.Close)
	server := httptest.NewServer(s.gateway)
	t.Cleanup(server.Close)
	paymentConfig, err := config.LoadPayments(s.gateway.Settings(server.URL))
	require.NoError(t, err)
	paymentConfig.PublicURL = server.URL
	s.acts.Gateways, err = paymentConfig.Gateways()
	require.NoError(t, err)

	s.store.OnWork(func(store.Work) {})
	ref, err := s.store.CreateOrder(ctx, s.customer, payments.NewOrder{Method: method, Amount: 100 * money.Yuan}, s.acts.Gateways.Methods())
	require.NoError(t, err)
	s.order.ID = ref.ID
	s.order = s.reread()
	checkout, err := s.acts.Gateways[method].Order(ctx, gateway.Order{No: s.order.No, Subject: "s", Amount: s.order.Amount, ExpiresAt: s.order.ExpiresAt})
	require.NoError(t, err)
	require.NoError(t, s.store.OpenOrder(ctx, s.order.No, checkout, nil))
	return s
}

func (s *shop) reread() payments.OrderRow {
	o, err := s.store.OrderRow(s.t.Context(), s.order.ID)
	require.NoError(s.t, err)
	return o
}

func (s *shop) pay(p simulator.Payment) {
	p.Silent = true
	assert.NoError(s.t, s.gateway.Pay(s.t.Context(), s.order.No, p))
}

// execute runs a workflow to its end, and returns how long that took on its clock.
func (s *shop) execute(workflow any, id int64) time.Duration {
	began, env := s.now(), s.env.Load()
	env.ExecuteWorkflow(workflow, workflows.Input{ID: id})
	require.NoError(s.t, env.GetWorkflowError())
	took := s.now().Sub(began)
	s.newRun(s.now())
	return took
}

func (s *shop) cash() string {
	funds, err := s.store.Funds(s.t.Context(), s.customer.ID)
	require.NoError(s.t, err)
	return funds.Cash.String()
}

func TestALostCallbackIsCreditedByTheQuery(t *testing.T) {
	atBothGateways(t, func(t *testing.T, s *shop) {
		s.gateway.Inject(simulator.Fault{Action: "Query", HTTPStatus: 500, Times: 4})
		s.after(20*time.Second, func(*testsuite.TestWorkflowEnvironment) { s.pay(simulator.Payment{}) })
		assert.Less(t, s.execute(workflows.Order, s.order.ID), 24*time.Second)
		assert.Equal(t, "100.00", s.cash())
	})
}

func TestAnUnpaidOrderIsClosedAtExpiry(t *testing.T) {
	atBothGateways(t, func(t *testing.T, s *shop) {
		require.NoError(t, s.gateway.Change(s.order.No, func(t *simulator.Trade) { t.Scanned = true }))
		assert.InDelta(t, 15*60, s.execute(workflows.Order, s.order.ID).Seconds(), 2)
		assert.Equal(t, payments.OrderExpired, s.reread().Status)
		assert.True(t, s.gateway.Trade(s.order.No).Closed)
		assert.InDelta(t, 2*60/3+13*60/15, s.gateway.Calls("Query"), 3, "every 3 s at first, then every 15 s")
	})
}

func TestACancelledCodeThatAlipayCannotCloseStaysWatched(t *testing.T) {
	s := newShop(t, gateway.Alipay, time.Now())
	s.after(time.Second, func(env *testsuite.TestWorkflowEnvironment) {
		_, err := s.store.CancelOrder(t.Context(), s.customer, payments.OrderTarget{No: s.order.No})
		assert.NoError(t, err)
		env.SignalWorkflow(store.WakeSignal, nil)
	})
	s.after(10*time.Minute, func(*testsuite.TestWorkflowEnvironment) { s.pay(simulator.Payment{}) })
	s.execute(workflows.Order, s.order.ID)
	assert.Positive(t, s.gateway.Calls("Close"))
	assert.Equal(t, "100.00", s.cash())
}

func TestTheDailyBillCreditsWhatEverythingElseMissed(t *testing.T) {
	for _, method := range []gateway.Method{gateway.WeChat, gateway.Alipay} {
		then := time.Now().Add(-72 * time.Hour)
		s := newShop(t, method, then)
		s.pay(simulator.Payment{Late: true, At: then})
		s.newRun(time.Now())
		s.gateway.Inject(simulator.Fault{Action: "Bill", HTTPStatus: 500, Times: 1})
		_, err := s.acts.Reconcile(t.Context())
		require.Error(t, err)
		for _, want := range []int64{1, 0} {
			differences, err := s.acts.Reconcile(t.Context())
			require.NoError(t, err)
			assert.Equal(t, want, differences)
			_, open, err := s.store.Alerts(messages.AlertFilter{Kind: "bill_difference", Resolved: new(false)}).Page(t.Context(), i18n.EN, 1, 10)
			require.NoError(t, err)
			assert.Equal(t, want, open)
			assert.Equal(t, "100.00", s.cash())
		}
	}
}

func TestARefundIsPaidOnceWhateverItsGatewaySays(t *testing.T) {
	type fault = simulator.Fault
	for name, c := range map[string]struct {
		faults func(noFunds, refusal string) []fault
		want   payments.RefundStatus
	}{
		"the answer is lost": {func(_, _ string) []fault {
			return []fault{{Action: "Refund", LoseReply: true}, {Action: "QueryRefund", HTTPStatus: 503, Times: 5}}
		}, payments.RefundPaid},
		"the answer cannot be trusted": {func(_, _ string) []fault { return []fault{{BadSignature: true, Times: 3}} }, payments.RefundPaid},
		"the merchant lacks funds for a while": {func(noFunds, _ string) []fault {
			return []fault{{Action: "Refund", Code: noFunds, Times: 4}}
		}, payments.RefundPaid},
		"a repeat is refused because the first went through": {func(_, refusal string) []fault {
			absent := map[string]string{"INVALID_REQUEST": "RESOURCE_NOT_EXISTS", "ACQ.TRADE_HAS_CLOSE": "ACQ.TRADE_NOT_EXIST"}[refusal]
			return []fault{{Action: "Refund", LoseReply: true, Times: 1}, {Action: "QueryRefund", Code: absent, Times: 2}, {Action: "Refund", Code: refusal}}
		}, payments.RefundPaid},
		"it is refused": {func(_, refusal string) []fault { return []fault{{Action: "Refund", Code: refusal}} }, payments.RefundFailed},
	} {
		t.Run(name, func(t *testing.T) {
			atBothGateways(t, func(t *testing.T, s *shop) {
				s.pay(simulator.Payment{})
				s.execute(workflows.Order, s.order.ID)
				r, err := s.store.RequestRefund(t.Context(), s.customer, payments.NewRefund{})
				require.NoError(t, err)
				id := store.Target{ID: r.ID}
				_, err = s.store.ApproveRefund(t.Context(), store.Caller{}, payments.Approval{Target: id}, s.acts.Gateways.Methods())
				require.NoError(t, err)
				faults := c.faults("NOT_ENOUGH", "INVALID_REQUEST")
				if s.order.Method == gateway.Alipay {
					faults = c.faults("ACQ.SELLER_BALANCE_NOT_ENOUGH", "ACQ.TRADE_HAS_CLOSE")
				}
				for _, f := range faults {
					s.gateway.Inject(f)
				}

				s.execute(workflows.Refund, r.ID)
				r, err = s.store.RefundDetail(t.Context(), s.customer, id)
				require.NoError(t, err)
				assert.Equal(t, c.want, r.Status)
				assert.Equal(t, c.want == payments.RefundFailed, s.cash() == "100.00")
				assert.Equal(t, 100*money.Yuan, r.Funds.Cash+money.Fen.Times(s.gateway.Trade(s.order.No).Refunded()))
			})
		})
	}
}
