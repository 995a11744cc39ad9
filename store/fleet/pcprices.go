package fleet

import (
	"context"

	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// pricedPCs is a table of the PCs that can run again, each with its plan and the price of its next session. A PC's plan
// is the one with its hardware, or 0. A PC that is changing its plan is there under both.
const pricedPCs = `(SELECT c.*, COALESCE(p.id, 0) AS plan_id FROM (
		SELECT id, user_id, status, gpu_type, cpu_cores, memory_gb, storage_gb, price_per_minute AS price
			FROM containers WHERE status <> 'deleted' AND goal <> 'deleted'
		UNION ALL SELECT id, user_id, status, new_gpu_type, new_cpu_cores, new_memory_gb, new_storage_gb, new_price
			FROM containers WHERE status <> 'deleted' AND goal <> 'deleted' AND task = 'change_plan'
	) c LEFT JOIN plans p ON lower(p.gpu_type) = lower(c.gpu_type) AND p.cpu_cores = c.cpu_cores
		AND p.memory_gb = c.memory_gb AND p.storage_gb = c.storage_gb) priced`

// PCPriceFilter says whose PCs are counted.
type PCPriceFilter struct {
	UserID int64 `json:"user_id" doc:"By default every customer."`
}

// PCPrices is the preview of a PriceCut, which changes the PCs of its plan that are counted under a higher price.
type PCPrices struct {
	Plans []PlanPrices `json:"items" doc:"The plans that have PCs. A PC that is changing its plan counts under both."`
}

// PlanPrices is what the existing PCs of one plan cost.
type PlanPrices struct {
	PlanID int64        `json:"plan_id" doc:"0 is for the PCs whose hardware no plan has."`
	Name   string       `json:"name" doc:"Empty for plan 0."`
	Price  money.Amount `json:"price_per_minute" doc:"Of a new PC. For plan 0, the general price."`
	Counts []PriceCount `json:"prices" doc:"Dearest first."`
}

// PriceCount is how many PCs have one price for their next session.
type PriceCount struct {
	Price   money.Amount `db:"price" json:"price_per_minute"`
	PCs     int64        `db:"pcs" json:"containers"`
	Running int64        `db:"running" json:"running_containers"`
}

// PCPrices counts the existing PCs by plan and price.
func (s *Store) PCPrices(ctx context.Context, f PCPriceFilter) (PCPrices, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (PCPrices, error) {
		if f.UserID != 0 {
			if err := requireLiveCustomer(tx, f.UserID); err != nil {
				return PCPrices{}, err
			}
		}
		counts := countPricesByPlan(tx, f.UserID)
		rules := settings.Of(tx)
		plans := append(plansQuery(rules, nil, false).All(tx, i18n.ZH), Plan{EffectivePrice: rules.Price})
		prices := PCPrices{Plans: []PlanPrices{}}
		for _, plan := range plans {
			if len(counts[plan.ID]) > 0 {
				prices.Plans = append(prices.Plans, PlanPrices{PlanID: plan.ID, Name: plan.Name, Price: plan.EffectivePrice, Counts: counts[plan.ID]})
			}
		}
		return prices, nil
	})
}

func countPricesByPlan(tx *db.Tx, userID int64) map[int64][]PriceCount {
	type row struct {
		PriceCount
		PlanID int64 `db:"plan_id"`
	}
	var f db.Filter
	db.Equal(&f, "user_id", userID)
	rows := db.All[row](tx, `SELECT plan_id, price, COUNT(*) AS pcs, COUNT(*) FILTER (WHERE status = 'running') AS running
		FROM `+pricedPCs+f.Where()+` GROUP BY plan_id, price ORDER BY price DESC`, f.Args...)
	counts := map[int64][]PriceCount{}
	for _, r := range rows {
		counts[r.PlanID] = append(counts[r.PlanID], r.PriceCount)
	}
	return counts
}
