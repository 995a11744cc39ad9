// Package chain makes a list of rows tamper-evident. Each row's MAC covers the one before, so an edit or an insertion
// shows; the head is sealed, so a cut tail shows too. Each wallet's entries are one chain, and the admin log is another.
package chain

import (
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
)

// Chain is the head of a chain, and the checkpoint up to which its rows have moved to archive files.
type Chain struct {
	Seq          int64  `db:"chain_seq"`
	MAC          string `db:"chain_mac"`
	Seal         string `db:"chain_seal"`
	ArchivedSeq  int64  `db:"archived_seq"`
	ArchivedMAC  string `db:"archived_mac"`
	ArchivedSeal string `db:"archived_seal"`
}

// AdminLogOwner owns the admin log's chain, as a customer's id owns a wallet's.
const AdminLogOwner = 0

// Link is one row as its chain sees it.
type Link struct {
	ID        int64
	Seq       int64
	Fields    []any // the values that the MAC covers
	MAC       string
	CreatedAt instant.Instant
}

// Key is the installation's audit key, under which every chain is signed.
type Key []byte

func (k Key) sign(previousMAC string, fields []any) string {
	return secret.MAC(k, append([]any{previousMAC}, fields...)...)
}

// Extend moves a chain's head past a new row, and returns that row's MAC.
func (k Key) Extend(owner int64, c *Chain, fields []any) string {
	c.Seq++
	c.MAC = k.sign(c.MAC, fields)
	c.Seal = k.SealHead(owner, *c)
	return c.MAC
}

// SealHead returns the seal that a chain's head must carry.
func (k Key) SealHead(owner int64, c Chain) string {
	return secret.MAC(k, "head", owner, c.Seq, c.MAC)
}

// SealCheckpoint returns the seal that a chain's checkpoint must carry. It also covers the sums of the archived rows.
func (k Key) SealCheckpoint(owner int64, c Chain, cash, bonus money.Amount) string {
	if c.ArchivedSeq == 0 && c.ArchivedMAC == "" && cash == 0 && bonus == 0 {
		return ""
	}
	return secret.MAC(k, "archive", owner, c.ArchivedSeq, c.ArchivedMAC, int64(cash), int64(bonus))
}
