package workflows

import (
	"time"

	"go.temporal.io/sdk/workflow"

	"cloudpc/store"
)

// AppSession closes and charges a timed session that its backend leaves open. A report from the backend only moves
// the deadline in SQL, which the workflow finds when it wakes, so reports cost Temporal nothing.
func AppSession(ctx workflow.Context, in Input) error {
	closed := workflow.GetSignalChannel(ctx, store.WakeSignal)
	for workflow.GetInfo(ctx).GetCurrentHistoryLength() < maxHistory {
		var wait time.Duration
		if err := executeLocal(ctx, acts.ExpireAppSession, in.ID).Get(ctx, &wait); err != nil {
			workflow.GetLogger(ctx).Warn("a session's timeout failed and will be repeated", "error", err)
			wait = 10 * time.Second
		}
		if wait == 0 {
			closed.ReceiveAsync(nil)
			return nil
		}
		closed.ReceiveWithTimeout(ctx, wait, nil)
		if ctx.Err() != nil {
			return ctx.Err() // An operator cancelled it. The sweep starts another, since SQL still has the session.
		}
	}
	return workflow.NewContinueAsNewError(ctx, AppSession, in)
}
