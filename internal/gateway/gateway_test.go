package gateway_test

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// shop is a merchant with one real client, a simulator, and a callback address that records what verifies.
type shop struct {
	*testing.T
	gateway.Gateway
	method   gateway.Method
	sim      *simulator.Simulator
	settings map[string]string
	told     chan gateway.Trade
	down     atomic.Bool
}

func open(t *testing.T, method gateway.Method, opts simulator.Options, overrides map[string]string) *shop {
	t.Helper()
	sim, err := simulator.New(opts)
	require.NoError(t, err)
	t.Cleanup(sim.Close)
	s := &shop{T: t, method: method, sim: sim, told: make(chan gateway.Trade, 100)}
	theirs, ours := httptest.NewServer(sim), httptest.NewServer(http.HandlerFunc(s.callback))
	t.Cleanup(theirs.Close)
	t.Cleanup(ours.Close)
	s.settings = sim.Settings(theirs.URL)
	s.settings["PUBLIC_URL"] = ours.URL
	maps.Copy(s.settings, overrides)
	s.connect()
	return s
}

func (s *shop) connect() {
	payments, err := config.LoadPayments(s.settings)
	require.NoError(s, err)
	set, err := payments.Gateways()
	require.NoError(s, err)
	s.Gateway = set[s.method]
}

func (s *shop) callback(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	trade, err := s.Verify(r.Context(), r.Header, body)
	if err != nil || s.down.Load() {
		s.Answer(w, http.StatusBadRequest)
		return
	}
	s.told <- trade
	s.Answer(w, http.StatusOK)
}

func inEveryMode(t *testing.T, test func(*shop)) {
	t.Helper()
	for _, method := range []gateway.Method{gateway.WeChat, gateway.Alipay} {
		for mode, certificates := range map[string]bool{"public key": false, "certificates": true} {
			t.Run(string(method)+"/"+mode, func(t *testing.T) {
				test(open(t, method, simulator.Options{Certificates: certificates, Redeliver: 20 * time.Millisecond}, nil))
			})
		}
	}
}

var price = money.MustParse("100.10")

func order(no string) gateway.Order {
	return gateway.Order{
		No:        no,
		Subject:   "云电脑充值 100%, a/b&c=d+" + strings.Repeat("长", 90),
		Amount:    price,
		ExpiresAt: instant.Of(time.Now().Add(time.Hour)),
	}
}

func (s *shop) order(no string) string {
	checkout, err := s.Order(s.Context(), order(no))
	require.NoError(s, err)
	return checkout.URL
}

func (s *shop) paid(no string, at time.Time) {
	s.order(no)
	require.NoError(s, s.sim.Pay(s.Context(), no, simulator.Payment{At: at, Silent: true}))
}

func (s *shop) query(no string) gateway.Trade {
	trade, err := s.Query(s.Context(), no)
	require.NoError(s, err)
	return trade
}

func (s *shop) visit(method, address string) (status int, page string) {
	req, err := http.NewRequestWithContext(s.Context(), method, address, nil)
	require.NoError(s, err)
	reply, err := gateway.Send(req, gateway.MaxReply)
	require.NoError(s, err)
	if reply.Status == http.StatusFound {
		return s.visit(method, reply.Header.Get("Location"))
	}
	return reply.Status, string(reply.Body)
}

func TestAPaymentFromOrderToCallback(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		assert.Equal(s, gateway.Absent, s.query("ORDER1").State)
		qr := s.order("ORDER1")
		unscanned := map[gateway.Method]gateway.TradeState{"wechat": gateway.Unpaid, "alipay": gateway.Absent}
		assert.Equal(s, unscanned[s.method], s.query("ORDER1").State)
		_, page := s.visit(http.MethodGet, qr)
		assert.Contains(s, page, "¥100.10")
		assert.Equal(s, gateway.Unpaid, s.query("ORDER1").State)

		status, _ := s.visit(http.MethodPost, qr)
		require.Equal(s, http.StatusOK, status)
		theirs := s.sim.Trade("ORDER1")
		want := gateway.Trade{
			OrderNo: "ORDER1",
			State:   gateway.Paid,
			TradeNo: theirs.TradeNo,
			Amount:  price,
			PaidAt:  instant.Unix(theirs.PaidAt.Unix()),
		}
		assert.Equal(s, want, <-s.told)
		assert.Zero(s, theirs.CallbacksLeft, "the answer counts as an acknowledgement")
		require.NoError(s, s.Close(s.Context(), "ORDER1"))
		assert.Equal(s, want, s.query("ORDER1"))
	})
}

func TestAClosedOrderCannotBePaid(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		qr := s.order("ORDER1")
		s.visit(http.MethodGet, qr)
		for _, no := range []string{"ORDER1", "ORDER1", "NEVER1"} {
			require.NoError(s, s.Close(s.Context(), no))
		}
		status, _ := s.visit(http.MethodPost, qr)
		assert.Equal(s, http.StatusGone, status)
		assert.Equal(s, gateway.Closed, s.query("ORDER1").State)
	})
}

