package apps

import (
	"context"

	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// Features says which pages about metered apps are of use to a customer: something is on offer there, or is theirs.
type Features struct {
	Apps  bool `json:"apps"`
	Usage bool `json:"usage"`
	Sites bool `json:"sites"`
	Keys  bool `json:"keys"`
	Nodes bool `json:"nodes" doc:"Only staff enrol a node, so this is true only for a customer who has one."`
}

// FeaturesInUse reads a customer's features.
func (s *Store) FeaturesInUse(ctx context.Context, userID int64) (Features, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Features, error) {
		onOffer := tx.Exists(`SELECT id FROM apps WHERE enabled LIMIT 1`)
		has := func(table string) bool {
			return tx.Exists(`SELECT user_id FROM `+table+` WHERE user_id = ? LIMIT 1`, userID)
		}
		hasKey := tx.Exists(`SELECT id FROM api_keys WHERE kind = ? AND owner_id = ?`, caller.CustomerKey, userID)
		return Features{
			Apps:  onOffer || has("app_requests"),
			Usage: onOffer || has("usage_totals"),
			Sites: onOffer || tx.Exists(`SELECT id FROM sites WHERE user_id = ? AND deleted_at = 0 LIMIT 1`, userID),
			Keys:  onOffer || hasKey || has("devices") || has("node_bindings"),
			Nodes: has("nodes"),
		}, nil
	})
}

// AnyDefined reports whether staff have defined an app. Apps are never deleted, so without one there is no usage or node.
func AnyDefined(tx *db.Tx) bool { return tx.Exists(`SELECT id FROM apps LIMIT 1`) }
