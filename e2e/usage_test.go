package e2e

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/money"
	"cloudpc/internal/testkit/apitest"
)

// app creates an app that is open to all, and returns its id and its backend.
func (s *site) app(in J) (int64, apitest.Client) {
	s.t.Helper()
	in["name"], in["open_to_all"] = fmt.Sprint("应用 ", in["pricing"]), true
	id := s.admin.OK("POST /api/admin/apps", in).Int("id")
	return id, s.api.With("X-API-Key", s.admin.OK(fmt.Sprintf("POST /api/admin/apps/%d/keys", id)).Text("api_key"))
}

func (c *customer) key() apitest.Client {
	c.T.Helper()
	return c.site.api.With("X-API-Key", c.OK("POST /api/user/api-key").Text("api_key"))
}

func TestHistoriesOfAppSessions(t *testing.T) {
	t.Parallel()
	s := serve(t)
	app, backend := s.app(J{"pricing": "per_minute", "unit_price": 1, "session_timeout_minutes": 1000})
	c, temporal := s.customer("100"), s.temporal()
	id := backend.OK("POST /api/usage/sessions", J{"request_id": "r", "app_id": app, "user_ids": []int64{c.id}}).Text("id")
	eventually(t, "the workflow waits", func() bool {
		running := executions(t, temporal, "WorkflowId = 'app-session-"+id+"'")
		return len(running) == 1 && len(historyOf(t, temporal, running[0]).GetEvents()) >= 6
	})
	backend.OK("POST /api/usage/sessions/"+id+"/close", J{"minutes": 3})
	const done = "WorkflowType = 'AppSession' AND ExecutionStatus = 'Completed'"
	eventually(t, "closing has ended the workflow, long before its timer", func() bool { return len(executions(t, temporal, done)) == 1 })
	saveHistory(t, "AppSession-Completed", historyOf(t, temporal, executions(t, temporal, done)[0]))
	assert.Equal(t, 97*money.Yuan, c.balance())
}

func TestAnAbandonedSessionIsSettledAndItsNodePaysTheDebt(t *testing.T) {
	t.Parallel()
	s := serve(t)
	app, backend := s.app(J{"pricing": "per_minute", "unit_price": 1, "overdraft_minutes": 300, "node_reward": 1, "session_timeout_minutes": 8})
	owner, debtor, solvent := s.customer("0"), s.customer("0"), s.customer("100")
	node := s.admin.OK("POST /api/admin/nodes", J{"name": "节点", "user_id": owner.id, "app_id": app}).Int("id")
	owner.OK(fmt.Sprintf("POST /api/user/nodes/%d/customers", node), J{"security_code": debtor.OK("GET /api/user/security-code").Text("security_code")})
	backend.OK("POST /api/usage/node-work", J{"request_id": "w", "node_id": node, "minutes": 60})
	session := "/api/usage/sessions/" + backend.OK("POST /api/usage/sessions", J{"request_id": "r", "app_id": app, "user_ids": []int64{debtor.id, solvent.id}}).Text("id")
	backend.OK("POST "+session+"/report", J{"minutes": 21})

	s.kill()
	require.NoError(t, os.RemoveAll(s.path("temporal")))
	s.start()
	eventually(t, "the session has timed out", func() bool { return backend.OK("GET "+session).Text("status") == "timed_out" })
	assert.Equal(t, 90*money.Yuan, solvent.balance())
	eventually(t, "the Schedule has paid the debt", func() bool { return debtor.balance() == 0 })
	assert.Equal(t, 49*money.Yuan, owner.balance())
}

func TestChargesThatWereAnsweredSurviveAKill(t *testing.T) {
	t.Parallel()
	s := serve(t, "BILLING_MINUTE=1s")
	app, _ := s.app(J{"pricing": "per_use", "unit_price": "0.01"})
	c := s.customer("1000").withRunningPC()
	key := c.key()
	const callers, each = 8, 25
	var answered atomic.Int64
	var calling sync.WaitGroup
	receipts := make([]string, callers*each)
	request := func(i int) J { return J{"request_id": fmt.Sprint(i), "app_id": app} }
	for caller := range callers {
		calling.Go(func() {
			for i := caller * each; i < (caller+1)*each; i++ {
				if r, err := key.Try("POST /api/usage", request(i)); err == nil && assert.Equal(t, 200, r.Status) {
					receipts[i] = string(r.Body)
					answered.Add(1)
				}
			}
		})
	}
	for deadline := time.Now().Add(waitLimit); answered.Load() < 50 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	s.kill()
	calling.Wait()
	s.start()
	for i, first := range receipts {
		if again := key.OK("POST /api/usage", request(i)); first != "" {
			assert.Equal(t, first, string(again.Body))
		}
	}
	usage := c.OK("GET /api/user/usage")
	assert.Equal(t, []string{"200", "2.00"}, []string{usage.Text("total"), usage.Text("summary.amount")})
}
