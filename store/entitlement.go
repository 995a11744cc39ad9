package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/userinput"
)

var (
	entitledNotice = template{"app_entitled", i18n.T("应用已授权", "You may use a new app"),
		i18n.T("您现在可以使用“%s”，%s。", `You may now use "%s", at %s.`)}
	revokedNotice = template{"app_revoked", i18n.T("应用授权已取消", "An app was withdrawn"),
		i18n.T("您对“%s”的授权已被取消。", `You are no longer entitled to "%s".`)}
	expiringNotice = template{"app_expiring", i18n.T("应用授权即将到期", "An entitlement ends soon"),
		i18n.T("您对“%s”的授权将于 %s 到期，如需继续使用请申请续期。", `Your entitlement to "%s" ends at %s. Apply again to keep it.`)}
)

// inForce tests an entitlement, named e, at the instant given as its argument.
const inForce = "(e.expires_at = 0 OR e.expires_at > ?)"

// entitled returns the refusal for a customer who may not use an app, or nil.
func (t *tx) entitled(userID int64, app App) error {
	if app.OpenToAll || t.number(`SELECT id FROM entitlements e WHERE user_id = ? AND app_id = ? AND `+inForce, userID, app.ID, t.now) != 0 {
		return nil
	}
	return fault.NotEntitled.With(userID)
}

// settleWithin is how long after a meeting its minutes may still be sent.
const settleWithin = 24 * time.Hour

// wasEntitled is entitled for minutes that have been delivered, during which an entitlement may have ended.
func (t *tx) wasEntitled(userID int64, app App, minutes int64) error {
	began := t.now.Add(-time.Duration(minutes)*time.Minute - settleWithin)
	if app.OpenToAll || t.number(`SELECT 1 FROM entitlements e WHERE user_id = ? AND app_id = ? AND `+inForce+`
		UNION ALL SELECT 1 FROM withdrawals WHERE app_id = ? AND user_id IN (?, 0) AND ended_at > ?`, userID, app.ID, began, app.ID, userID, began) != 0 {
		return nil
	}
	return fault.NotEntitled.With(userID)
}

// withdraw records when a customer, or everyone, lost an app.
func (t *tx) withdraw(appID, userID int64, at instant.Instant) {
	t.exec(`INSERT INTO withdrawals (app_id, user_id, ended_at) VALUES (?, ?, ?)
		ON CONFLICT (app_id, user_id) DO UPDATE SET ended_at = excluded.ended_at`, appID, userID, at)
}

