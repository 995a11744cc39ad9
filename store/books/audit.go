package books

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/store/apps"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/chain"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
	"cloudpc/store/nodes"
	"cloudpc/store/payments"
)

var auditAlert = messages.Template{
	Kind:    "audit_failed",
	Title:   i18n.T("对账未通过", "The audit failed"),
	Content: i18n.T("发现%d个问题，第一个是：%s", "It found %d problems. The first: %s"),
}

// Finding is one thing that is wrong with the books.
type Finding struct {
	UserID  int64  `json:"user_id" doc:"0 if it concerns no customer."`
	Problem string `json:"problem"`
}

// Audit is the result of checking the books.
type Audit struct {
	ID        int64           `db:"id" json:"id" col:"ID|ID"`
	Wallets   int64           `db:"wallets" json:"wallets" col:"钱包数|Wallets"`
	Entries   int64           `db:"entries" json:"entries" col:"账目数|Entries"`
	Problems  int64           `db:"problems" json:"problems" col:"问题数|Problems"`
	Findings  []Finding       `db:"-" json:"findings" doc:"The first 200."`
	Stored    string          `db:"findings" json:"-"`
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"时间|Time"`
}

// decodeFindings ignores stored findings that cannot be read, so that the audit's counts are still listed.
func (a *Audit) decodeFindings(i18n.Lang) { _ = json.Unmarshal([]byte(a.Stored), &a.Findings) }

const maxFindings = 200

// addFinding is the audit's chain.Report.
func (a *Audit) addFinding(userID int64, format string, args ...any) {
	a.Problems++
	if a.Problems > maxFindings {
		return
	}
	problem := fmt.Sprintf(format, args...)
	if userID != 0 {
		problem = fmt.Sprintf("customer %d: %s", userID, problem)
	}
	a.Findings = append(a.Findings, Finding{UserID: userID, Problem: problem})
}

// Audits lists past audits, newest first.
func (s *Store) Audits() *db.List[Audit] {
	q := db.Select[Audit]("*", "audits", "id DESC")
	q.AfterRead = (*Audit).decodeFindings
	return q.List(s.db)
}

// Audit checks the books while they are in use, records the result, and raises or resolves the alert.
// Each wallet and each other check has a snapshot of its own, so that none stays open for long.
func (s *Store) Audit(ctx context.Context) (Audit, error) {
	audit := Audit{Findings: []Finding{}}
	if err := s.auditWallets(ctx, &audit); err != nil {
		return audit, err
	}
	ownChecks := []func(*db.Tx, chain.Report){
		adminlog.Verify, checkEntriesHaveWallets, checkOverallTotals, checkMembersBelong, checkSchedules, fleet.AuditImages,
	}
	for _, check := range slices.Concat(ownChecks, payments.AuditChecks(), apps.AuditChecks(), nodes.AuditChecks()) {
		err := s.db.View(ctx, func(tx *db.Tx) error {
			check(tx, audit.addFinding)
			return nil
		})
		if err != nil {
			return audit, err
		}
	}
	err := s.db.Update(ctx, func(tx *db.Tx) error {
		saveAudit(tx, &audit)
		return nil
	})
	return audit, err
}

func (s *Store) auditWallets(ctx context.Context, audit *Audit) error {
	userIDs, err := db.Read(ctx, s.db, func(tx *db.Tx) ([]int64, error) {
		return db.All[int64](tx, `SELECT id FROM users ORDER BY id`), nil
	})
	if err != nil {
		return err
	}
	for _, userID := range userIDs {
		entries, err := db.Read(ctx, s.db, func(tx *db.Tx) (int64, error) { return checkWallet(tx, userID, audit.addFinding), nil })
		if err != nil {
			return fmt.Errorf("auditing the wallet of customer %d: %w", userID, err)
		}
		audit.Wallets++
		audit.Entries += entries
	}
	return nil
}

func saveAudit(tx *db.Tx, audit *Audit) {
	audit.Stored = tx.JSON(audit.Findings)
	audit.CreatedAt = tx.Now()
	audit.ID = tx.Insert("audits", *audit)
	if audit.Problems == 0 {
		messages.Resolve(tx, auditAlert, messages.About{})
	} else {
		messages.Raise(tx, auditAlert, messages.About{}, audit.Problems, audit.Findings[0].Problem)
	}
}

func checkEntriesHaveWallets(tx *db.Tx, report chain.Report) {
	for _, userID := range db.All[int64](tx, `SELECT DISTINCT user_id FROM ledger WHERE user_id NOT IN (SELECT id FROM users)`) {
		report(userID, "has entries, but no wallet")
	}
}

func checkOverallTotals(tx *db.Tx, report chain.Report) {
	differing := db.All[dayAndKind](tx, `SELECT day, kind FROM (
			SELECT day, kind, entries, archived_entries, cash, bonus FROM daily_totals
			UNION ALL SELECT day, kind, -entries, -archived_entries, -cash, -bonus FROM overall_totals) t
		GROUP BY day, kind HAVING SUM(entries) <> 0 OR SUM(archived_entries) <> 0 OR SUM(cash) <> 0 OR SUM(bonus) <> 0`)
	for _, key := range differing {
		report(0, "the overall %s total of %s is not the sum of the customers' totals", key.Kind, key.Day)
	}
}
