package apps

import (
	"context"
	"errors"
	"fmt"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/userinput"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

var entitledNotice = messages.Template{
	Kind:    "app_entitled",
	Title:   i18n.T("应用已授权", "You may use a new app"),
	Content: i18n.T("您现在可以使用“%s”，%s。", `You may now use "%s", at %s.`),
}

var revokedNotice = messages.Template{
	Kind:    "app_revoked",
	Title:   i18n.T("应用授权已取消", "An app was withdrawn"),
	Content: i18n.T("您对“%s”的授权已被取消。", `You are no longer entitled to "%s".`),
}

var expiringNotice = messages.Template{
	Kind:    "app_expiring",
	Title:   i18n.T("应用授权即将到期", "An entitlement ends soon"),
	Content: i18n.T("您对“%s”的授权将于 %s 到期，如需继续使用请申请续期。", `Your entitlement to "%s" ends at %s. Apply again to keep it.`),
}

// inForce tests an entitlement, named e, at the instant given as its argument.
const inForce = "(e.expires_at = 0 OR e.expires_at > ?)"

// requireEntitled refuses a customer who may not use an app now.
func requireEntitled(tx *db.Tx, userID int64, app App) error {
	if app.OpenToAll {
		return nil
	}
	entitled := tx.Exists(`SELECT id FROM entitlements e WHERE user_id = ? AND app_id = ? AND `+inForce, userID, app.ID, tx.Now())
	if !entitled {
		return fault.NotEntitled.With(userID)
	}
	return nil
}

// settleWithin is how long after an app's minutes were used they may still be sent.
const settleWithin = 24 * time.Hour

// requireWasEntitled is requireEntitled for minutes that have been delivered, during which an entitlement may have ended.
func requireWasEntitled(tx *db.Tx, userID int64, app App, minutes int64) error {
	if app.OpenToAll {
		return nil
	}
	earliestStart := tx.Now().Add(-time.Duration(minutes)*time.Minute - settleWithin)
	wasEntitled := tx.Exists(`SELECT 1 FROM entitlements e WHERE user_id = ? AND app_id = ? AND `+inForce+`
		UNION ALL SELECT 1 FROM withdrawals WHERE app_id = ? AND user_id IN (?, 0) AND ended_at > ?`,
		userID, app.ID, earliestStart, app.ID, userID, earliestStart)
	if !wasEntitled {
		return fault.NotEntitled.With(userID)
	}
	return nil
}

// recordWithdrawal records when a customer, or with db.AllCustomers everyone, lost an app.
func recordWithdrawal(tx *db.Tx, appID, userID int64, at instant.Instant) {
	tx.Exec(`INSERT INTO withdrawals (app_id, user_id, ended_at) VALUES (?, ?, ?)
		ON CONFLICT (app_id, user_id) DO UPDATE SET ended_at = excluded.ended_at`, appID, userID, at)
}

// Entitlement lets a customer use an app.
type Entitlement struct {
	ID int64 `db:"id" json:"id" col:"ID|ID"`
	wallet.Owner
	AppID     int64           `db:"app_id" json:"app_id"`
	AppName   string          `db:"app_name" json:"app_name" col:"应用|App"`
	ExpiresAt instant.Instant `db:"expires_at" json:"expires_at" col:"到期时间|Ends" doc:"Null if it is lasting."`
	GrantedBy string          `db:"granted_by" json:"granted_by" col:"授权人|Granted by"`
	GrantedAt instant.Instant `db:"granted_at" json:"granted_at" col:"授权时间|Granted"`
}

// EntitlementFilter narrows the list of entitlements.
type EntitlementFilter struct {
	UserID int64 `json:"user_id"`
	AppID  int64 `json:"app_id"`
}

func selectEntitlements(f EntitlementFilter) *db.Query[Entitlement] {
	q := db.Select[Entitlement](wallet.OwnerColumns+", e.id, e.app_id, a.name AS app_name, e.expires_at, e.granted_by, e.granted_at",
		"entitlements e JOIN users u ON u.id = e.user_id JOIN apps a ON a.id = e.app_id", "e.id DESC")
	q.And("u.deleted_at = 0")
	db.Equal(&q.Filter, "e.user_id", f.UserID)
	db.Equal(&q.Filter, "e.app_id", f.AppID)
	return q
}

// Entitlements lists entitlements, ended ones too, newest first.
func (s *Store) Entitlements(f EntitlementFilter) *db.List[Entitlement] {
	return selectEntitlements(f).List(s.db)
}

func findEntitlement(tx *db.Tx, userID, appID int64) (Entitlement, error) {
	return selectEntitlements(EntitlementFilter{UserID: userID, AppID: appID}).First(tx, i18n.ZH, fault.NotFound)
}

// Term is how long an entitlement lasts.
type Term struct {
	ExpiresAt string `json:"expires_at" in:"max=50" doc:"A time, or a date, which is then its last day. Absent for a lasting entitlement."`
}

// endOfTerm returns when a term ends, or zero for a lasting one.
func endOfTerm(tx *db.Tx, term Term) (instant.Instant, error) {
	if term.ExpiresAt == "" {
		return 0, nil
	}
	end, err := userinput.Time(term.ExpiresAt, tx.Zone())
	if err != nil {
		lastDay, err := userinput.Day(term.ExpiresAt)
		if err != nil {
			return 0, fault.InField("expires_at", err)
		}
		end = lastDay.Add(1).Start(tx.Zone()) - 1
	}
	if end <= tx.Now() {
		return 0, fault.Field("expires_at", i18n.T("必须晚于当前时间", "must be in the future"))
	}
	return end, nil
}

// NewEntitlement entitles the customer in the path.
type NewEntitlement struct {
	db.Target
	AppID int64 `json:"app_id" in:"required,min=1"`
	Term
}

// Entitle lets a customer use an app.
func (s *Store) Entitle(ctx context.Context, by caller.Caller, in NewEntitlement) (Entitlement, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (Entitlement, error) { return entitle(tx, by, in, AppVerdict{}) })
}

