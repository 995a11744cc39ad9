package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"cloudpc/internal/disk/durable"
	"cloudpc/internal/instant"
)

const (
	archiveBatch = 2000
	// idempotencyLife is how long a repeated request gets its first result.
	idempotencyLife = 7 * 24 * time.Hour
)

// Retain moves old ledger and admin-log rows to files under dir, and deletes other old records. No total changes.
// Rows whose chain is broken stay where the audit can see them, and make it fail.
func (s *Store) Retain(ctx context.Context, dir string) error {
	settings, err := s.Settings(ctx)
	if err != nil {
		return err
	}
	daysAgo := func(n int64) instant.Instant { return s.Now().Day(s.opts.Zone).Add(-int(n)).Start(s.opts.Zone) }
	cutoff := daysAgo(settings.LogDays)
	ids, err := read(ctx, s, func(t *tx) ([]int64, error) {
		return all[int64](t, `SELECT u.id FROM users u JOIN ledger l ON l.user_id = u.id AND l.seq = u.archived_seq + 1 WHERE l.created_at < ?`, cutoff), nil
	})
	problems := []error{err}
	drain := func(batch func(*tx) (moved int, err error)) {
		for moved := archiveBatch; moved == archiveBatch; {
			if err := s.update(ctx, func(t *tx) (err error) { moved, err = batch(t); return err }); err != nil {
				problems = append(problems, err)
				return
			}
		}
	}
	for _, id := range ids {
		drain(func(t *tx) (moved int, err error) {
			err = t.change(id, func(a *account) (err error) { moved, err = a.archive(dir, cutoff); return err })
			return moved, err
		})
	}
	drain(func(t *tx) (int, error) { return t.archiveAdminLog(dir, daysAgo(settings.AdminLogDays)) })
	return errors.Join(append(problems, s.update(ctx, func(t *tx) error { t.prune(cutoff); return nil }))...)
}

func (t *tx) prune(cutoff instant.Instant) {
	t.countRows("container_log", 0, -t.exec(`DELETE FROM container_log WHERE created_at < ? AND action_status <> 'pending'`, cutoff))
	t.exec(`DELETE FROM login_log WHERE created_at < ?`, cutoff)
	t.exec(`DELETE FROM audits WHERE created_at < ?`, cutoff)
	t.exec(`DELETE FROM messages WHERE created_at < ? AND id NOT IN (SELECT message_id FROM alerts WHERE resolved_at = 0)`, cutoff)
	t.exec(`DELETE FROM idempotency_keys WHERE created_at < ?`, t.now.Add(-idempotencyLife))
	t.exec(`DELETE FROM tickets WHERE expires_at < ?`, t.now)
	t.exec(`DELETE FROM tokens WHERE expires_at < ?`, t.now)
	t.exec(`DELETE FROM lockouts WHERE locked_until < ? AND failed_at < ?`, t.now, t.now.Add(-time.Duration(t.settings().LockoutSeconds)*time.Second))
	t.exec(`DELETE FROM orphans WHERE cloud_id = '' AND created_at < ?`, t.now.Add(-nameGrace))
}

// chained is a row of a chain.
type chained interface {
	fields() []any
	stamp() (mac string, created instant.Instant)
}

func (e *Entry) stamp() (string, instant.Instant)    { return e.MAC, e.CreatedAt }
func (l *AdminLog) stamp() (string, instant.Instant) { return l.MAC, l.CreatedAt }

// archiveRows writes the leading rows that are older than cutoff to a file, returns them, and moves the chain's
// checkpoint past them. The file is named after its first row, so a run that is repeated replaces it.
func archiveRows[R chained](t *tx, c *Chain, rows []R, dir string, cutoff instant.Instant) ([]R, error) {
	path := filepath.Join(dir, fmt.Sprintf("%012d.jsonl.gz", c.ArchivedSeq+1))
	var file bytes.Buffer
	zip := gzip.NewWriter(&file)
	for i, row := range rows {
		mac, created := row.stamp()
		if created >= cutoff {
			rows = rows[:i]
			break
		}
		if mac != t.link(c.ArchivedMAC, row.fields()) {
			return nil, fmt.Errorf("%s: row %d fails its check, so it was not archived; run `cloudpc audit`", dir, c.ArchivedSeq+1)
		}
		c.ArchivedSeq, c.ArchivedMAC = c.ArchivedSeq+1, mac
		if err := json.NewEncoder(zip).Encode(row); err != nil {
			return nil, err
		}
	}
	if err := zip.Close(); err != nil || len(rows) == 0 {
		return nil, err
	}
	return rows, durable.WriteFile(path, file.Bytes())
}

func (a *account) archive(dir string, cutoff instant.Instant) (int, error) {
	u := &a.user
	reseal := func() string { return a.sealArchive(u.ID, u.Chain, int64(u.ArchivedCash), int64(u.ArchivedBonus)) }
	if u.ArchivedSeal != reseal() {
		return 0, fmt.Errorf("customer %d: the archive's checkpoint was altered; run `cloudpc audit`", u.ID)
	}
	rows := all[*Entry](a.tx, `SELECT * FROM ledger WHERE user_id = ? ORDER BY seq LIMIT ?`, u.ID, archiveBatch)
	rows, err := archiveRows(a.tx, &u.Chain, rows, filepath.Join(dir, "ledger", fmt.Sprint(u.ID)), cutoff)
	if err != nil {
		return 0, err
	}
	for _, e := range rows {
		u.ArchivedCash, u.ArchivedBonus = u.ArchivedCash+e.Cash, u.ArchivedBonus+e.Bonus
		a.exec(`UPDATE daily_totals SET archived_entries = archived_entries + 1, archived_cash = archived_cash + ?, archived_bonus = archived_bonus + ?
			WHERE user_id = ? AND day = ? AND kind = ?`, e.Cash, e.Bonus, u.ID, e.Day, e.Kind)
		a.addOverall(*e, overall{Archived: 1})
		switch e.Kind {
		case minuteCharge:
			a.exec(`UPDATE sessions SET archived_charged = archived_charged + 1 WHERE id = ?`, e.SessionID)
		case minuteRefund:
			a.exec(`UPDATE sessions SET archived_refunded = archived_refunded + 1 WHERE id = ?`, e.SessionID)
		default:
			a.exec(`INSERT INTO archived_keys (business_key) VALUES (?)`, e.Key)
		}
	}
	a.exec(`DELETE FROM ledger WHERE user_id = ? AND seq <= ?`, u.ID, u.ArchivedSeq)
	u.ArchivedSeal = reseal()
	return len(rows), nil
}

func (t *tx) archiveAdminLog(dir string, cutoff instant.Instant) (int, error) {
	t.lock(new(int64), `SELECT id FROM installation`)
	c := t.adminChain()
	if c.ArchivedSeal != t.sealArchive(adminLogChain, c, 0, 0) {
		return 0, errors.New("the admin log's checkpoint was altered; run `cloudpc audit`")
	}
	rows, err := archiveRows(t, &c, all[*AdminLog](t, `SELECT * FROM admin_log ORDER BY id LIMIT ?`, archiveBatch), filepath.Join(dir, "admin-log"), cutoff)
	t.exec(`DELETE FROM admin_log WHERE id <= ?`, c.ArchivedSeq)
	t.exec(`UPDATE installation SET archived_seq = ?, archived_mac = ?, archived_seal = ?`, c.ArchivedSeq, c.ArchivedMAC, t.sealArchive(adminLogChain, c, 0, 0))
	return len(rows), err
}
