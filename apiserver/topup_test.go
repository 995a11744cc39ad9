package apiserver

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cloudpc/internal/config"
	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/metrics"
	"cloudpc/internal/testkit/pdftest"
	"cloudpc/store"
)

// withGateways gives the API both real clients, on a simulator.
func (a *api) withGateways(t *testing.T, changes ...func(*config.Payments)) *simulator.Simulator {
	sim, err := simulator.New(simulator.Options{})
	require.NoError(t, err)
	t.Cleanup(sim.Close)
	server := httptest.NewServer(sim)
	t.Cleanup(server.Close)
	paymentConfig, err := config.LoadPayments(sim.Settings(server.URL))
	require.NoError(t, err)
	paymentConfig.PublicURL = a.BaseURL
	for _, change := range changes {
		change(&paymentConfig)
	}
	a.server.Gateways, err = paymentConfig.Gateways()
	require.NoError(t, err)
	return sim
}

const newOrder = "POST /api/recharge/orders"

func (u account) order(method string, amount any) string {
	return u.OK(newOrder, J{"pay_method": method, "amount": amount}).Text("order_no")
}

func (u account) balance() string { return u.OK("GET /api/user/statistics").Text("balance") }

func TestOrdering(t *testing.T) {
	a := newAPI(t)
	sim, u := a.withGateways(t), a.customer(0)
	id := a.owner.OK("POST /api/admin/recharge/packages", J{"name": "标准包", "price": 100, "bonus": 20, "original_price": 120, "sort": 2}).Int("id")
	a.owner.OK("POST /api/admin/recharge/packages", J{"name": "团队包", "price": 500, "sort": 1})
	off := a.owner.OK("POST /api/admin/recharge/packages", J{"name": "下架", "price": 1, "enabled": false}).Int("id")
	offer := u.OK("GET /api/recharge/packages")
	assert.Equal(t, []string{"团队包", "标准包"}, offer.Column("name"))
	assert.Equal(t, "[wechat alipay]", offer.Text("pay_methods"))

	for _, body := range []J{{}, {"amount": 0}, {"amount": 0.001}, {"amount": 0.99}, {"amount": 50000.01}, {"amount": "1,5"}, {"amount": -1}, {"amount": 1, "package_id": id}} {
		body["pay_method"] = "wechat"
		assert.Equal(t, "amount", u.Refused("400 INVALID_PARAMETER", newOrder, body).Text("field"))
	}
	u.Refused("400 INVALID_PARAMETER", newOrder, J{"pay_method": "cash", "amount": 1})
	u.Refused("400 PACKAGE_NOT_AVAILABLE", newOrder, J{"pay_method": "wechat", "package_id": off})
	assert.Empty(t, sim.Trades())

	once, body := u.With("Idempotency-Key", "k"), J{"pay_method": "wechat", "package_id": id}
	first := once.OK(newOrder, body)
	assert.Equal(t, first.Data, once.OK(newOrder, body).Data)
	assert.Equal(t, 1, sim.Calls("Order"))
	path := "/api/recharge/orders/" + first.Text("order_no")
	stranger := a.customer(0)
	for _, operation := range []string{"GET " + path, "POST " + path + "/cancel", "POST " + path + "/refresh"} {
		stranger.Refused("404 ORDER_NOT_FOUND", operation)
	}

	fresh := u.OK("POST "+path+"/refresh", J{"pay_method": "alipay"})
	assert.Empty(t, u.OK("GET "+path).Text("qr_code"))
	require.NoError(t, sim.Pay(t.Context(), fresh.Text("order_no"), simulator.Payment{}))
	assert.Equal(t, []string{"paid", "cancelled"}, u.OK("GET /api/recharge/orders").Column("status"))
	assert.Equal(t, "120.00", u.balance())
	assert.Contains(t, string(a.owner.OK("GET /api/admin/recharge/orders?format=csv&status=paid").Body), "支付宝,100.00,20.00,标准包,已支付")
}

func TestAGatewayThatIsDownOrNotConfigured(t *testing.T) {
	a := newAPI(t)
	u := a.customer(0)
	assert.Equal(t, "[]", u.OK("GET /api/recharge/packages").Text("pay_methods"))
	sim := a.withGateways(t)
	delete(a.server.Gateways, gateway.Alipay)
	u.Refused("400 PAY_METHOD_NOT_AVAILABLE", newOrder, J{"pay_method": "alipay", "amount": 1})
	a.Refused("404 NOT_FOUND", "POST /api/pay/alipay/callback")

	once, body := u.With("Idempotency-Key", "k"), J{"pay_method": "wechat", "amount": "￥1,000.50"}
	for _, fault := range []simulator.Fault{{HTTPStatus: 502}, {LoseReply: true}, {BadSignature: true}} {
		sim.Inject(fault)
		once.Refused("503 PAYMENT_UNAVAILABLE", newOrder, body)
		sim.Heal()
	}
	assert.Zero(t, u.OK("GET /api/recharge/orders").Int("total"))
	assert.Equal(t, []string{"gateway_failing"}, a.owner.OK("GET /api/admin/alerts?resolved=false").Column("type"))
	assert.Equal(t, "1000.50", once.OK(newOrder, body).Text("amount"))
	assert.Len(t, sim.Trades(), 1)
	assert.Zero(t, a.owner.OK("GET /api/admin/alerts?resolved=false").Int("total"))
}