// entitle also changes the term of an entitlement that exists, and approves a request that is waiting.
func entitle(tx *db.Tx, by caller.Caller, in NewEntitlement, verdict AppVerdict) (Entitlement, error) {
	app, err := FindApp(tx, in.AppID)
	if err != nil {
		return Entitlement{}, err
	}
	end, err := endOfTerm(tx, in.Term)
	if err != nil {
		return Entitlement{}, err
	}
	userID := in.ID
	err = fleet.WithLivePayer(tx, userID, func(payer *fleet.Payer) error {
		change := adminlog.Change{
			Action: "grant_app", TargetType: "user", TargetID: userID, Description: app.Name, InternalNote: verdict.InternalNote,
			After: adminlog.Values{"app_id": app.ID, "expires_at": end},
		}
		var previousEnd instant.Instant
		existed := tx.Get(&previousEnd, `SELECT expires_at FROM entitlements WHERE user_id = ? AND app_id = ?`, userID, app.ID)
		if existed {
			change.Before = adminlog.Values{"app_id": app.ID, "expires_at": previousEnd}
		}
		tx.Exec(`INSERT INTO entitlements (user_id, app_id, expires_at, reminded, granted_by, granted_at) VALUES (?, ?, ?, FALSE, ?, ?)
			ON CONFLICT (user_id, app_id) DO UPDATE SET expires_at = excluded.expires_at, reminded = FALSE,
				granted_by = excluded.granted_by, granted_at = excluded.granted_at`, userID, app.ID, end, by.Name, tx.Now())
		closePendingRequest(tx, by, userID, app.ID, requestApproved, verdict.Note)
		adminlog.Record(tx, by, change)
		payer.Notify(entitledNotice, app.Name, app.Text())
		return nil
	})
	if err != nil {
		return Entitlement{}, err
	}
	return findEntitlement(tx, userID, app.ID)
}

// EntitlementRef names a customer's entitlement.
type EntitlementRef struct {
	db.Target
	AppID int64 `path:"app_id"`
}

// RevokeEntitlement withdraws an app from a customer.
func (s *Store) RevokeEntitlement(ctx context.Context, by caller.Caller, in EntitlementRef) (db.Ref, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		e, err := findEntitlement(tx, in.ID, in.AppID)
		if err != nil {
			return db.Ref{}, err
		}
		err = fleet.WithPayer(tx, in.ID, func(payer *fleet.Payer) error {
			tx.Exec(`DELETE FROM entitlements WHERE id = ?`, e.ID)
			recordWithdrawal(tx, e.AppID, in.ID, instant.Earliest(e.ExpiresAt, tx.Now()))
			adminlog.Record(tx, by, adminlog.Change{
				Action: "revoke_app", TargetType: "user", TargetID: in.ID, Description: e.AppName,
				Before: adminlog.Values{"app_id": e.AppID, "expires_at": e.ExpiresAt},
			})
			payer.Notify(revokedNotice, e.AppName)
			return nil
		})
		return db.Ref{ID: e.ID}, err
	})
}

// remindBefore is how long before its end a customer is reminded of an entitlement.
const remindBefore = 7 * 24 * time.Hour

// RemindOfExpiry tells each customer, once, of an entitlement that ends soon.
func (s *Store) RemindOfExpiry(ctx context.Context) error {
	due, err := db.Read(ctx, s.db, func(tx *db.Tx) ([]Entitlement, error) {
		q := selectEntitlements(EntitlementFilter{})
		q.And("NOT e.reminded AND NOT a.open_to_all AND e.expires_at > ? AND e.expires_at <= ?", tx.Now(), tx.Now().Add(remindBefore))
		return q.All(tx, i18n.ZH), nil
	})
	if err != nil {
		return err
	}
	var failures []error
	for _, e := range due {
		err := s.db.Update(ctx, func(tx *db.Tx) error { return remind(tx, e) })
		if err != nil {
			failures = append(failures, fmt.Errorf("sending the reminder of entitlement %d: %w", e.ID, err))
		}
	}
	return errors.Join(failures...)
}

// remind sends nothing if the entitlement has changed since it was read, or its reminder has gone out.
func remind(tx *db.Tx, e Entitlement) error {
	return fleet.WithPayer(tx, e.UserID, func(payer *fleet.Payer) error {
		marked := tx.Exec(`UPDATE entitlements SET reminded = TRUE WHERE id = ? AND expires_at = ? AND NOT reminded`, e.ID, e.ExpiresAt)
		if marked > 0 {
			payer.Notify(expiringNotice, e.AppName, e.ExpiresAt.ForReader(tx.Zone()))
		}
		return nil
	})
}
