package workflows_test

import (
	"database/sql"
	"errors"
	"io"
	"log/slog"
	"net/http/httptest"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/converter"
	"go.temporal.io/sdk/log"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/workflow"

	"cloudpc/activities"
	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/config"
	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store"
	"cloudpc/store/accounts"
	"cloudpc/store/books"
	"cloudpc/store/fleet"
	"cloudpc/workflows"
)

// world runs one PC's workflow in the SDK's time-skipping environment, on the real store and cloud client.
type world struct {
	t        *testing.T
	env      atomic.Pointer[testsuite.TestWorkflowEnvironment]
	acts     *activities.Activities
	store    *store.Store
	database string
	sim      *simulator.Simulator
	customer store.Caller
	input    workflows.CloudPCInput
}

func newWorld(t *testing.T, balance string) *world {
	w, ctx := &world{t: t, database: filepath.Join(t.TempDir(), "test.db"), acts: &activities.Activities{}}, t.Context()
	w.newRun(time.Date(2026, 2, 1, 12, 0, 0, 0, time.UTC))
	var err error
	w.store, err = store.Open(ctx, store.Options{
		Database: w.database, Mode: "serve", MasterKey: "key", Zone: time.UTC, Minute: time.Minute, Now: w.now, Unsynced: true,
	})
	require.NoError(t, err)
	t.Cleanup(func() { _ = w.store.Close() })
	w.sim, err = simulator.New(simulator.Options{Now: w.now, Boot: 40 * time.Second})
	require.NoError(t, err)
	server := httptest.NewServer(w.sim)
	t.Cleanup(server.Close)
	*w.acts = activities.Activities{Store: w.store, Cloud: compshare.New(config.Cloud{
		BaseURL: server.URL, PublicKey: simulator.PublicKey, PrivateKey: simulator.PrivateKey, ProjectID: simulator.ProjectID, Region: "r", Zone: "z", ImageID: "i",
	}, time.Millisecond)}

	user, err := w.store.CreateUser(ctx, store.Caller{}, accounts.NewUser{Registration: accounts.Registration{Password: "pass-word"}, InitialBalance: money.MustParse(balance)})
	require.NoError(t, err)
	w.customer = store.Caller{Realm: store.Customer, ID: user.ID}
	receipt, err := w.store.CreatePC(ctx, w.customer, fleet.NewPC{Start: true})
	require.NoError(t, err)
	w.input.ID = receipt.PCID
	w.store.OnWork(func(work store.Work) { w.env.Load().SignalWorkflow(work.Signal, nil) })
	return w
}

func (w *world) now() time.Time { return w.env.Load().Now() }

func (w *world) newRun(at time.Time) {
	var suite testsuite.WorkflowTestSuite
	suite.SetLogger(log.NewStructuredLogger(slog.New(slog.NewTextHandler(io.Discard, nil))))
	env := suite.NewTestWorkflowEnvironment().SetTestTimeout(time.Minute)
	env.SetStartTime(at)
	env.RegisterActivity(w.acts)
	w.env.Store(env)
}

// after does something once the current run has lasted d.
func (w *world) after(d time.Duration, do func(*testsuite.TestWorkflowEnvironment)) {
	env := w.env.Load()
	env.RegisterDelayedCallback(func() { do(env) }, d)
}

// run executes one run, and reports whether it continued as new.
func (w *world) run() (continued bool) {
	env := w.env.Load()
	env.ExecuteWorkflow(workflows.CloudPC, w.input)
	next, continued := errors.AsType[*workflow.ContinueAsNewError](env.GetWorkflowError())
	if !continued {
		require.NoError(w.t, env.GetWorkflowError())
		return false
	}
	w.input = workflows.CloudPCInput{}
	require.NoError(w.t, converter.GetDefaultDataConverter().FromPayloads(next.Input, &w.input))
	w.newRun(env.Now())
	return true
}

