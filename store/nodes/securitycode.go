package nodes

import (
	"context"
	"crypto/rand"
	"fmt"
	"math/big"
	"regexp"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/userinput"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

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

// SecurityCode reads the caller's code, which is made when it is first asked for.
func (s *Store) SecurityCode(ctx context.Context, by caller.Caller) (code SecurityCode, err error) {
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		code = securityCodeOf(tx, by.WalletID())
		return nil
	})
	return code, err
}

// ResetSecurityCode gives the caller a new code, and unbinds them from every node.
func (s *Store) ResetSecurityCode(ctx context.Context, by caller.Caller) (code SecurityCode, err error) {
	userID := by.WalletID()
	err = s.db.Update(ctx, func(tx *db.Tx) error {
		return fleet.WithLivePayer(tx, userID, func(*fleet.Payer) error {
			tx.Exec(`DELETE FROM security_codes WHERE user_id = ?`, userID)
			tx.Exec(`DELETE FROM node_bindings WHERE user_id = ?`, userID)
			code = securityCodeOf(tx, userID)
			return nil
		})
	})
	return code, err
}

func securityCodeOf(tx *db.Tx, userID int64) SecurityCode {
	code := findOrCreateCode(tx, userID)
	nodes := db.All[BoundNode](tx, `SELECT n.id, n.name, b.created_at FROM node_bindings b JOIN nodes n ON n.id = b.node_id
		WHERE b.user_id = ? ORDER BY n.id`, userID)
	return SecurityCode{Code: code, Nodes: nodes}
}

// findOrCreateCode tries random codes until it has one that no other customer has.
func findOrCreateCode(tx *db.Tx, userID int64) string {
	for tx.Err() == nil {
		var code string
		found := tx.Get(&code, `SELECT code FROM security_codes WHERE user_id = ?`, userID)
		if found {
			return code
		}
		n, _ := rand.Int(rand.Reader, big.NewInt(100_000_000)) // It never fails.
		tx.Exec(`INSERT INTO security_codes (user_id, code) VALUES (?, ?) ON CONFLICT DO NOTHING`, userID, fmt.Sprintf("%08d", n))
	}
	return ""
}

// ownerOfCode returns the live customer who has a code, or 0.
func ownerOfCode(tx *db.Tx, code string) int64 {
	return tx.Int(`SELECT u.id FROM security_codes c JOIN users u ON u.id = c.user_id WHERE c.code = ? AND u.deleted_at = 0`, code)
}

var eightDigits = regexp.MustCompile(`^\d{8}$`)

func parseCode(typedIn string) (string, error) {
	code := userinput.Ungroup(typedIn)
	if !eightDigits.MatchString(code) {
		return "", fault.Field("security_code", i18n.T("必须是8位数字", "must be 8 digits"))
	}
	return code, nil
}