func TestACallbackIsSentUntilItIsAcknowledged(t *testing.T) {
	s := open(t, gateway.Alipay, simulator.Options{Redeliver: 200 * time.Millisecond}, nil)
	s.down.Store(true)
	s.visit(http.MethodPost, s.order("ORDER1"))
	s.down.Store(false)
	assert.Equal(t, gateway.Paid, (<-s.told).State)
}

func TestPagePayCallsNothingUntilTheCustomerOpensIt(t *testing.T) {
	s := open(t, gateway.Alipay, simulator.Options{}, map[string]string{"ALIPAY_PRODUCT_CODE": "FAST_INSTANT_TRADE_PAY"})
	checkout, err := s.Order(t.Context(), order("ORDER1"))
	require.NoError(t, err)
	assert.True(t, checkout.Page)
	assert.Empty(t, s.sim.Trades())
	s.visit(http.MethodPost, checkout.URL)
	assert.Equal(t, price, (<-s.told).Amount)
}

func TestOnlyATrueCallbackIsAPayment(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		s.order("ORDER1")
		verify := func(f simulator.Forgery) (gateway.Trade, error) {
			callback, err := s.sim.Callback("ORDER1", f)
			require.NoError(s, err)
			return s.Verify(s.Context(), callback.Header, callback.Body)
		}
		refused := map[simulator.Forgery]error{
			{BadSignature: true}: gateway.ErrSignature, {Merchant: "1234567890"}: gateway.ErrMerchant,
			{AppID: "other"}: gateway.ErrMerchant,
			{Refund: true}:   nil,
		}
		if s.method == gateway.WeChat {
			maps.Copy(refused, map[simulator.Forgery]error{
				{Probe: true}: gateway.ErrSignature, {AgeSeconds: 310}: gateway.ErrStale, {AgeSeconds: -310}: gateway.ErrStale,
			})
		}
		for forgery, want := range refused {
			trade, err := verify(forgery)
			require.ErrorIs(s, err, want, "%+v", forgery)
			assert.Zero(s, trade, "%+v", forgery)
		}
		for _, forgery := range []simulator.Forgery{{}, {GBK: true}, {AgeSeconds: 280}} {
			trade, err := verify(forgery)
			require.NoError(s, err)
			assert.Equal(s, price, trade.Amount)
		}

		callback, err := s.sim.Callback("ORDER1", simulator.Forgery{})
		require.NoError(s, err)
		for _, body := range []string{
			"",
			"{}",
			"%zz",
			string(callback.Body) + "&x=1",
			strings.Replace(string(callback.Body), "0", "1", 1),
		} {
			_, err := s.Verify(s.Context(), callback.Header, []byte(body))
			require.Error(s, err, body)
		}
	})
}

func TestUnknownCertificatesCauseOneDownload(t *testing.T) {
	s := open(t, gateway.WeChat, simulator.Options{Certificates: true}, nil)
	s.order("ORDER1")
	callback, err := s.sim.Callback("ORDER1", simulator.Forgery{})
	require.NoError(t, err)
	for _, serial := range []string{"", "AB", "CD", "PUB_KEY_ID_1"} {
		callback.Header.Set("Wechatpay-Serial", serial)
		_, err := s.Verify(t.Context(), callback.Header, callback.Body)
		require.ErrorIs(t, err, gateway.ErrSignature)
	}
	assert.Equal(t, 1, s.sim.Calls("Certificates"))
}

func TestAMerchantMovingToAPublicKeyStillTakesCertificates(t *testing.T) {
	moved := open(t, gateway.WeChat, simulator.Options{}, nil).settings
	s := open(t, gateway.WeChat, simulator.Options{Certificates: true},
		map[string]string{"WECHATPAY_PUBLIC_KEY": moved["WECHATPAY_PUBLIC_KEY"], "WECHATPAY_PUBLIC_KEY_ID": simulator.PublicKeyID})
	s.visit(http.MethodPost, s.order("ORDER1"))
	assert.Equal(t, gateway.Paid, (<-s.told).State)
}

func TestTheStandbyAddressIsUsedWhenTheFirstGivesNoAnswer(t *testing.T) {
	s := open(t, gateway.WeChat, simulator.Options{}, nil)
	mute := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer mute.Close()
	s.settings["WECHATPAY_BASE_URL"] = mute.URL + "," + s.settings["WECHATPAY_BASE_URL"]
	s.connect()
	assert.NotEmpty(t, s.order("ORDER1"))
}

func TestAReplyThatCannotBeTrustedIsAnError(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		s.paid("ORDER1", time.Time{})
		for _, fault := range []simulator.Fault{
			{BadSignature: true},
			{Unsigned: true},
			{HTTPStatus: 502},
			{LoseReply: true},
			{Code: "SYSTEM_ERROR", HTTPStatus: 500},
		} {
			fault.Action = "Query"
			s.sim.Inject(fault)
			trade, err := s.Query(s.Context(), "ORDER1")
			require.Error(s, err, "%+v", fault)
			assert.Zero(s, trade)
			assert.NotContains(s, err.Error(), "sign=")
			s.sim.Heal()
		}
	})
}

