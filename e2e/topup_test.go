package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	gateways "cloudpc/internal/gateway/simulator"
	"cloudpc/internal/money"
)

var payMethods = []string{gateways.WeChat, gateways.Alipay}

// withGateways gives a site that has not started a merchant account at both simulated gateways.
func (s *site) withGateways(opts gateways.Options) *gateways.Simulator {
	s.t.Helper()
	sim, err := gateways.New(opts)
	require.NoError(s.t, err)
	s.t.Cleanup(sim.Close)
	server := httptest.NewServer(sim)
	s.t.Cleanup(server.Close)
	s.settings = append(s.settings, "PUBLIC_URL="+s.api.BaseURL)
	for name, value := range sim.Settings(server.URL) {
		s.settings = append(s.settings, name+"="+value)
	}
	return sim
}

const placeOrder = "POST /api/recharge/orders"

func (c *customer) order(method, yuan string) string {
	c.T.Helper()
	return c.OK(placeOrder, J{"pay_method": method, "amount": json.Number(yuan)}).Text("order_no")
}

// awaitState waits until something of the customer's, such as "refunds/1", has a status.
func (c *customer) awaitState(path, want string) {
	c.T.Helper()
	eventually(c.T, path+" is "+want, func() bool { return c.OK("GET /api/"+path).Text("status") == want })
}

func (c *customer) approvedRefund() (path string) {
	c.T.Helper()
	path = "refunds/" + c.OK("POST /api/refunds").Text("id")
	c.site.admin.OK("POST /api/admin/" + path + "/approve")
	return path
}

func TestFiftyCallbacksRacingTheQueryCreditOnce(t *testing.T) {
	t.Parallel()
	onBothDatabases(t, func(t *testing.T, database string) {
		s := newSite(t, database, "LOG_LEVEL=DEBUG")
		sim := s.withGateways(gateways.Options{Certificates: database == "DATABASE_URL="})
		c := s.start().customer("0")
		for _, method := range payMethods {
			no := c.order(method, "10.01")
			callback, err := sim.Callback(no, gateways.Forgery{})
			require.NoError(t, err)
			// The callbacks set off while a query that will find the order paid waits for its answer.
			sim.Inject(gateways.Fault{Action: "Query", DelayMS: 100})
			queries := sim.Calls("Query")
			require.NoError(t, sim.Pay(t.Context(), no, gateways.Payment{Silent: true}))
			eventually(t, "the gateway is queried", func() bool {
				return sim.Calls("Query") > queries || c.OK("GET /api/recharge/orders/"+no).Text("status") == "paid"
			})
			var all sync.WaitGroup
			for range 50 {
				all.Go(func() { assert.NoError(t, callback.Send(t.Context())) })
			}
			all.Wait()
		}
		assert.Equal(t, []string{"10.01", "10.01"}, c.OK("GET /api/billing/balance-logs").Column("amount"))
		assert.Equal(t, []string{"top_up", "top_up"}, c.notices())

		c.awaitState(c.approvedRefund(), "paid")
		temporal := s.temporal()
		for kind, count := range map[string]int{"Order": 2, "Refund": 1} {
			query := "WorkflowType = '" + kind + "' AND ExecutionStatus = 'Completed'"
			eventually(t, kind+" has completed", func() bool { return len(executions(t, temporal, query)) >= count })
			history := historyOf(t, temporal, executions(t, temporal, query)[0])
			raw, err := proto.Marshal(history)
			require.NoError(t, err)
			for _, private := range []string{c.phone, s.setting("WECHATPAY_API_V3_KEY"), s.setting("ALIPAY_PRIVATE_KEY")[100:130]} {
				assert.False(t, bytes.Contains(raw, []byte(private)) || strings.Contains(s.logs(), private))
			}
			saveHistory(t, kind+"-Completed", history)
		}
	})
}

func TestAKillAtAnyStepOfAPaymentLosesAndRepeatsNothing(t *testing.T) {
	t.Parallel()
	for _, method := range payMethods {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			s := newSite(t)
			sim := s.withGateways(gateways.Options{Redeliver: time.Hour})
			c := s.start().customer("0")
			// Temporal's storage survives the kills of one gateway's run, and none of the other's.
			restart := func() {
				sim.Heal()
				if method == gateways.WeChat {
					require.NoError(t, os.RemoveAll(s.path("temporal")))
				}
				s.start()
			}
			killDuring := func(f gateways.Fault, begin func()) {
				f.DelayMS = int(waitLimit.Milliseconds())
				sim.Inject(f)
				calls := sim.Calls(f.Action)
				begin()
				eventually(t, f.Action+" has reached the gateway", func() bool { return sim.Calls(f.Action) > calls })
				s.kill()
			}

			once, body := c.With("Idempotency-Key", "k"), J{"pay_method": method, "amount": 100}
			var first sync.WaitGroup
			killDuring(gateways.Fault{Action: "Order"}, func() { first.Go(func() { once.Try(placeOrder, body) }) })
			first.Wait()
			restart()
			no := once.OK(placeOrder, body).Text("order_no")
			require.Len(t, sim.Trades(), 1)

			s.kill()
			require.NoError(t, sim.Pay(t.Context(), no, gateways.Payment{})) // Its callback finds nobody.
			restart()
			c.awaitState("recharge/orders/"+no, "paid")
			callback, err := sim.Callback(no, gateways.Forgery{})
			require.NoError(t, err)
			require.NoError(t, callback.Send(t.Context()))
			assert.Equal(t, 100*money.Yuan, c.balance())

			// First the gateway has not taken the refund when the server dies, and then it has.
			var refund string
			killDuring(gateways.Fault{Action: "Refund", HTTPStatus: http.StatusBadGateway}, func() { refund = c.approvedRefund() })
			require.Zero(t, sim.Trade(no).Refunded())
			sim.Heal()
			killDuring(gateways.Fault{Action: "Refund"}, func() {
				s.start()
				assert.Equal(t, "unknown", c.OK("GET /api/"+refund).Text("status"))
			})
			restart()
			c.awaitState(refund, "paid")
			assert.Len(t, sim.Trade(no).Refunds, 1)
			assert.EqualValues(t, 10000, sim.Trade(no).Refunded())
			assert.Zero(t, c.balance())
		})
	}
}

