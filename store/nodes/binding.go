package nodes

import (
	"context"
	"slices"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/apps"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

var boundNotice = messages.Template{
	Kind:  "node_bound",
	Title: i18n.T("节点已绑定您的账号", "A node has bound your account"),
	Content: i18n.T("节点“%s”用您的安全码完成了绑定，可以看到您的称呼、语言和余额，并为您充值。如非本意，请重置安全码。",
		`The node "%s" used your security code. It sees your name, language and balance, and can give you credit. If you did not mean that, reset the code.`),
}

// BoundCustomer is all that a node learns of a customer.
type BoundCustomer struct {
	ID       int64           `db:"id" json:"id"`
	UserID   int64           `db:"user_id" json:"user_id"`
	Name     string          `db:"contact_name" json:"display_name"`
	Language wallet.Language `db:"language" json:"language"`
	Balance  money.Amount    `db:"balance" json:"balance"`
}

// BoundCustomers is a node's customers, ranked by whose debts it pays off first.
type BoundCustomers struct {
	Items []BoundCustomer `json:"items"`
}

func customersOf(tx *db.Tx, nodeID int64) BoundCustomers {
	items := db.All[BoundCustomer](tx, `SELECT u.id, b.user_id, u.contact_name, u.language, u.cash + u.bonus AS balance
		FROM node_bindings b JOIN users u ON u.id = b.user_id WHERE b.node_id = ? AND u.deleted_at = 0 ORDER BY b.place`, nodeID)
	return BoundCustomers{Items: items}
}

func (b BoundCustomers) contains(userID int64) bool {
	return slices.ContainsFunc(b.Items, func(c BoundCustomer) bool { return c.UserID == userID })
}

// BoundCustomers reads a node's customers.
func (s *Store) BoundCustomers(ctx context.Context, by caller.Caller, in db.Target) (BoundCustomers, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (BoundCustomers, error) {
		node, err := findNode(tx, by, in.ID)
		if err != nil {
			return BoundCustomers{}, err
		}
		if !node.Enabled && by.Realm != caller.Staff {
			return BoundCustomers{}, fault.NodeDisabled
		}
		return customersOf(tx, node.ID), nil
	})
}

// A node may try so many wrong codes in a window. Right ones do not win any back.
const (
	maxWrongCodes = 5
	guessWindow   = time.Hour
)

// NewBinding binds a customer to the node in the path.
type NewBinding struct {
	db.Target
	Code string `json:"security_code" in:"required,narrow,max=20"`
}

// BindCustomer puts the customer with a security code at the end of a node's list.
func (s *Store) BindCustomer(ctx context.Context, by caller.Caller, in NewBinding, limited bool) (BoundCustomer, error) {
	code, err := parseCode(in.Code)
	if err != nil {
		return BoundCustomer{}, err
	}
	customer, err := db.Write(ctx, s.db, by, func(tx *db.Tx) (customer BoundCustomer, err error) {
		err = changeNode(tx, by, in.ID, func(node *nodeRow) (err error) {
			customer, err = tryCode(tx, node, code, limited)
			return err
		})
		return customer, err
	})
	if err != nil {
		return BoundCustomer{}, err
	}
	if customer.UserID == 0 {
		return BoundCustomer{}, fault.CodeNotFound
	}
	return customer, nil
}

// tryCode binds the customer who has a code. For a wrong code it returns an empty customer and no error, because the
// transaction must commit for the guess to be counted.
func tryCode(tx *db.Tx, node *nodeRow, code string, limited bool) (BoundCustomer, error) {
	if node.GuessesUntil <= tx.Now() {
		node.WrongCodes = 0
		node.GuessesUntil = tx.Now().Add(guessWindow)
	}
	if limited && node.WrongCodes >= maxWrongCodes {
		return BoundCustomer{}, fault.RateLimited.After(node.GuessesUntil.Sub(tx.Now()))
	}
	userID := ownerOfCode(tx, code)
	if userID == 0 {
		node.WrongCodes++
		return BoundCustomer{}, nil
	}
	var customer BoundCustomer
	err := fleet.WithLivePayer(tx, userID, func(payer *fleet.Payer) error {
		if ownerOfCode(tx, code) != userID {
			return fault.CodeNotFound // The code was reset while this waited for the lock.
		}
		customer = bind(tx, node, payer)
		return nil
	})
	return customer, err
}

// bind leaves a customer who is bound already in their place.
func bind(tx *db.Tx, node *nodeRow, payer *fleet.Payer) BoundCustomer {
	user := &payer.User
	place := tx.Int(`SELECT COALESCE(MAX(place), 0) + 1 FROM node_bindings WHERE node_id = ?`, node.ID)
	inserted := tx.Exec(`INSERT INTO node_bindings (node_id, user_id, place, created_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING`,
		node.ID, user.ID, place, tx.Now())
	if inserted > 0 {
		payer.Notify(boundNotice, node.Name)
	}
	return BoundCustomer{ID: user.ID, UserID: user.ID, Name: user.ContactName, Language: user.Language, Balance: user.Balance()}
}

// changeBindings runs fn with a node locked, and returns the node's customers as they are afterwards.
func (s *Store) changeBindings(ctx context.Context, by caller.Caller, nodeID int64, fn func(*db.Tx) error) (BoundCustomers, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (BoundCustomers, error) {
		err := changeNode(tx, by, nodeID, func(*nodeRow) error { return fn(tx) })
		if err != nil {
			return BoundCustomers{}, err
		}
		return customersOf(tx, nodeID), nil
	})
}

// BindingRef names a customer of the node in the path.
type BindingRef struct {
	db.Target
	UserID int64 `path:"user_id"`
}

// UnbindCustomer takes a customer off a node's list.
func (s *Store) UnbindCustomer(ctx context.Context, by caller.Caller, in BindingRef) (BoundCustomers, error) {
	return s.changeBindings(ctx, by, in.ID, func(tx *db.Tx) error {
		deleted := tx.Exec(`DELETE FROM node_bindings WHERE node_id = ? AND user_id = ?`, in.ID, in.UserID)
		if deleted == 0 {
			return fault.NotBound
		}
		return nil
	})
}

// BindingRanking ranks the customers of the node in the path.
type BindingRanking struct {
	db.Target
	UserIDs []int64 `json:"user_ids" in:"required,min=1,max=1000" doc:"Any who are left out follow, in the order that they had."`
}

// Check refuses a customer who is named twice.
func (r BindingRanking) Check() error { return apps.RequireDistinctCustomers(r.UserIDs) }

// RankCustomers sets whose debts a node pays off first.
func (s *Store) RankCustomers(ctx context.Context, by caller.Caller, in BindingRanking) (BoundCustomers, error) {
	return s.changeBindings(ctx, by, in.ID, func(tx *db.Tx) error {
		bound := customersOf(tx, in.ID)
		// Everyone moves back, which frees the first places for those who are named.
		tx.Exec(`UPDATE node_bindings SET place = place + ? WHERE node_id = ?`, len(in.UserIDs), in.ID)
		for i, userID := range in.UserIDs {
			if !bound.contains(userID) {
				return fault.NotBound
			}
			tx.Exec(`UPDATE node_bindings SET place = ? WHERE node_id = ? AND user_id = ?`, i+1, in.ID, userID)
		}
		return nil
	})
}
