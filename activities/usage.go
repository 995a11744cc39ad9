package activities

import (
	"context"
	"errors"
	"time"
)

// ExpireAppSession closes and charges a timed session whose time is up. It returns how long to wait before asking
// again, or 0 once the session has ended.
func (a *Activities) ExpireAppSession(ctx context.Context, id int64) (time.Duration, error) {
	return a.Store.ExpireAppSession(ctx, id)
}

// PayOffDebts spends nodes' credit on their customers' negative balances.
func (a *Activities) PayOffDebts(ctx context.Context) error {
	defer heartbeat(ctx)()
	return a.Store.PayOffDebts(ctx)
}

// AppUpkeep reminds customers of entitlements that end soon, and prunes the log of requests.
func (a *Activities) AppUpkeep(ctx context.Context) error {
	defer heartbeat(ctx)()
	return errors.Join(a.Store.RemindOfExpiry(ctx), a.Store.PruneUsageLog(ctx))
}