func TestOrderingOnAPhone(t *testing.T) {
	a := newAPI(t)
	sim := a.withGateways(t, func(p *config.Payments) { p.WeChatPay.H5 = "on" })
	u := a.customer(0)
	assert.Equal(t, "[wechat]", u.OK("GET /api/recharge/packages").Text("mobile_pay_methods"))
	u.Refused("400 PAY_METHOD_NOT_AVAILABLE", newOrder, J{"pay_method": "alipay", "amount": 1, "mobile": true})

	placed := u.OK(newOrder, J{"pay_method": "wechat", "amount": 1, "mobile": true})
	no := placed.Text("order_no")
	assert.Equal(t, true, placed.At("opens_page"))
	assert.Contains(t, placed.Text("qr_code"), "&redirect_url="+url.QueryEscape(a.BaseURL+"/top-up/return/"+no))
	assert.Equal(t, "127.0.0.1", sim.Trade(no).Mobile.PayerIP)

	path := "/api/recharge/orders/" + no
	u.Refused("400 PAY_METHOD_NOT_AVAILABLE", "POST "+path+"/refresh", J{"pay_method": "alipay", "mobile": true})
	assert.Equal(t, "pending", u.OK("GET "+path).Text("status"))
	assert.Nil(t, sim.Trade(u.OK("POST "+path+"/refresh").Text("order_no")).Mobile, "a client that does not ask gets a QR code")
}

func TestHealthShowsTheGatewaysWithoutCallingThem(t *testing.T) {
	a := newAPI(t)
	states := func() string {
		h := a.OK("GET /health")
		return h.Text("gateways.wechat") + " " + h.Text("gateways.alipay")
	}
	assert.Equal(t, "off off", states())
	status := a.OK("GET /health").Text("status")
	sim := a.withGateways(t, func(p *config.Payments) { p.Alipay.WAP = "on" })
	assert.Equal(t, "ok ok", states())
	assert.Zero(t, sim.Calls("Query")+sim.Calls("Order"))

	u := a.customer(0)
	sim.Inject(simulator.Fault{HTTPStatus: 502})
	u.Refused("503 PAYMENT_UNAVAILABLE", newOrder, J{"pay_method": "alipay", "amount": 1})
	u.OK(newOrder, J{"pay_method": "alipay", "amount": 1, "mobile": true})
	assert.Equal(t, "ok failing", states(), "a link that was only signed shows no recovery")
	assert.Equal(t, status, a.OK("GET /health").Text("status"))
	sim.Heal()
	u.order("alipay", 1)
	assert.Equal(t, "ok ok", states())
}

