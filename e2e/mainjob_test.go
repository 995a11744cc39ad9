package e2e

import (
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/sdk/v1"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/money"
	"cloudpc/internal/testkit/apitest"
)

func TestTheMoneyRunsOutAfterExactlyFiveMinutes(t *testing.T) {
	t.Parallel()
	onBothDatabases(t, func(t *testing.T, database string) {
		s := serve(t, database)
		c := s.customer("2.49")
		short := func(operation string) {
			r := c.Refused("402 INSUFFICIENT_BALANCE", operation)
			assert.Equal(t, []string{"2.49", "2.50"}, []string{r.Text("current_balance"), r.Text("required_balance")})
		}
		short("POST /api/container")
		c.topUp("0.01")
		c.withStoppedPC()
		assert.Empty(t, c.charges(), "creating is free")
		assert.Equal(t, "Postpay", c.machine().ChargeType)

		assert.Equal(t, "running", c.OK("POST /api/container/start").Text("status"))
		c.awaitStatus("stopped")
		assert.Equal(t, []any{5, "insufficient_balance"}, []any{c.onlySession().Minutes, c.onlySession().EndReason})
		assert.Zero(t, c.balance())
		assert.Equal(t, simulator.Stopped, c.machine().State)
		c.topUp("2.49")
		short("POST /api/container/start")
	})
}

func TestATopUpExtendsTheRun(t *testing.T) {
	t.Parallel()
	c := serve(t, "BILLING_MINUTE=1s").customer("5").withRunningPC()
	c.topUp("1")
	c.awaitStatus("stopped")
	assert.Equal(t, 12, c.onlySession().Minutes)
}

func TestThePriceIsExactAndFixedAtCreation(t *testing.T) {
	t.Parallel()
	s := serve(t, "BILLING_MINUTE=50ms")
	s.admin.OK("PUT /api/admin/config/price", J{"price_per_minute": 0.3333})
	c := s.customer("100").withStoppedPC()
	s.admin.OK("PUT /api/admin/config/price", J{"price_per_minute": 2})
	c.OK("POST /api/container/start", J{"stop_after_minutes": 60})
	c.awaitStatus("stopped")
	assert.Equal(t, 60, c.onlySession().Minutes)
	assert.Equal(t, "19.998", c.OK("GET /api/container/my").Text("container.total_cost"))
	assert.Equal(t, money.MustParse("80.002"), c.balance())

	c.OK("DELETE /api/container", J{"confirm": true})
	assert.Equal(t, "2.00", c.withStoppedPC().live().Text("price_per_minute"))
	assert.Equal(t, []string{simulator.Destroyed, simulator.Stopped}, []string{s.cloud.Machines()[0].State, s.cloud.Machines()[1].State})
}

func TestEveryFigureAgrees(t *testing.T) {
	t.Parallel()
	s := serve(t)
	c, other := s.customer("1000").withStoppedPC(), s.customer("10")
	var minutes int64
	for range 2 {
		c.OK("POST /api/container/start")
		c.awaitMinutes(2)
		stop := c.OK("POST /api/container/stop")
		minutes += stop.Int("this_session.running_minutes")
		cost := money.MustParse("0.5").Times(minutes)
		statistics, charges, pc := c.OK("GET /api/billing/statistics"), c.OK("GET /api/billing/charges"), c.OK("GET /api/container/my")
		assert.Equal(t, money.MustParse("0.5").Times(stop.Int("this_session.running_minutes")), stop.Amount("this_session.cost"))
		assert.Equal(t, []int64{minutes, minutes, minutes, minutes, minutes}, []int64{
			stop.Int("total.running_minutes"), statistics.Int("total_running_minutes"), charges.Int("total"),
			charges.Int("summary.total_minutes"), pc.Int("container.total_running_minutes"),
		})
		assert.Equal(t, []money.Amount{cost, cost, cost, cost, cost}, []money.Amount{
			stop.Amount("total.cost"), statistics.Amount("total_cost"), charges.Amount("summary.total_amount"),
			pc.Amount("container.total_cost"), 1000*money.Yuan - charges.Amount("items.0.balance_after"),
		})
		assert.Equal(t, 1000*money.Yuan-cost, c.balance())
	}

	// Another customer sees none of it, whatever they ask for.
	theirs := fmt.Sprintf("?user_id=%d&session_id=%d", c.id, c.sessions()[0].ID)
	for _, list := range []string{"/api/billing/charges", "/api/billing/sessions", "/api/messages"} {
		assert.Zero(t, other.OK("GET "+list+theirs).Int("total"), list)
	}
	assert.Zero(t, other.OK("GET /api/billing/charges"+theirs).Amount("summary.total_amount"))
	assert.Equal(t, []string{"10.00"}, other.OK("GET /api/billing/balance-logs"+theirs).Column("amount"))
	assert.Equal(t, false, other.OK("GET /api/container/my"+theirs).At("has_container"))
	other.Refused("404 CONTAINER_NOT_FOUND", "POST /api/container/start", J{"container_id": 1, "user_id": c.id})
}

