package nodes

import (
	"context"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/apps"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// nodeRow is a row of nodes. It is locked before any customer.
type nodeRow struct {
	ID           int64           `db:"id"`
	UserID       int64           `db:"user_id"`
	AppID        int64           `db:"app_id"`
	Name         string          `db:"name"`
	Enabled      bool            `db:"enabled"`
	Credit       money.Amount    `db:"credit"`
	WrongCodes   int64           `db:"wrong_codes"`
	GuessesUntil instant.Instant `db:"guesses_until"`
	CreatedAt    instant.Instant `db:"created_at"`
}

// isVisibleTo reports whether a caller may see a node.
func (n *nodeRow) isVisibleTo(by caller.Caller) bool {
	switch by.Realm {
	case caller.Staff, caller.System, caller.Operator:
		return true
	case caller.Customer:
		return n.UserID == by.WalletID()
	case caller.NodeKey:
		return n.ID == by.ID
	case caller.ServiceKey:
		return n.AppID == by.ID
	}
	return false
}

// changeNode locks a node, runs fn, and saves what it changed. Only staff can act on one that is disabled.
func changeNode(tx *db.Tx, by caller.Caller, id int64, fn func(*nodeRow) error) error {
	var loaded nodeRow
	found := tx.Lock(&loaded, `SELECT * FROM nodes WHERE id = ?`, id)
	if !found || !loaded.isVisibleTo(by) {
		return fault.NodeNotFound
	}
	if !loaded.Enabled && by.Realm != caller.Staff {
		return fault.NodeDisabled
	}
	node := loaded
	if err := fn(&node); err != nil {
		return err
	}
	db.Save(tx, "nodes", id, loaded, node)
	return nil
}

// Node is a customer's machine that works for an app, and earns credit to spend on others.
type Node struct {
	ID   int64  `db:"id" json:"id" col:"ID|ID"`
	Name string `db:"name" json:"name" col:"节点|Node"`
	wallet.Owner
	AppID         int64           `db:"app_id" json:"app_id"`
	AppName       string          `db:"app_name" json:"app_name" col:"应用|App"`
	UnitPrice     money.Amount    `db:"unit_price" json:"unit_price" doc:"What a minute of the app costs, and so a minute given."`
	Reward        money.Amount    `db:"node_reward" json:"node_reward" doc:"What a minute of work earns."`
	Enabled       bool            `db:"enabled" json:"enabled" col:"启用|Enabled"`
	Credit        money.Amount    `db:"credit" json:"credit" col:"可用额度|Credit" doc:"Earned, not given, and still in the owner's bonus."`
	OwnerCredit   money.Amount    `db:"node_credit" json:"-"`
	CreditMinutes int64           `db:"-" json:"credit_minutes" doc:"The credit as minutes of the app."`
	TodayMinutes  int64           `db:"today_minutes" json:"today_minutes" col:"今日贡献分钟|Minutes worked today"`
	Bound         int64           `db:"bound" json:"bound_customers" col:"绑定用户数|Bound customers"`
	KeyPrefix     string          `db:"key_prefix" json:"key_prefix" doc:"Empty until it has a key."`
	CreatedAt     instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
}

// computeCredit leaves out the credit that the owner has spent, and says how many minutes the rest is worth.
func (n *Node) computeCredit(i18n.Lang) {
	n.Credit = min(n.Credit, n.OwnerCredit)
	if n.UnitPrice > 0 {
		n.CreditMinutes = int64(n.Credit / n.UnitPrice)
	}
}

// NodeFilter narrows the list of nodes.
type NodeFilter struct {
	UserID int64 `json:"user_id"`
	AppID  int64 `json:"app_id"`
}

func selectNodes(today instant.Day) *db.Query[Node] {
	q := db.Select[Node](wallet.OwnerColumns+`, u.node_credit, n.id, n.name, n.app_id, a.name AS app_name, a.node_reward,
		n.enabled, n.credit, n.created_at, CASE a.pricing WHEN 'per_minute' THEN a.unit_price ELSE 0 END AS unit_price,
		(SELECT `+db.Sum("minutes")+` FROM node_entries WHERE node_id = n.id AND day = d.today AND kind = 'earned') AS today_minutes,
		(SELECT COUNT(*) FROM node_bindings b JOIN users c ON c.id = b.user_id WHERE b.node_id = n.id AND c.deleted_at = 0) AS bound,
		COALESCE((SELECT prefix FROM api_keys WHERE kind = 'node_key' AND owner_id = n.id), '') AS key_prefix`,
		"nodes n JOIN users u ON u.id = n.user_id JOIN apps a ON a.id = n.app_id CROSS JOIN (SELECT CAST(? AS TEXT) AS today) d", "n.id")
	q.AfterRead = (*Node).computeCredit
	q.Args = []any{today}
	q.And("u.deleted_at = 0")
	return q
}

// Nodes lists nodes.
func (s *Store) Nodes(f NodeFilter) *db.List[Node] {
	q := selectNodes(s.db.Clock().Day(s.db.Zone()))
	db.Equal(&q.Filter, "n.user_id", f.UserID)
	db.Equal(&q.Filter, "n.app_id", f.AppID)
	return q.List(s.db)
}

func findNode(tx *db.Tx, by caller.Caller, id int64) (Node, error) {
	q := selectNodes(tx.Clock().Day(tx.Zone()))
	q.And("n.id = ?", id)
	node, err := q.First(tx, i18n.ZH, fault.NodeNotFound)
	if err != nil {
		return Node{}, err
	}
	row := nodeRow{ID: node.ID, UserID: node.UserID, AppID: node.AppID}
	if !row.isVisibleTo(by) {
		return Node{}, fault.NodeNotFound
	}
	return node, nil
}

// Node reads a node that the caller owns, or is.
func (s *Store) Node(ctx context.Context, by caller.Caller, in db.Target) (Node, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Node, error) { return findNode(tx, by, in.ID) })
}

