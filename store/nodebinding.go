package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/userinput"
)

var boundNotice = template{"node_bound", i18n.T("节点已绑定您的账号", "A node has bound your account"),
	i18n.T("节点“%s”用您的安全码完成了绑定，可以看到您的称呼、语言和余额，并为您充值。如非本意，请重置安全码。",
		`The node "%s" used your security code. It sees your name, language and balance, and can give you credit. If you did not mean that, reset the code.`)}

// SecurityCode is what a customer gives a node to be bound by it.
type SecurityCode struct {
	Code  string      `json:"security_code"`
	Nodes []BoundNode `json:"nodes"`
}

// BoundNode is a node that has bound a customer.
type BoundNode struct {
	ID      int64           `db:"id" json:"id"`
	Name    string          `db:"name" json:"name"`
	BoundAt instant.Instant `db:"created_at" json:"bound_at"`
}

// securityCode makes the code when it is first asked for.
func (t *tx) securityCode(userID int64) (c SecurityCode) {
	for t.err == nil && !t.get(&c.Code, `SELECT code FROM security_codes WHERE user_id = ?`, userID) {
		n, _ := rand.Int(rand.Reader, big.NewInt(100_000_000)) // It never fails.
		t.exec(`INSERT INTO security_codes (user_id, code) VALUES (?, ?) ON CONFLICT DO NOTHING`, userID, fmt.Sprintf("%08d", n))
	}
	c.Nodes = all[BoundNode](t, `SELECT n.id, n.name, b.created_at FROM node_bindings b JOIN nodes n ON n.id = b.node_id WHERE b.user_id = ? ORDER BY n.id`, userID)
	return c
}

// SecurityCode reads the caller's code.
func (s *Store) SecurityCode(ctx context.Context, by Caller) (c SecurityCode, err error) {
	err = s.update(ctx, func(t *tx) error { c = t.securityCode(by.ID); return nil })
	return c, err
}

// ResetSecurityCode gives the caller a new code, and unbinds them from every node.
func (s *Store) ResetSecurityCode(ctx context.Context, by Caller) (c SecurityCode, err error) {
	err = s.update(ctx, func(t *tx) error {
		return t.changeLive(by.ID, func(*account) error {
			t.exec(`DELETE FROM security_codes WHERE user_id = ?`, by.ID)
			t.exec(`DELETE FROM node_bindings WHERE user_id = ?`, by.ID)
			c = t.securityCode(by.ID)
			return nil
		})
	})
	return c, err
}

// BoundCustomer is all that a node learns of a customer.
type BoundCustomer struct {
	ID       int64        `db:"id" json:"id"`
	UserID   int64        `db:"user_id" json:"user_id"`
	Name     string       `db:"contact_name" json:"display_name"`
	Language Language     `db:"language" json:"language"`
	Balance  money.Amount `db:"balance" json:"balance"`
}

// BoundCustomers is a node's customers, in the order in which it pays off their debts.
type BoundCustomers struct {
	Items []BoundCustomer `json:"items"`
}

func (t *tx) bound(nodeID int64) BoundCustomers {
	return BoundCustomers{all[BoundCustomer](t, `SELECT u.id, b.user_id, u.contact_name, u.language, u.cash + u.bonus AS balance
		FROM node_bindings b JOIN users u ON u.id = b.user_id WHERE b.node_id = ? AND u.deleted_at = 0 ORDER BY b.place`, nodeID)}
}

func (b BoundCustomers) index(userID int64) int {
	return slices.IndexFunc(b.Items, func(c BoundCustomer) bool { return c.UserID == userID })
}

// BoundCustomers reads a node's customers.
func (s *Store) BoundCustomers(ctx context.Context, by Caller, in Target) (BoundCustomers, error) {
	return read(ctx, s, func(t *tx) (BoundCustomers, error) {
		n, err := t.node(by, in.ID)
		if err == nil && !n.Enabled && by.Realm != Staff {
			err = fault.NodeDisabled
		}
		return t.bound(n.ID), err
	})
}

var eightDigits = regexp.MustCompile(`^\d{8}$`)

func cleanCode(typedIn string) (string, error) {
	code := userinput.Ungroup(typedIn)
	if !eightDigits.MatchString(code) {
		return "", fault.Field("security_code", i18n.T("必须是8位数字", "must be 8 digits"))
	}
	return code, nil
}