func TestTwentyAtOnce(t *testing.T) {
	t.Parallel()
	onBothDatabases(t, func(t *testing.T, database string) {
		s := serve(t, database)
		c := s.customer("1000")
		codes := func(operation string) map[string]int {
			replies := make([]*apitest.Reply, 20)
			var all sync.WaitGroup
			for i := range replies {
				all.Go(func() { replies[i] = c.Do(operation) })
			}
			all.Wait()
			counts := map[string]int{}
			for _, r := range replies {
				counts[r.ErrorCode]++
			}
			return counts
		}
		assert.Equal(t, map[string]int{"": 1, "CONTAINER_ALREADY_EXISTS": 19}, codes("POST /api/container"))
		c.awaitStatus("stopped")
		starts := codes("POST /api/container/start")
		assert.Equal(t, 20, starts[""]+starts["INVALID_STATUS"], "each joins the start, or comes after it")
		c.OK("POST /api/container/stop")
		c.onlySession()
		assert.Equal(t, []int{1, 1}, []int{len(s.cloud.Machines()), s.cloud.Calls("Start")})
	})
}

func TestEveryCellOfTheStateTable(t *testing.T) {
	t.Parallel()
	const refused = ""
	type cell struct{ atOnce, finally string }
	operations := [3]string{"POST /api/container/start", "POST /api/container/stop", "DELETE /api/container"}
	// hold sends a command that the cloud takes and never finishes.
	hold := func(c *customer, action, operation string) {
		c.site.cloud.Inject(simulator.Fault{Action: action, Machine: c.machine().ID, Hang: true})
		calls := c.site.cloud.Calls(action)
		go http.DefaultClient.Do(c.Request(operation, J{"confirm": true}))
		eventually(c.T, "the cloud has it", func() bool { return c.site.cloud.Calls(action) > calls })
	}
	for state, row := range map[string]struct {
		reach    func(*customer)
		sessions int
		cells    [3]cell
	}{
		"creating": {func(c *customer) {
			c.site.cloud.Inject(simulator.Fault{Action: "Create", Hang: true})
			machines := len(c.site.cloud.Machines())
			c.OK("POST /api/container")
			eventually(c.T, "the cloud has it", func() bool { return len(c.site.cloud.Machines()) > machines })
		}, 0, [3]cell{{refused, "stopped"}, {refused, "stopped"}, {"deleting", "deleted"}}},
		"stopped": {func(c *customer) { c.withStoppedPC() }, 0, [3]cell{{"any", "running"}, {refused, "stopped"}, {"any", "deleted"}}},
		"starting": {func(c *customer) { hold(c.withStoppedPC(), "Start", operations[0]) },
			0, [3]cell{{"starting", "running"}, {"stopping", "stopped"}, {"deleting", "deleted"}}},
		"running": {func(c *customer) {
			c.site.cloud.Inject(simulator.Fault{Action: "Stop", Machine: c.withRunningPC().machine().ID, Hang: true})
		}, 1, [3]cell{{refused, "running"}, {"stopping", "stopped"}, {"deleting", "deleted"}}},
		"stopping": {func(c *customer) { hold(c.withRunningPC(), "Stop", operations[1]) },
			1, [3]cell{{"stopping", "running"}, {"stopping", "stopped"}, {"deleting", "deleted"}}},
		"deleting": {func(c *customer) { hold(c.withRunningPC(), "Stop", operations[2]) },
			1, [3]cell{{refused, "deleted"}, {refused, "deleted"}, {"deleting", "deleted"}}},
		"error": {func(c *customer) {
			c.site.cloud.Inject(simulator.Fault{Action: "Start", Machine: c.withStoppedPC().machine().ID, RetCode: 230, Times: 1})
			assert.NotContains(c.T, c.Refused("502 UCLOUD_API_ERROR", operations[0]).Message, "230")
		}, 0, [3]cell{{"any", "running"}, {"any", "stopped"}, {"any", "deleted"}}},
	} {
		t.Run(state, func(t *testing.T) {
			t.Parallel()
			s := serve(t, "BILLING_MINUTE=10s") // Long enough that no deadline passes while the cloud is held.
			var customers [3]*customer
			var replies sync.WaitGroup
			for i, want := range row.cells {
				c := s.customer("1000")
				customers[i] = c
				row.reach(c)
				c.awaitStatus(state).Refused("400 CONTAINER_ALREADY_EXISTS", "POST /api/container")
				logged := func() int64 {
					return s.admin.OK(fmt.Sprint("GET /api/admin/logs/containers?user_id=", c.id)).Int("total")
				}
				before := logged()
				if want.atOnce == refused {
					c.Refused("400 INVALID_STATUS", operations[i], J{"confirm": true})
					assert.Equal(t, []any{state, before}, []any{c.status(), logged()})
					continue
				}
				replies.Go(func() { assert.Equal(t, 200, c.Do(operations[i], J{"confirm": true}).Status) })
				eventually(t, "the command is recorded", func() bool { return logged() > before })
				if want.atOnce != "any" {
					assert.Equal(t, want.atOnce, c.status(), operations[i])
				}
				if sessions := c.sessions(); i > 0 && len(sessions) > 0 {
					assert.False(t, sessions[0].EndedAt.IsZero(), "billing ends before the machine does")
				}
			}
			s.cloud.Heal()
			replies.Wait()
			for i, want := range row.cells {
				sessions := row.sessions
				if want.finally == "running" && want.atOnce != refused {
					sessions++
				}
				assert.Len(t, customers[i].awaitStatus(want.finally).sessions(), sessions, operations[i])
				machine := map[string]string{"running": simulator.Running, "stopped": simulator.Stopped, "deleted": simulator.Destroyed}[want.finally]
				assert.Equal(t, machine, s.cloud.Machines()[i].State, operations[i])
			}
		})
	}
}

