package fleet

import (
	"context"

	"cloudpc/internal/billing"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
)

// ProposedThreshold is an auto-stop threshold that has not been saved.
type ProposedThreshold struct {
	Threshold money.Amount `json:"auto_stop_threshold" in:"required,max=1000000"`
}

// ThresholdEffect is what an auto-stop threshold would do to the PCs that are running.
type ThresholdEffect struct {
	ProposedThreshold
	Running    int64 `json:"running"`
	StopAtOnce int64 `json:"stop_at_once" doc:"Their next minute would be refused."`
	StopInHour int64 `json:"stop_within_hour" doc:"The others whose balance would pay for less than 60 more minutes."`
}

// PreviewThreshold counts the running PCs that a threshold would stop. It changes nothing.
func (s *Store) PreviewThreshold(ctx context.Context, in ProposedThreshold) (ThresholdEffect, error) {
	type payer struct {
		PCs     int64 `db:"pcs"`
		Balance money.Amount
		Rate    money.Amount
	}
	return db.Read(ctx, s.db, func(tx *db.Tx) (ThresholdEffect, error) {
		payers := db.All[payer](tx, `SELECT COUNT(*) AS pcs, u.cash + u.bonus AS balance, `+db.Sum("s.price_per_minute")+` AS rate
			FROM sessions s JOIN users u ON u.id = s.user_id WHERE s.ended_at = 0 GROUP BY u.id, u.cash, u.bonus`)
		effect := ThresholdEffect{ProposedThreshold: in}
		for _, p := range payers {
			effect.Running += p.PCs
			minutes := billing.Affordable(p.Balance, in.Threshold, p.Rate)
			if minutes == 0 {
				effect.StopAtOnce += p.PCs
			} else if minutes < 60 {
				effect.StopInHour += p.PCs
			}
		}
		return effect, nil
	})
}