// findRewardingApp reads an app that takes nodes.
func findRewardingApp(tx *db.Tx, id int64) (apps.App, error) {
	app, err := apps.FindApp(tx, id)
	if err != nil {
		return apps.App{}, err
	}
	if app.NodeReward == 0 {
		return apps.App{}, fault.NoNodes
	}
	return app, nil
}

// NewNode is a node to enrol.
type NewNode struct {
	Name   string `json:"name" in:"required,max=100"`
	UserID int64  `json:"user_id" in:"required,min=1" doc:"Its owner, whose wallet holds what it earns."`
	AppID  int64  `json:"app_id" in:"required,min=1"`
}

// CreateNode enrols a node. That is for staff, because a node may try security codes.
func (s *Store) CreateNode(ctx context.Context, by caller.Caller, in NewNode) (Node, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Node, error) {
		if _, err := findRewardingApp(tx, in.AppID); err != nil {
			return Node{}, err
		}
		if err := apps.RequireLiveCustomer(tx, in.UserID); err != nil {
			return Node{}, err
		}
		id := tx.Insert("nodes", nodeRow{UserID: in.UserID, AppID: in.AppID, Name: in.Name, Enabled: true, CreatedAt: tx.Now()})
		adminlog.Record(tx, by, adminlog.Change{
			Action: "create_node", TargetType: "node", TargetID: id,
			After: adminlog.Values{"name": in.Name, "user_id": in.UserID, "app_id": in.AppID},
		})
		return findNode(tx, by, id)
	})
}

// NodeChange is a change to a node.
type NodeChange struct {
	db.Target
	Name    *string `json:"name" in:"min=1,max=100"`
	Enabled *bool   `json:"enabled" doc:"A disabled node earns, binds and gives nothing."`
}

// UpdateNode changes a node.
func (s *Store) UpdateNode(ctx context.Context, by caller.Caller, in NodeChange) (Node, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Node, error) {
		err := changeNode(tx, by, in.ID, func(node *nodeRow) error {
			before := adminlog.ValuesOf(*node)
			db.SetIfGiven(&node.Name, in.Name)
			db.SetIfGiven(&node.Enabled, in.Enabled)
			adminlog.RecordDifferences(tx, by, adminlog.Change{
				Action: "update_node", TargetType: "node", TargetID: node.ID, Before: before, After: adminlog.ValuesOf(*node),
			})
			return nil
		})
		if err != nil {
			return Node{}, err
		}
		return findNode(tx, by, in.ID)
	})
}

// ResetNodeKey gives a node a new key, and revokes the old one.
func (s *Store) ResetNodeKey(ctx context.Context, by caller.Caller, in db.Target) (apps.IssuedKey, error) {
	return apps.WriteKey(ctx, s.db, by, func(tx *db.Tx) (key apps.IssuedKey, err error) {
		err = changeNode(tx, by, in.ID, func(node *nodeRow) error {
			key = apps.ReplaceKey(tx, caller.NodeKey, node.ID)
			if by.Realm == caller.Staff {
				adminlog.Record(tx, by, adminlog.Change{
					Action: "reset_node_key", TargetType: "node", TargetID: node.ID, After: adminlog.Values{"key_id": key.ID},
				})
			}
			return nil
		})
		return key, err
	})
}
