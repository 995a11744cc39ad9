package e2e

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/api/workflowservice/v1"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/money"
	"cloudpc/internal/testkit/pgtest"
)

// letPass lets billing minutes go by on the wall clock, for tests of what becomes of them.
func (s *site) letPass(minutes int) { time.Sleep(time.Duration(minutes) * s.minute()) }

// stopAndCheck stops a PC that has had one session, and checks its minutes, its wallet and its machine.
func (c *customer) stopAndCheck(paidIn string) session {
	c.T.Helper()
	c.OK("POST /api/container/stop")
	c.awaitStatus("stopped")
	s := c.onlySession()
	assert.Equal(c.T, money.MustParse(paidIn)-s.Price.Times(int64(s.Minutes)), c.balance())
	assert.Equal(c.T, simulator.Stopped, c.machine().State)
	return s
}

func TestAPCSettlesAfterAKillInAnyState(t *testing.T) {
	t.Parallel()
	onBothDatabases(t, func(t *testing.T, database string) {
		s := serve(t, database, "BILLING_MINUTE=1s")
		stopped, starting := s.customer("1000").withStoppedPC(), s.customer("1000").withStoppedPC()
		running, stopping := s.customer("1000").withRunningPC(), s.customer("1000").withRunningPC()
		deleting, failed, creating := s.customer("1000").withRunningPC(), s.customer("1000").withRunningPC(), s.customer("1000")

		s.cloud.Inject(simulator.Fault{Action: "Stop", Machine: failed.machine().ID, RetCode: 150})
		failed.begin("error", "POST /api/container/stop")
		for _, action := range []string{"Create", "Start", "Stop"} {
			s.cloud.Inject(simulator.Fault{Action: action, Hang: true})
		}
		creating.begin("creating", "POST /api/container")
		starting.begin("starting", "POST /api/container/start")
		stopping.begin("stopping", "POST /api/container/stop")
		doomed, booting := deleting.machine().ID, starting.machine().ID
		deleting.begin("deleting", "DELETE /api/container", J{"confirm": true})
		s.awaitMachine(booting, simulator.Starting)

		s.kill()
		s.cloud.Heal()
		s.start()

		for _, c := range []*customer{stopped, creating} {
			assert.Equal(t, simulator.Stopped, c.awaitStatus("stopped").machine().State)
			assert.Empty(t, c.sessions())
		}
		for _, c := range []*customer{stopping, failed} {
			assert.Equal(t, simulator.Stopped, c.awaitStatus("stopped").machine().State)
			c.onlySession()
		}
		for _, c := range []*customer{starting, running} {
			c.awaitStatus("running").awaitMinutes(1)
			assert.Zero(t, c.stopAndCheck("1000").Refunded)
		}
		deleting.awaitStatus("deleted").onlySession()
		assert.Equal(t, simulator.Destroyed, s.machine(doomed).State)
		assert.Len(t, s.cloud.Machines(), 7)
	})
}

func TestMinutesOfDowntimeAreChargedOnceAsFarAsTheyAreOwed(t *testing.T) {
	t.Parallel()
	s := serve(t)
	rich, off := s.customer("1000").withRunningPC(), s.customer("1000").withRunningPC()
	machine := off.machine().ID
	poor := s.customer("10").withRunningPC()

	s.kill()
	s.letPass(4)
	require.NoError(t, s.cloud.Apply(machine, simulator.Change{State: simulator.Stopped}))
	s.letPass(20)
	s.start()

	assert.Equal(t, 20, poor.awaitStatus("stopped").onlySession().Minutes)
	assert.Zero(t, poor.balance())
	assert.Equal(t, simulator.Stopped, poor.machine().State)

	cut := off.awaitStatus("stopped").onlySession()
	assert.WithinDuration(t, s.machine(machine).StoppedAt, cut.EndedAt, time.Second)
	assert.GreaterOrEqual(t, cut.Refunded, 16)
	assert.Equal(t, money.MustParse("1000")-cut.Price.Times(int64(cut.Minutes)), off.balance())

	assert.Greater(t, rich.stopAndCheck("1000").Minutes, 24)
}