// A node may try so many wrong codes in a window. Right ones do not win any back.
const (
	maxWrongCodes = 5
	guessWindow   = time.Hour
)

// NewBinding binds a customer to the node in the path.
type NewBinding struct {
	Target
	Code string `json:"security_code" in:"required,narrow,max=20"`
}

// BindCustomer puts the customer with a security code at the end of a node's list.
func (s *Store) BindCustomer(ctx context.Context, by Caller, in NewBinding, limited bool) (BoundCustomer, error) {
	code, err := cleanCode(in.Code)
	if err != nil {
		return BoundCustomer{}, err
	}
	// A wrong code commits, or it would not be counted. It leaves the customer empty.
	customer, err := write(ctx, s, by, func(t *tx) (customer BoundCustomer, err error) {
		err = t.changeNode(by, in.ID, func(n *nodeRow) error {
			if n.GuessesUntil <= t.now {
				n.WrongCodes, n.GuessesUntil = 0, t.now.Add(guessWindow)
			}
			if limited && n.WrongCodes >= maxWrongCodes {
				return fault.RateLimited.After(n.GuessesUntil.Sub(t.now))
			}
			holder := func() int64 {
				return t.number(`SELECT u.id FROM security_codes c JOIN users u ON u.id = c.user_id WHERE c.code = ? AND u.deleted_at = 0`, code)
			}
			userID := holder()
			if userID == 0 {
				n.WrongCodes++
				return nil
			}
			return t.changeLive(userID, func(a *account) error {
				if holder() != userID {
					return fault.CodeNotFound // It was reset while this waited for the lock.
				}
				place := t.number(`SELECT COALESCE(MAX(place), 0) + 1 FROM node_bindings WHERE node_id = ?`, n.ID)
				if t.exec(`INSERT INTO node_bindings (node_id, user_id, place, created_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING`, n.ID, userID, place, t.now) > 0 {
					a.notify(boundNotice, "", n.Name)
				}
				customer = BoundCustomer{userID, userID, a.user.ContactName, a.user.Language, a.user.Balance()}
				return nil
			})
		})
		return customer, err
	})
	if customer.UserID == 0 {
		err = cmp.Or[error](err, fault.CodeNotFound)
	}
	return customer, err
}

func (s *Store) changeBindings(ctx context.Context, by Caller, nodeID int64, fn func(*tx, BoundCustomers) error) (BoundCustomers, error) {
	return write(ctx, s, by, func(t *tx) (BoundCustomers, error) {
		err := t.changeNode(by, nodeID, func(*nodeRow) error { return fn(t, t.bound(nodeID)) })
		return t.bound(nodeID), err
	})
}

// BindingRef names a customer of the node in the path.
type BindingRef struct {
	Target
	UserID int64 `path:"user_id"`
}

// UnbindCustomer takes a customer off a node's list.
func (s *Store) UnbindCustomer(ctx context.Context, by Caller, in BindingRef) (BoundCustomers, error) {
	return s.changeBindings(ctx, by, in.ID, func(t *tx, _ BoundCustomers) error {
		if t.exec(`DELETE FROM node_bindings WHERE node_id = ? AND user_id = ?`, in.ID, in.UserID) == 0 {
			return fault.NotBound
		}
		return nil
	})
}

// BindingOrder is the order of the customers of the node in the path.
type BindingOrder struct {
	Target
	UserIDs []int64 `json:"user_ids" in:"required,min=1,max=1000" doc:"Any who are left out follow, in the order that they had."`
}

// Check refuses a customer who is named twice.
func (o BindingOrder) Check() error { return distinctMembers(o.UserIDs) }

// OrderCustomers sets whose debts a node pays off first.
func (s *Store) OrderCustomers(ctx context.Context, by Caller, in BindingOrder) (BoundCustomers, error) {
	return s.changeBindings(ctx, by, in.ID, func(t *tx, bound BoundCustomers) error {
		t.exec(`UPDATE node_bindings SET place = place + ? WHERE node_id = ?`, len(in.UserIDs), in.ID)
		for i, id := range in.UserIDs {
			if bound.index(id) < 0 {
				return fault.NotBound
			}
			t.exec(`UPDATE node_bindings SET place = ? WHERE node_id = ? AND user_id = ?`, i+1, in.ID, id)
		}
		return nil
	})
}
