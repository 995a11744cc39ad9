package fleet

import (
	"context"

	"cloudpc/internal/lifecycle"
	"cloudpc/store/internal/db"
)

// PlanOrder is what the cloud is asked for when a customer creates a PC of a plan, and names no image.
type PlanOrder struct {
	Plan         PlanRow
	CloudImageID string             // empty for the image of the settings
	Location     lifecycle.Location // zero for the zone of the settings
}

// PlanOrders returns the order of every plan, on sale or not, the default first.
func (s *Store) PlanOrders(ctx context.Context) ([]PlanOrder, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) ([]PlanOrder, error) {
		var orders []PlanOrder
		for _, plan := range db.All[PlanRow](tx, `SELECT * FROM plans ORDER BY is_default DESC, id`) {
			image := readImage(tx, plan.DefaultImageID)
			orders = append(orders, PlanOrder{Plan: plan, CloudImageID: image.CloudID, Location: image.Location})
		}
		return orders, nil
	})
}