func TestAKillBeforeTheCloudAnswersACreateMakesOneMachine(t *testing.T) {
	t.Parallel()
	s := serve(t)
	s.cloud.Inject(simulator.Fault{Action: "Create", DelayMS: int(waitLimit.Milliseconds())})
	c := s.customer("10")
	c.OK("POST /api/container")
	eventually(t, "the cloud has the order", func() bool { return len(s.cloud.Machines()) == 1 })
	s.crash()
	assert.Equal(t, simulator.Stopped, c.awaitStatus("stopped").machine().State)
	assert.Equal(t, 1, s.cloud.Calls("Create"))
}

func TestEveryPCCarriesOnWhenTemporalsDataIsDeleted(t *testing.T) {
	t.Parallel()
	s := serve(t)
	idle, first, second := s.customer("1000").withStoppedPC(), s.customer("1000").withRunningPC(), s.customer("1000").withRunningPC()
	s.kill()
	require.NoError(t, os.RemoveAll(s.path("temporal")))
	s.letPass(4)
	s.start()

	s.awaitSweeps(2) // So the Schedules are back too.
	idle.OK("POST /api/container/start")
	for _, c := range []*customer{first, second, idle} {
		c.awaitStatus("running").awaitMinutes(3)
		assert.Zero(t, c.stopAndCheck("1000").Refunded)
	}
}

func TestAStopAcceptedWithNoWorkerEndsBillingAtThatInstant(t *testing.T) {
	t.Parallel()
	s := newCluster(t, postgres(t))
	s.spawn("temporal")
	s.start()
	worker := s.spawn("serve", "--role", "worker")
	c := s.customer("1000").withRunningPC()
	c.awaitMinutes(2)
	assert.NoDirExists(t, s.path("temporal"))
	worker.kill()
	s.letPass(4)

	asked := time.Now().Truncate(time.Millisecond)
	c.begin("stopping", "POST /api/container/stop")
	ended := c.onlySession()
	assert.WithinRange(t, ended.EndedAt, asked, time.Now().Add(time.Millisecond))
	s.letPass(4)
	assert.Equal(t, simulator.Running, c.machine().State)

	s.spawn("serve", "--role", "worker")
	assert.Equal(t, simulator.Stopped, c.awaitStatus("stopped").machine().State)
	assert.Equal(t, ended, c.onlySession())
}

func TestADatabaseOutageFailsNoPCsWorkflow(t *testing.T) {
	t.Parallel()
	database := pgtest.New(t)
	s := serve(t, "DATABASE_URL="+database.URL(t))
	c, forced := s.customer("1000").withRunningPC(), s.customer("1000").withRunningPC()
	temporal, forcedID := s.temporal(), forced.workflowID()

	database.Stop()
	c.Refused("503 SERVICE_UNAVAILABLE", "POST /api/container/stop")
	require.NoError(t, temporal.SignalWorkflow(t.Context(), forcedID, "", "force-stop", nil))
	s.await(`(?s)(a tick failed.*){8}`)
	database.Start(t)

	eventually(t, "the API is back", func() bool { return c.Do("GET /api/container/my/status").Status == 200 })
	assert.Equal(t, "force_stop", forced.awaitStatus("stopped").onlySession().EndReason)
	c.awaitMinutes(2)
	assert.Zero(t, c.stopAndCheck("1000").Refunded)

	closed, err := temporal.CountWorkflow(t.Context(), &workflowservice.CountWorkflowExecutionsRequest{
		Query: "WorkflowType = 'CloudPC' AND ExecutionStatus NOT IN ('Running', 'ContinuedAsNew')",
	})
	require.NoError(t, err)
	assert.Zero(t, closed.GetCount())
}