func TestAlipayErrorsCountOnlyIfSigned(t *testing.T) {
	s := open(t, gateway.Alipay, simulator.Options{}, nil)
	s.paid("ORDER1", time.Time{})
	refund := gateway.Refund{No: "REFUND1", OrderNo: "ORDER1", Amount: price, OrderAmount: price}
	s.sim.Inject(simulator.Fault{Code: "ACQ.TRADE_HAS_FINISHED", Unsigned: true, Times: 1})
	_, err := s.Refund(t.Context(), refund)
	require.ErrorContains(t, err, "unsigned")

	s.sim.Inject(simulator.Fault{Code: "ACQ.TRADE_HAS_FINISHED", GBK: true, Times: 1})
	result, err := s.Refund(t.Context(), refund)
	require.NoError(t, err)
	assert.Equal(t, gateway.RefundRefused, result.State)
	assert.Contains(t, result.Detail, "精誠")
}

func TestRefunds(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		s.paid("ORDER1", time.Time{})
		state := func(result gateway.RefundResult, err error) gateway.RefundState {
			require.NoError(s, err)
			return result.State
		}
		refund := gateway.Refund{No: "REFUND1", OrderNo: "ORDER1", Amount: 60 * money.Yuan, OrderAmount: price}
		assert.Equal(s, gateway.RefundAbsent, state(s.QueryRefund(s.Context(), refund)))

		s.sim.Inject(simulator.Fault{
			Action: "Refund",
			Times:  1,
			Code:   map[gateway.Method]string{"wechat": "NOT_ENOUGH", "alipay": "ACQ.SELLER_BALANCE_NOT_ENOUGH"}[s.method],
		})
		s.sim.Inject(simulator.Fault{Action: "Refund", Times: 1, LoseReply: true})
		for range 2 {
			_, err := s.Refund(s.Context(), refund)
			require.Error(s, err)
		}
		accepted := []gateway.RefundState{gateway.RefundProcessing, gateway.RefundSucceeded}
		assert.Contains(s, accepted, state(s.Refund(s.Context(), refund)))
		assert.Equal(s, gateway.RefundSucceeded, state(s.QueryRefund(s.Context(), refund)))
		assert.EqualValues(s, 6000, s.sim.Trade("ORDER1").Refunded())
		assert.Equal(s, gateway.Paid, s.query("ORDER1").State)

		refund.No = "REFUND2"
		assert.Equal(s, gateway.RefundRefused, state(s.Refund(s.Context(), refund)), "more than is left")
		if s.method == gateway.WeChat {
			for status, want := range map[string]gateway.RefundState{"CLOSED": gateway.RefundFailed, "ABNORMAL": gateway.RefundStuck} {
				refund.No = status
				refund.Amount = money.Yuan
				s.sim.Inject(simulator.Fault{Action: "Refund", Times: 1, RefundStatus: status})
				assert.Equal(s, gateway.RefundProcessing, state(s.Refund(s.Context(), refund)))
				assert.Equal(s, want, state(s.QueryRefund(s.Context(), refund)))
			}
		}
	})
}

func TestBills(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		then := time.Now().Add(-48 * time.Hour)
		day := instant.Of(then).Day(gateway.Beijing)
		s.paid("ORDER1", then)
		s.paid("TODAY1", time.Time{})
		s.order("UNPAID")
		require.NoError(s, s.sim.Change("ORDER1", func(t *simulator.Trade) {
			t.Refunds = []simulator.Refund{{No: "REFUND1", Fen: 250, Status: simulator.RefundSuccess, At: then}}
		}))
		lines, err := s.Bill(s.Context(), day)
		require.NoError(s, err)
		tradeNo := s.sim.Trade("ORDER1").TradeNo
		assert.Equal(s, []gateway.BillLine{
			{OrderNo: "ORDER1", TradeNo: tradeNo, Amount: price},
			{OrderNo: "ORDER1", TradeNo: tradeNo, RefundNo: "REFUND1", Amount: money.MustParse("2.50")},
		}, lines)

		lines, err = s.Bill(s.Context(), day.Add(-1))
		require.NoError(s, err)
		assert.Empty(s, lines)

		s.sim.Inject(map[gateway.Method]simulator.Fault{
			"wechat": {Action: "Download", BadSignature: true},
			"alipay": {Action: "Download", HTTPStatus: 403},
		}[s.method])
		_, err = s.Bill(s.Context(), day)
		require.Error(s, err)
	})
}

func TestTheSimulatorRemembersWithoutBeingClosed(t *testing.T) {
	opts := simulator.Options{StateDir: t.TempDir()}
	before := open(t, gateway.WeChat, opts, nil)
	before.paid("ORDER1", time.Time{})
	qr, err := url.Parse(before.order("ORDER2"))
	require.NoError(t, err)

	after := open(t, gateway.WeChat, opts, nil)
	assert.Equal(t, before.query("ORDER1"), after.query("ORDER1"))
	after.visit(http.MethodPost, after.settings["WECHATPAY_BASE_URL"]+qr.Path)
	assert.Equal(t, "ORDER2", (<-before.told).OrderNo)
}