func TestCallbacksAreCountedByHowTheyEnd(t *testing.T) {
	a := newAPI(t)
	sim := a.withGateways(t)
	no := a.customer(0).order("wechat", 100)
	count := func(result string) string {
		page := httptest.NewRecorder()
		metrics.Handler().ServeHTTP(page, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/metrics", nil))
		line := `cloudpc_payment_callback_seconds_count{pay_method="wechat",result="` + result + `"} `
		_, rest, _ := strings.Cut(page.Body.String(), line)
		value, _, _ := strings.Cut(rest, "\n")
		return value
	}
	for result, forgery := range map[string]simulator.Forgery{
		"paid": {}, "ignored": {Refund: true}, "refused": {BadSignature: true}, "mismatch": {Fen: 1},
	} {
		before := count(result)
		callback, err := sim.Callback(no, forgery)
		require.NoError(t, err)
		_ = callback.Send(t.Context())
		assert.NotEqual(t, before, count(result), result)
	}
}

func TestOnlyATruePaymentCallbackCredits(t *testing.T) {
	a := newAPI(t)
	sim := a.withGateways(t)
	for method, own := range map[string][]simulator.Forgery{"wechat": {{AgeSeconds: 600}, {Probe: true}}, "alipay": nil} {
		u := a.customer(0)
		no := u.order(method, 100)
		send := func(f simulator.Forgery) error {
			callback, err := sim.Callback(no, f)
			require.NoError(t, err)
			return callback.Send(t.Context())
		}
		for _, f := range append(own, simulator.Forgery{BadSignature: true}, simulator.Forgery{Merchant: "1"}, simulator.Forgery{AppID: "1"}, simulator.Forgery{Fen: 1}) {
			require.ErrorContains(t, send(f), "HTTP 400", "%s %+v", method, f)
		}
		require.NoError(t, send(simulator.Forgery{Refund: true}), "a refund notice is acknowledged")
		assert.Equal(t, "0.00", u.balance())
		assert.Equal(t, "pending", u.OK("GET /api/recharge/orders/"+no).Text("status"))

		require.NoError(t, send(simulator.Forgery{GBK: true}))
		assert.Equal(t, "100.00", u.balance())
	}
}

func TestACallbackIsNotAcknowledgedUnlessItIsCommitted(t *testing.T) {
	a := newAPI(t)
	sim := a.withGateways(t)
	callback, err := sim.Callback(a.customer(0).order("alipay", 1), simulator.Forgery{})
	require.NoError(t, err)
	require.NoError(t, a.store.Close())
	require.ErrorContains(t, callback.Send(t.Context()), "HTTP 503: fail")
}

func TestOrdersAreRateLimited(t *testing.T) {
	a := newAPI(t, map[string]string{"RATE_LIMITS": "on"})
	u := a.customer(0)
	for range 100 {
		if u.Do(newOrder, J{"pay_method": "wechat", "amount": 1}).Status == 429 {
			return
		}
	}
	t.Fatal("no order was limited")
}

func TestInvoicesAndReports(t *testing.T) {
	a := newAPI(t)
	sim, u, finance := a.withGateways(t), a.running(10), a.member(store.Finance)
	require.NoError(t, sim.Pay(t.Context(), u.order("wechat", 2000), simulator.Payment{}))
	a.owner.OK("PUT /api/admin/config", J{"receipt_issuer": "示例云电脑有限公司"})
	a.owner.OK("PUT "+u.path, J{"company_name": "=1+1 公司"})

	u.Refused("400 INVALID_PARAMETER", "POST /api/invoices", J{"title": "t", "amount": 1})
	u.Refused("400 INVOICE_AMOUNT_EXCEEDED", "POST /api/invoices", J{"title": "张三", "personal": true, "amount": 2000.01})
	path := "/invoices/" + u.OK("POST /api/invoices", J{"title": "北京鑫喆（集团）有限公司", "tax_number": "９１000000sample0001", "amount": 1005.3}).Text("id")
	u.Refused("400 INVALID_INVOICE_STATUS", "GET /api"+path+"/receipt")
	finance.OK("POST /api/admin" + path + "/approve")
	receipt := u.OK("GET /api" + path + "/receipt").Body
	a.customer(0).Refused("404 NOT_FOUND", "GET /api"+path+"/receipt")
	u.Refused("404 NOT_FOUND", "GET /api"+path+"/file")
	finance.Refused("400 INVALID_PARAMETER", "PUT /api/admin"+path+"/file", J{"file": base64.StdEncoding.EncodeToString([]byte("<html>"))})
	official := append([]byte("%PDF-1.7"), make([]byte, 700_000)...)
	finance.OK("PUT /api/admin"+path+"/file", J{"official_no": "123", "file": base64.StdEncoding.EncodeToString(official)})
	assert.Equal(t, official, u.OK("GET /api"+path+"/file").Body)

	report := fmt.Sprintf("GET /api/admin/finance/reports/%d/file", finance.OK("POST /api/admin/finance/reports", J{"period": "month"}).Int("id"))
	book, err := excelize.OpenReader(bytes.NewReader(finance.OK(report + "?format=xlsx").Body))
	require.NoError(t, err)
	sheet, err := book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	assert.Contains(t, sheet, []string{"充值（现金）", "2000"})
	assert.Contains(t, sheet, []string{"=1+1 公司", "普通", "0.5", "100.00%", "2000"})
	english := finance.With("Accept-Language", "en").OK(report).Body
	assert.Equal(t, []string{"download_report", "download_report", "make_report", "attach_invoice", "approve_invoice"},
		a.owner.OK(fmt.Sprint("GET /api/admin/logs/admin-operations?admin_id=", finance.id)).Column("action"))

	for _, want := range []string{"北京鑫喆（集团）有限公司", "91000000SAMPLE0001", "示例云电脑有限公司", "¥1,005.30", "壹仟零伍元叁角", "不是税务发票"} {
		assert.Contains(t, pdftest.Text(t, receipt), want)
	}
	assert.Regexp(t, `(?s)Monthly finance report.*Top-ups \(cash\) +2,000\.00.*Statement.*Closing balance.*Top customers.*公司.*Usage.*RTX 3080 Ti`, pdftest.Text(t, english))
}
