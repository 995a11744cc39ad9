package wallet

import (
	"fmt"
	"path/filepath"

	"cloudpc/internal/instant"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
)

// ArchiveEntries moves one batch of the entries older than cutoff to a file under dir, and returns them. No total
// changes. The caller must count the minutes among them in their sessions, as fleet.Payer.ArchiveLedger does.
func (w *Wallet) ArchiveEntries(dir string, cutoff instant.Instant) ([]Entry, error) {
	tx := w.tx
	u := &w.User
	if u.ArchivedSeal != w.checkpointSeal() {
		return nil, fmt.Errorf("customer %d: the archive's checkpoint was altered; run `cloudpc audit`", u.ID)
	}
	oldest := db.All[Entry](tx, `SELECT * FROM ledger WHERE user_id = ? ORDER BY seq LIMIT ?`, u.ID, chain.ArchiveBatch)
	archived, err := chain.Archive(tx.AuditKey(), &u.Chain, oldest, LinkOf, filepath.Join(dir, "ledger", fmt.Sprint(u.ID)), cutoff)
	if err != nil {
		return nil, err
	}
	for _, e := range archived {
		u.ArchivedCash += e.Cash
		u.ArchivedBonus += e.Bonus
		tx.Exec(`UPDATE daily_totals SET archived_entries = archived_entries + 1, archived_cash = archived_cash + ?, archived_bonus = archived_bonus + ?
			WHERE user_id = ? AND day = ? AND kind = ?`, e.Cash, e.Bonus, u.ID, e.Day, e.Kind)
		overallChangeFor(tx, e).archivedEntries++
		if e.Kind != MinuteCharge && e.Kind != MinuteGivenBack {
			tx.Exec(`INSERT INTO archived_keys (business_key) VALUES (?)`, e.Key)
		}
	}
	tx.Exec(`DELETE FROM ledger WHERE user_id = ? AND seq <= ?`, u.ID, u.ArchivedSeq)
	u.ArchivedSeal = w.checkpointSeal()
	return archived, nil
}

func (w *Wallet) checkpointSeal() string {
	u := &w.User
	return w.tx.AuditKey().SealCheckpoint(u.ID, u.Chain, u.ArchivedCash, u.ArchivedBonus)
}
