package books

import (
	"context"
	"fmt"

	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
)

// ReviewTiers ranks customers by last month's spending, once a month. It leaves those whose tier staff have set,
// and those who joined this month.
func (s *Store) ReviewTiers(ctx context.Context) error {
	firstOfMonth := s.today().Month()
	lastMonth := db.PeriodAround(firstOfMonth.Add(-1), db.ByMonth)
	// The query finds nobody once this month's review has been recorded.
	userIDs, err := db.Read(ctx, s.db, func(tx *db.Tx) ([]int64, error) {
		return db.All[int64](tx, `SELECT id FROM users WHERE deleted_at = 0 AND created_day < ?
			AND NOT EXISTS (SELECT 1 FROM jobs WHERE name = 'tiers' AND day >= ?) ORDER BY id`, firstOfMonth, firstOfMonth), nil
	})
	if err != nil {
		return err
	}
	for _, userID := range userIDs {
		err := s.db.Update(ctx, func(tx *db.Tx) error { return reviewTier(tx, userID, lastMonth) })
		if err != nil {
			return fmt.Errorf("reviewing the tier of customer %d: %w", userID, err)
		}
	}
	return s.db.Update(ctx, func(tx *db.Tx) error {
		tx.Exec(`INSERT INTO jobs (name, day) VALUES ('tiers', ?) ON CONFLICT (name) DO UPDATE SET day = excluded.day`, firstOfMonth)
		return nil
	})
}

func reviewTier(tx *db.Tx, userID int64, month db.Period) error {
	return fleet.WithPayer(tx, userID, func(payer *fleet.Payer) error {
		if !payer.User.TierPinned {
			payer.User.Tier = tierFor(spendingIn(tx, userID, month).Cost, settings.Of(tx))
		}
		return nil
	})
}

func tierFor(spentInMonth money.Amount, rules *settings.Settings) wallet.Tier {
	switch {
	case spentInMonth >= rules.VIPMonthlySpend:
		return wallet.VIP
	case spentInMonth >= rules.NormalMonthlySpend:
		return wallet.Normal
	}
	return wallet.Trial
}