// alter breaks or mends the database from outside.
func (w *world) alter(statement string) {
	db, err := sql.Open("sqlite3", w.database)
	require.NoError(w.t, err)
	_, err = db.ExecContext(w.t.Context(), statement)
	require.NoError(w.t, errors.Join(err, db.Close()))
}

func historyIsLong(env *testsuite.TestWorkflowEnvironment) { env.SetCurrentHistoryLength(5000) }

func (w *world) delete(*testsuite.TestWorkflowEnvironment) {
	_, err := w.store.DeletePC(w.t.Context(), w.customer, fleet.Deletion{Confirm: true})
	assert.NoError(w.t, err)
}

func (w *world) session() fleet.SessionRow {
	sessions, _, err := w.store.Sessions(w.customer.ID, store.Period{}).Page(w.t.Context(), i18n.EN, 1, 10)
	require.NoError(w.t, err)
	require.Len(w.t, sessions, 1)
	return sessions[0]
}

func TestThirtyDaysAcrossContinueAsNew(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "30000")
	const runLength = 3*time.Hour + 10*time.Second
	w.after(runLength, historyIsLong)
	runs := 1
	for ; w.run(); runs++ {
		untilStop := w.session().StartedAt.Time().Add(30*24*time.Hour - 30*time.Second).Sub(w.now())
		if untilStop > runLength+time.Minute {
			w.after(runLength, historyIsLong)
			continue
		}
		w.after(untilStop, func(*testsuite.TestWorkflowEnvironment) {
			_, err := w.store.StopPC(t.Context(), w.customer)
			assert.NoError(t, err)
		})
		w.after(untilStop+time.Hour, w.delete)
	}
	assert.Greater(t, runs, 200)

	session, next := w.session(), int64(43_200)
	assert.Equal(t, []any{next, money.MustParse("21600")}, []any{session.Minutes, session.Cost})
	require.NoError(t, w.store.Charges(w.customer.ID, books.ChargeFilter{}).Stream(t.Context(), i18n.EN, func(int64) error { return nil }, func(c *books.Charge) error {
		next--
		require.Equal(t, next, c.MinuteIndex)
		require.Equal(t, session.StartedAt.Add(time.Duration(next)*time.Minute), c.Minute)
		require.Equal(t, c.Minute, c.CreatedAt, "the timers do not drift")
		return nil
	}))
	assert.Zero(t, next)
	assert.Len(t, w.sim.Machines()[0].Runs, 1, "the dead-man switch was renewed in time")
	assert.Equal(t, simulator.Destroyed, w.sim.Machines()[0].State)
}

func TestForceStopSurvivesAnOutageAndContinueAsNew(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "100")
	w.after(10*time.Minute, func(env *testsuite.TestWorkflowEnvironment) {
		w.alter("ALTER TABLE containers RENAME TO away")
		env.SignalWorkflow(workflows.ForceStopSignal, "any payload")
	})
	w.after(12*time.Minute, historyIsLong)
	require.True(t, w.run())
	require.True(t, w.input.ForceStop)

	w.alter("ALTER TABLE away RENAME TO containers")
	w.after(time.Hour, w.delete)
	require.False(t, w.run())
	assert.Equal(t, lifecycle.Forced, w.session().EndReason)
	assert.Equal(t, int64(12), w.session().Minutes, "the minutes of the outage are charged when it ends")
}

func TestQueryShowsTheSession(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "100")
	var state fleet.Snapshot
	w.after(3*time.Minute, func(env *testsuite.TestWorkflowEnvironment) {
		answer, err := env.QueryWorkflow(workflows.StateQuery)
		require.NoError(t, err)
		require.NoError(t, answer.Get(&state))
		w.delete(env)
	})
	w.run()
	assert.Equal(t, []any{lifecycle.Running, w.session().ID, int64(3)}, []any{state.Status, state.SessionID, state.Minutes})
	assert.Equal(t, w.session().StartedAt.Add(3*time.Minute), state.NextCharge)
}