func TestTopUpsMadeAfterABackupAreFoundAgain(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	sim := s.withGateways(gateways.Options{})
	c, file := s.start().customer("0"), filepath.Join(t.TempDir(), "backup.tgz")
	// As if all this were two days ago, so that the bills are ready.
	then := time.Now().Add(-48 * time.Hour)
	for _, method := range payMethods {
		c.order(method, "5")
	}
	s.succeeds("backup", file)
	for _, no := range []string{c.order("wechat", "1"), c.order("alipay", "20"), s.customer("0").order("wechat", "4000")} {
		require.NoError(t, sim.Pay(t.Context(), no, gateways.Payment{At: then}))
	}
	unpaid := c.order("alipay", "300")
	s.kill()
	require.NoError(t, os.RemoveAll(s.path("")))
	s.succeeds("restore", file)
	// Only now, or the first start's comparison could have found that day's bills still empty, and right.
	must(s.database().Exec(`UPDATE orders SET created_at = ?`, then.UnixMilli()))
	s.start().signInAgain(c)

	eventually(t, "both bills have been compared", func() bool {
		return s.admin.OK("GET /api/admin/recharge/reconciliations?differs=true").Int("total") == 2
	})
	assert.Equal(t, 21*money.Yuan, c.balance())
	assert.Subset(t, s.alerts(), []string{"order_recovered", "order_without_customer"})
	require.NoError(t, sim.Pay(t.Context(), unpaid, gateways.Payment{}))
	eventually(t, "its callback has found it", func() bool { return c.balance() == 321*money.Yuan })

	refund := "refunds/" + c.OK("POST /api/refunds").Text("id")
	s.admin.Refused("400 PAYOUTS_HELD", "POST /api/admin/"+refund+"/approve")
	s.succeeds("admin", "confirm-restore")
	s.admin.OK("POST /api/admin/" + refund + "/approve")
	c.awaitState(refund, "paid")
}

func TestPayingInTheDemo(t *testing.T) {
	t.Parallel()
	s := demo(t, "BILLING_MINUTE=1m", "ALIPAY_APP_ID=ignored")
	c := &customer{Client: s.api.Customer(demoCustomerPhone, demoCustomerPassword), site: s}
	scan := func(qr, form string) {
		require.True(t, strings.HasPrefix(qr, s.api.BaseURL+"/"), qr)
		page, err := http.Post(qr, "application/x-www-form-urlencoded", strings.NewReader(form))
		require.NoError(t, err)
		page.Body.Close()
		require.Equal(t, http.StatusOK, page.StatusCode)
	}
	// This comes before the crash, since a job that was interrupted is tried again only a minute later.
	for _, list := range []string{"recharge/reconciliations?pay_method=wechat", "recharge/reconciliations?pay_method=alipay", "finance/reports?period=week"} {
		eventually(t, fmt.Sprint("the Schedules have filled ", list), func() bool { return s.admin.OK("GET /api/admin/"+list).Int("total") > 1 })
	}
	offer := c.OK("GET /api/recharge/packages")
	order := c.OK(placeOrder, J{"pay_method": "wechat", "package_id": offer.Int("items.1.id")})
	before := c.balance()
	s.crash()
	scan(order.Text("qr_code"), "")
	c.awaitState("recharge/orders/"+order.Text("order_no"), "paid")
	assert.Equal(t, before+offer.Amount("items.1.price")+offer.Amount("items.1.bonus"), c.balance())

	order = c.OK(placeOrder, J{"pay_method": "alipay", "amount": 5})
	scan(order.Text("qr_code"), "decline=1")
	c.awaitState("recharge/orders/"+order.Text("order_no"), "failed")

	// The simulator has the sample history's payments too, so they can be refunded and its bills agree.
	path := "refunds/" + s.admin.OK("GET /api/admin/refunds?status=pending").Text("items.0.id")
	s.admin.OK("POST /api/admin/" + path + "/approve")
	eventually(t, "the gateways have refunded", func() bool {
		return s.admin.OK("GET /api/admin/"+path).Text("parts.0.status") == "paid"
	})
	assert.Empty(t, s.alerts())
}

func TestServeNamesAMistakenPaymentSetting(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.withGateways(gateways.Options{})
	s.settings = append(s.settings, "ALIPAY_PUBLIC_KEY="+s.setting("WECHATPAY_CERT"))
	out, code := s.run("serve")
	assert.NotZero(t, code)
	assert.Contains(t, out, "ALIPAY_PUBLIC_KEY is the application's own public key")
}

func TestDoctorProvesThePaymentSettings(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.withGateways(gateways.Options{})
	assert.Regexp(t, `(?s)warn +public url.*ok +wechat.*without a payment: WECHATPAY_API_V3_KEY.*ok +alipay`, s.succeeds("doctor"))
	s.settings = append(s.settings, "PUBLIC_URL=http://pc.example.com", "WECHATPAY_APP_ID=wx0000000000000002")
	out, code := s.run("doctor")
	assert.Equal(t, 1, code)
	assert.Regexp(t, `(?s)FAIL +public url +PUBLIC_URL.*FAIL +wechat +WECHATPAY_APP_ID.*2 checks failed`, out)
}