// Entitlement lets a customer use an app.
type Entitlement struct {
	ID int64 `db:"id" json:"id" col:"ID|ID"`
	Owner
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

// Entitlements lists entitlements, ended ones too, newest first.
func (s *Store) Entitlements(f EntitlementFilter) *List[Entitlement] {
	l := newList[Entitlement](s, ownerColumns+", e.id, e.app_id, a.name AS app_name, e.expires_at, e.granted_by, e.granted_at",
		"entitlements e JOIN users u ON u.id = e.user_id JOIN apps a ON a.id = e.app_id", "e.id DESC")
	l.and("u.deleted_at = 0")
	equal(&l.filter, "e.user_id", f.UserID)
	equal(&l.filter, "e.app_id", f.AppID)
	return l
}

// Term is how long an entitlement lasts.
type Term struct {
	ExpiresAt string `json:"expires_at" in:"max=50" doc:"A time, or a date, which is then its last day. Absent for a lasting entitlement."`
}

func (t *tx) endOf(term Term) (instant.Instant, error) {
	if term.ExpiresAt == "" {
		return 0, nil
	}
	end, err := userinput.Time(term.ExpiresAt, t.opts.Zone)
	if err != nil {
		day, err := userinput.Day(term.ExpiresAt)
		if problem, bad := errors.AsType[userinput.Problem](err); bad {
			return 0, fault.Field("expires_at", problem.Text)
		}
		end = day.Add(1).Start(t.opts.Zone) - 1
	}
	if end <= t.now {
		return 0, fault.Field("expires_at", i18n.T("必须晚于当前时间", "must be in the future"))
	}
	return end, nil
}

// NewEntitlement entitles the customer in the path.
type NewEntitlement struct {
	Target
	AppID int64 `json:"app_id" in:"required,min=1"`
	Term
}

// entitle also changes the term of an entitlement that exists, and approves a request that is waiting.
func (t *tx) entitle(by Caller, in NewEntitlement, note string) (Entitlement, error) {
	app, missing := t.app(in.AppID)
	end, err := t.endOf(in.Term)
	if err := cmp.Or(missing, err); err != nil {
		return Entitlement{}, err
	}
	err = t.changeLive(in.ID, func(a *account) error {
		var was values
		if old := instant.Instant(0); t.get(&old, `SELECT expires_at FROM entitlements WHERE user_id = ? AND app_id = ?`, in.ID, app.ID) {
			was = values{"app_id": app.ID, "expires_at": old}
		}
		t.exec(`INSERT INTO entitlements (user_id, app_id, expires_at, reminded, granted_by, granted_at) VALUES (?, ?, ?, FALSE, ?, ?)
			ON CONFLICT (user_id, app_id) DO UPDATE SET expires_at = excluded.expires_at, reminded = FALSE,
				granted_by = excluded.granted_by, granted_at = excluded.granted_at`, in.ID, app.ID, end, by.Name, t.now)
		t.decideAppRequest(by, in.ID, app.ID, "approved", note)
		t.logAdmin(by, "grant_app", "user", in.ID, was, values{"app_id": app.ID, "expires_at": end}, app.Name)
		a.notify(entitledNotice, "", app.Name, app.Text())
		return nil
	})
	if err != nil {
		return Entitlement{}, err
	}
	return t.Entitlements(EntitlementFilter{in.ID, app.ID}).first(t, i18n.ZH, fault.NotFound)
}

// Entitle lets a customer use an app.
func (s *Store) Entitle(ctx context.Context, by Caller, in NewEntitlement) (Entitlement, error) {
	return staffWrite(ctx, s, by, func(t *tx) (Entitlement, error) { return t.entitle(by, in, "") })
}

// EntitlementRef names a customer's entitlement.
type EntitlementRef struct {
	Target
	AppID int64 `path:"app_id"`
}

// RevokeEntitlement withdraws an app from a customer.
func (s *Store) RevokeEntitlement(ctx context.Context, by Caller, in EntitlementRef) (Ref, error) {
	return staffWrite(ctx, s, by, func(t *tx) (Ref, error) {
		e, err := t.Entitlements(EntitlementFilter{in.ID, in.AppID}).first(t, i18n.ZH, fault.NotFound)
		if err != nil {
			return Ref{}, err
		}
		return Ref{e.ID}, t.change(in.ID, func(a *account) error {
			t.exec(`DELETE FROM entitlements WHERE id = ?`, e.ID)
			t.withdraw(e.AppID, in.ID, instant.Earliest(e.ExpiresAt, t.now))
			t.logAdmin(by, "revoke_app", "user", in.ID, values{"app_id": e.AppID, "expires_at": e.ExpiresAt}, nil, e.AppName)
			a.notify(revokedNotice, "", e.AppName)
			return nil
		})
	})
}

// remindBefore is how long before its end a customer is reminded of an entitlement.
const remindBefore = 7 * 24 * time.Hour

// RemindOfExpiry tells each customer, once, of an entitlement that ends soon.
func (s *Store) RemindOfExpiry(ctx context.Context) error {
	due, err := read(ctx, s, func(t *tx) ([]Entitlement, error) {
		l := s.Entitlements(EntitlementFilter{})
		l.and("NOT e.reminded AND NOT a.open_to_all AND e.expires_at > ? AND e.expires_at <= ?", t.now, t.now.Add(remindBefore))
		return all[Entitlement](t, l.query(), l.args...), nil
	})
	for _, e := range due {
		err = errors.Join(err, s.update(ctx, func(t *tx) error {
			return t.change(e.UserID, func(a *account) error {
				if t.exec(`UPDATE entitlements SET reminded = TRUE WHERE id = ? AND expires_at = ? AND NOT reminded`, e.ID, e.ExpiresAt) > 0 {
					a.notify(expiringNotice, "", e.AppName, e.ExpiresAt.Time().In(s.opts.Zone).Format("2006-01-02 15:04"))
				}
				return nil
			})
		}))
	}
	return err
}