// temporalUI calls the API behind the Temporal UI's pages, as a browser would.
func temporalUI(t *testing.T, base string) func(path, body string) string {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	return func(path, body string) string {
		request, err := http.NewRequest(http.MethodGet, base+"/api/v1/namespaces/default"+path, strings.NewReader(body))
		require.NoError(t, err)
		if body != "" {
			request.Method = http.MethodPost
		}
		for _, cookie := range jar.Cookies(request.URL) {
			request.Header.Set("X-CSRF-Token", cookie.Value)
		}
		response, err := (&http.Client{Jar: jar}).Do(request)
		require.NoError(t, err)
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		require.Equal(t, http.StatusOK, response.StatusCode, "%s", text)
		return string(text)
	}
}

func TestAnOperatorFindsAndStopsAPCInTheTemporalUI(t *testing.T) {
	t.Parallel()
	s := serve(t, "BILLING_MINUTE=2s")
	s.customer("100").withStoppedPC()
	c := s.customer("1000").withRunningPC()
	ui := temporalUI(t, s.shown("Temporal UI"))
	var found string
	eventually(t, "the search finds it", func() bool {
		found = ui("/workflows?query="+url.QueryEscape(fmt.Sprintf("CustomerId = %d AND PCStatus = 'running'", c.id)), "")
		return strings.Contains(found, c.workflowID())
	})
	assert.NotContains(t, found, `"cloudpc-1"`)

	answer, err := s.temporal().QueryWorkflow(t.Context(), c.workflowID(), "", "__temporal_workflow_metadata")
	require.NoError(t, err)
	var metadata *sdk.WorkflowMetadata
	require.NoError(t, answer.Get(&metadata))
	assert.Regexp(t, fmt.Sprintf(`customer %d: running, session 1, \d+ min charged, next charge at 20`, c.id), metadata.GetCurrentDetails())

	ui("/workflows/"+c.workflowID()+"/signal/force-stop", "{}")
	assert.Equal(t, "force_stop", c.awaitStatus("stopped").onlySession().EndReason)
	log := s.admin.OK("GET /api/admin/logs/containers?action=stop")
	assert.Equal(t, []string{"operator", "force_stop", "success"}, []string{log.Text("items.0.operator_type"), log.Text("items.0.reason"), log.Text("items.0.action_status")})
}

func TestStaffForceAStopAndTheLogSaysWhoWhyAndWhence(t *testing.T) {
	t.Parallel()
	s := serve(t)
	c := s.customer("1000").withRunningPC()
	operation := fmt.Sprintf("POST /api/admin/users/%d/container/stop", c.id)
	assert.Equal(t, "stopped", s.admin.With("User-Agent", "console").OK(operation, J{"reason": "挖矿"}).Text("status"))
	s.admin.Refused("400 INVALID_STATUS", operation)
	log := s.admin.OK("GET /api/admin/logs/containers")
	assert.Equal(t, []string{"stop", "create"}, log.Column("action"))
	for field, want := range map[string]string{"operator_name": "admin", "reason": "force_stop", "note": "挖矿", "ip_address": "127.0.0.1", "user_agent": "console"} {
		assert.Equal(t, want, log.Text("items.0."+field))
	}
	assert.Contains(t, c.notices(), "force_stopped")
	assert.Equal(t, "force_stop", s.admin.OK("GET /api/admin/logs/admin-operations").Text("items.0.action"))
}
