package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// twoRunning gives one wallet two running PCs, the second started 30 seconds after the first, which is now. No route can
// do that yet, so the second is moved over from another customer, with its first minute still to be charged.
func (f *fixture) twoRunning(balance string) (u Caller, first, second int64) {
	u, other := f.stopped(balance), f.stopped("10")
	first, second = f.pc(u).ID, f.pc(other).ID
	f.start(u)
	f.pass(30 * time.Second)
	must(f.StartPC(f.ctx, other, StartOptions{}))
	f.sqlExec(`DROP INDEX containers_one_live`)
	f.sqlExec(`UPDATE containers SET user_id = ? WHERE id = ?`, u.ID, second)
	f.runPCFor(second, 0)
	f.runPCFor(first, 0)
	return u, first, second
}

func (f *fixture) pcByID(id int64) PC {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) (pc PC, _ error) {
		tx.Get(&pc, `SELECT * FROM containers WHERE id = ?`, id)
		return pc, nil
	}))
}

// chargedPCs lists the PC of each minute in a customer's ledger, oldest first.
func (f *fixture) chargedPCs(u Caller) []int64 {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) ([]int64, error) {
		return db.All[int64](tx, `SELECT s.container_id FROM ledger l JOIN sessions s ON s.id = l.session_id
			WHERE l.user_id = ? AND l.kind = ? ORDER BY l.seq`, u.ID, wallet.MinuteCharge), nil
	}))
}

func TestEachOfAWalletsPCsIsBilledByItsOwnWorkflow(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("100")
		for id, wait := range map[int64]time.Duration{first: 30 * time.Second, second: time.Minute} {
			snapshot := must(f.Tick(f.ctx, id))
			assert.Equal(t, lifecycle.Running, snapshot.Status)
			assert.Equal(t, wait, snapshot.Wait)
		}

		must(f.StopPC(f.ctx, u))
		f.runPCFor(first, 0)
		f.runPCFor(second, 2*time.Minute)
		assert.Equal(t, []lifecycle.Status{lifecycle.Stopped, lifecycle.Running}, []lifecycle.Status{f.pcByID(first).Status, f.pcByID(second).Status})
		assert.Equal(t, []int64{first, second, second, second}, f.chargedPCs(u))
		f.requireCleanAudit()
	})
}

func TestCatchingUpChargesAWalletsMinutesAsTheyBegan(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("2.50")
		startedAt := f.Now().Add(-30 * time.Second)
		assert.Equal(t, startedAt.Add(3*time.Minute), must(f.Live(f.ctx, u.ID, i18n.EN)).EndsAt, "the forecast counts both PCs")

		f.pass(time.Hour)
		f.work = nil
		assert.Equal(t, lifecycle.Stopping, must(f.Tick(f.ctx, second)).Status)
		assert.Equal(t, []int64{first, second, first, second, first}, f.chargedPCs(u))
		assert.Equal(t, []Work{{Kind: PCWork, ID: first, Signal: "stop"}}, f.work, "the other PC's workflow is told of its stop")

		sessions := rows(f.Sessions(u.ID, Period{}))
		require.Len(t, sessions, 2)
		assert.Equal(t, startedAt.Add(150*time.Second), sessions[0].EndedAt)
		assert.Equal(t, startedAt.Add(180*time.Second), sessions[1].EndedAt)
		f.requireCleanAudit()
	})
}

func TestEachDeadmanFollowsTheWalletsCombinedRate(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		_, first, second := f.twoRunning("100")
		startedAt := f.Now().Add(-30 * time.Second)
		assert.Equal(t, startedAt.Add(110*time.Minute), f.pcByID(first).DeadmanAt)
		assert.Equal(t, startedAt.Add(110*time.Minute+30*time.Second), f.pcByID(second).DeadmanAt)
	})
}

func TestADiskIsKeptWhileAnotherPCSpendsTheLastOfTheWallet(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, _ := f.twoRunning("2.50")
		must(f.StopPC(f.ctx, u))
		f.runPCFor(first, 0)
		must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "deduct", Amount: yuan("1.50")}))
		live := must(f.Live(f.ctx, u.ID, i18n.EN))
		assert.Zero(t, live.Balance)
		assert.True(t, live.KeepAlive)
	})
}

func TestDisablingACustomerStopsEveryPC(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, first, second := f.twoRunning("100")
		must(f.SetUserStatus(f.ctx, f.owner, BulkStatus{UserIDs: []int64{u.ID}, Status: Disabled}))
		for _, id := range []int64{first, second} {
			assert.Equal(t, lifecycle.Stopping, f.pcByID(id).Status)
		}
	})
}

func TestTheLogNamesWhoActsAndTheWalletPays(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		u, bystander := f.stopped("10"), f.stopped("10")
		colleague := Caller{Realm: Customer, ID: bystander.ID, Name: "Colleague", UserID: u.ID}
		must(f.StartPC(f.ctx, colleague, StartOptions{}))
		f.runFor(u, 0)

		assert.Equal(t, []string{"9.50", "10.00"}, []string{f.balance(u), f.balance(bystander)})
		start := rows(f.Commands(CommandFilter{Action: lifecycle.Start}))[0]
		assert.Equal(t, []any{u.ID, colleague.ID, "Colleague"}, []any{start.UserID, start.OperatorID, start.OperatorName})
	})
}
