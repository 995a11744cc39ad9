package gateway_test

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/instant"
)

func mobileOrder(no string) gateway.Order {
	o := order(no)
	o.Mobile = true
	o.PayerIP = "127.0.0.1"
	return o
}

func (s *shop) checkout(o gateway.Order) gateway.Checkout {
	checkout, err := s.Order(s.Context(), o)
	require.NoError(s, err)
	return checkout
}

// browse is one request of a phone's browser. It follows the redirect to a cashier, and not the one back from it.
func (s *shop) browse(method, address string, header http.Header) gateway.Reply {
	req, err := http.NewRequestWithContext(s.Context(), method, address, nil)
	require.NoError(s, err)
	req.Header = header
	resp, err := http.DefaultTransport.RoundTrip(req)
	require.NoError(s, err)
	defer resp.Body.Close()
	if resp.StatusCode == http.StatusFound {
		return s.browse(method, resp.Header.Get("Location"), header)
	}
	body, err := gateway.ReadAll(resp.Body, gateway.MaxReply)
	require.NoError(s, err)
	return gateway.Reply{Status: resp.StatusCode, Header: resp.Header, Body: body}
}

func (s *shop) fromOurPage() http.Header { return http.Header{"Referer": {s.settings["PUBLIC_URL"]}} }

func TestAPhonePaysAndIsLedBack(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		checkout := s.checkout(mobileOrder("ORDER1"))
		assert.True(s, checkout.Page)
		assert.Equal(s, map[gateway.Method]time.Duration{"wechat": 5 * time.Minute}[s.method], checkout.Life)
		inWeChat := s.fromOurPage()
		inWeChat.Set("User-Agent", "MicroMessenger/8.0")
		assert.Equal(s, http.StatusForbidden, s.browse(http.MethodGet, checkout.URL, inWeChat).Status)
		assert.Contains(s, string(s.browse(http.MethodGet, checkout.URL, s.fromOurPage()).Body), "¥100.10")

		back, err := url.Parse(s.browse(http.MethodPost, checkout.URL, s.fromOurPage()).Header.Get("Location"))
		require.NoError(s, err)
		back.RawQuery = ""
		assert.Equal(s, s.settings["PUBLIC_URL"]+"/top-up/return/ORDER1", back.String())
		assert.Equal(s, price, (<-s.told).Amount)
	})
}

func TestAPhonesPaymentIsRefundedAndBilledLikeAnyOther(t *testing.T) {
	inEveryMode(t, func(s *shop) {
		then := time.Now().Add(-48 * time.Hour)
		s.browse(http.MethodGet, s.checkout(mobileOrder("ORDER1")).URL, s.fromOurPage())
		require.NoError(s, s.sim.Pay(s.Context(), "ORDER1", simulator.Payment{At: then, Silent: true}))
		lines, err := s.Bill(s.Context(), instant.Of(then).Day(gateway.Beijing))
		require.NoError(s, err)
		assert.Equal(s, []gateway.BillLine{{OrderNo: "ORDER1", TradeNo: s.query("ORDER1").TradeNo, Amount: price}}, lines)

		refund := gateway.Refund{No: "REFUND1", OrderNo: "ORDER1", Amount: price, OrderAmount: price}
		_, err = s.Refund(s.Context(), refund)
		require.NoError(s, err)
		result, err := s.QueryRefund(s.Context(), refund)
		require.NoError(s, err)
		assert.Equal(s, gateway.RefundSucceeded, result.State)
	})
}

func TestAnH5LinkOpensOnlyFromOurPageOnThatPhoneWithinFiveMinutes(t *testing.T) {
	s := open(t, gateway.WeChat, simulator.Options{}, nil)
	refusal := func(link string, header http.Header) string {
		reply := s.browse(http.MethodPost, link, header)
		assert.Equal(t, http.StatusForbidden, reply.Status)
		return string(reply.Body)
	}
	link := s.checkout(mobileOrder("ORDER1")).URL
	assert.Contains(t, refusal(link, http.Header{}), "no Referer")
	assert.Contains(t, refusal(link, http.Header{"Referer": {"https://other.example/"}}), "not registered")
	require.NoError(t, s.sim.Change("ORDER1", func(t *simulator.Trade) { t.Mobile.LinkedAt = time.Now().Add(-301 * time.Second) }))
	assert.Contains(t, refusal(link, s.fromOurPage()), "five minutes")

	elsewhere := mobileOrder("ORDER2")
	elsewhere.PayerIP = "2001:db8::1"
	assert.Contains(t, refusal(s.checkout(elsewhere).URL, s.fromOurPage()), "address")
	assert.Empty(t, s.told)
}

func TestAlipaysMobileCashierCannotBeClosedButExpires(t *testing.T) {
	s := open(t, gateway.Alipay, simulator.Options{}, nil)
	link := s.checkout(mobileOrder("ORDER1")).URL
	s.browse(http.MethodGet, link, http.Header{})
	require.NoError(t, s.Close(t.Context(), "ORDER1"))
	assert.Equal(t, gateway.Absent, s.query("ORDER1").State)
	s.browse(http.MethodPost, link, http.Header{})
	assert.Equal(t, gateway.Paid, s.query("ORDER1").State)

	lastMinute := mobileOrder("ORDER3")
	lastMinute.ExpiresAt = instant.Of(time.Now().Add(50 * time.Second))
	assert.Contains(t, string(s.browse(http.MethodGet, s.checkout(lastMinute).URL, http.Header{}).Body), "¥100.10")

	expired := mobileOrder("ORDER2")
	expired.ExpiresAt = instant.Of(time.Now().Add(-time.Second))
	assert.Contains(t, string(s.browse(http.MethodPost, s.checkout(expired).URL, http.Header{}).Body), "ACQ.INVALID_PARAMETER")
	assert.Nil(t, s.sim.Trade("ORDER2"))
}
