package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

func TestTheSweepMustHaveSucceededLately(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		for range 2 { // Since the start, and since a success.
			f.pass(5 * time.Minute)
			assert.True(t, must(f.Sweeping(f.ctx)))
			f.pass(time.Second)
			require.NoError(t, f.RecordJob(f.ctx, "audit", true))
			assert.False(t, must(f.Sweeping(f.ctx)))
			require.NoError(t, f.RecordJob(f.ctx, "sweep", true))
		}
		require.NoError(t, f.RecordJob(f.ctx, "sweep", false))
		assert.False(t, must(f.Sweeping(f.ctx)))
	})
}

func TestAcknowledgingResolvesAnEventButNotAState(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		finance := f.owner
		finance.Role = Finance
		strange := func() {
			require.ErrorIs(t, f.RecordPayment(f.ctx, gateway.WeChat, paymentOf(OrderRow{No: "unknown", Amount: yuan("1")})), ErrMismatch)
		}
		strange()
		require.NoError(t, f.RecordJob(f.ctx, "audit", false))
		for _, a := range rows(f.Alerts(AlertFilter{})) {
			must(f.AcknowledgeAlert(f.ctx, finance, Target{ID: a.ID}))
		}
		strange()
		assert.Equal(t, []string{"job_failed"}, f.openAlerts())

		f.update(func(tx *db.Tx) {
			messages.Raise(tx, messages.Template(lifecycle.ManyMissingAlert), messages.About{}, 3)
		})
		require.ErrorIs(t, errOf(f.AcknowledgeAlert(f.ctx, finance, Target{ID: rows(f.Alerts(AlertFilter{}))[0].ID})), fault.Forbidden)
	})
}

func TestArrearsResolveWhenTheDebtIsPaidAndDoNotFlap(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		pcID := f.pc(f.stopped("10")).ID
		must(f.Observe(f.ctx, pcID, must(f.QueryFor(f.ctx, pcID)), lifecycle.Machine{}, lifecycle.Arrears))
		require.NoError(t, f.RecordCloudBalance(f.ctx, yuan("1000")))
		assert.Equal(t, []string{"cloud_arrears"}, f.openAlerts(), "the balance never showed this debt")
		require.NoError(t, f.RecordCloudBalance(f.ctx, -yuan("1")))
		require.NoError(t, f.RecordCloudBalance(f.ctx, yuan("1000")))
		assert.Empty(t, f.openAlerts())
	})
}
