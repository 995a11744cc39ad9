package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
)

func TestAProcessThatMissedARotationSealsNothing(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		booted, reset, opts := f.stopped("10"), f.stopped("10"), f.opts
		opts.MasterKey = "the next master key"
		require.NoError(t, f.Rekey(f.ctx, opts.MasterKey))

		require.ErrorIs(t, errOf(f.CreatePC(f.ctx, f.customer("10"), NewPC{})), db.ErrStaleKey)
		f.start(booted)
		must(f.RequestTask(f.ctx, reset, lifecycle.ResetPassword))
		f.runFor(reset, time.Second)

		require.NoError(t, f.Close())
		f.Store = must(Open(f.ctx, opts))
		f.start(reset)
		for _, u := range []Caller{booted, reset} {
			assert.Equal(t, must(f.cloud.Describe(f.ctx, f.pc(u).CloudID)).Password, f.desktopPassword(u))
		}
	})
}
