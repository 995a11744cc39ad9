package apps

import (
	"context"
	"errors"
	"slices"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
)

// AppSessionWork is the timeout of an open session.
var AppSessionWork = db.DefineWork("app-session", `SELECT id FROM app_sessions WHERE status = 'open'`)

// AppSessionStatus is where a timed session stands.
type AppSessionStatus string

// Values lists the statuses.
func (AppSessionStatus) Values() []string { return []string{"open", "closed", "timed_out"} }

const (
	appSessionOpen     AppSessionStatus = "open"
	appSessionClosed   AppSessionStatus = "closed"
	appSessionTimedOut AppSessionStatus = "timed_out"
)

// AppSession is a stretch of an app's time that customers share. It is locked before its participants.
type AppSession struct {
	ID          int64            `db:"id" json:"id" col:"ID|ID"`
	AppID       int64            `db:"app_id" json:"app_id" col:"应用ID|App ID"`
	RequestID   string           `db:"request_id" json:"request_id" col:"请求ID|Request ID"`
	Fingerprint string           `db:"fingerprint" json:"-"`
	Status      AppSessionStatus `db:"status" json:"status" col:"状态|Status"`
	UnitPrice   money.Amount     `db:"unit_price" json:"unit_price" col:"单价|Unit price" doc:"The app's price when it opened."`
	Minutes     int64            `db:"minutes" json:"minutes" col:"分钟数|Minutes"`
	OpenedAt    instant.Instant  `db:"opened_at" json:"opened_at" col:"开始|Opened"`
	ReportedAt  instant.Instant  `db:"reported_at" json:"reported_at" col:"最后上报|Last report"`
	ExpiresAt   instant.Instant  `db:"expires_at" json:"expires_at" doc:"When it is settled, unless there is another report."`
	EndedAt     instant.Instant  `db:"ended_at" json:"ended_at" col:"结束|Ended"`
}

// AppSessionDetail is a session with its participants and what they were charged.
type AppSessionDetail struct {
	AppSession
	UserIDs     []int64      `json:"user_ids"`
	Settlements []Settlement `json:"settlements" doc:"One once it has ended with minutes; a second if a late close added to them."`
}

func detailOf(tx *db.Tx, session AppSession) AppSessionDetail {
	return AppSessionDetail{
		AppSession:  session,
		UserIDs:     participantsOf(tx, session.ID),
		Settlements: findSettlements(tx, "session_id = ?", session.ID),
	}
}

// timeoutFromNow is when a session of an app times out, unless there is another report.
func timeoutFromNow(tx *db.Tx, app App) instant.Instant {
	return tx.Now().Add(tx.Pace().CloudMinutes(app.TimeoutMinutes))
}

// OpenAppSession opens a session, if each participant is entitled and within the app's overdraft.
func (s *Store) OpenAppSession(ctx context.Context, by caller.Caller, in Sharing) (AppSessionDetail, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (AppSessionDetail, error) {
		LockRequestID(tx, RequestScope(by), in.RequestID)
		fingerprint := Fingerprint(tx, in.AppID, in.UserIDs)
		var first AppSession
		isRepeat := tx.Get(&first, `SELECT * FROM app_sessions WHERE app_id = ? AND request_id = ?`, by.ID, in.RequestID)
		if isRepeat {
			if first.Fingerprint != fingerprint {
				return AppSessionDetail{}, fault.RequestIDReused
			}
			return detailOf(tx, first), nil
		}
		session, err := openSession(tx, by, in, fingerprint)
		if err != nil {
			return AppSessionDetail{}, err
		}
		return detailOf(tx, session), nil
	})
}

func openSession(tx *db.Tx, by caller.Caller, in Sharing, fingerprint string) (AppSession, error) {
	app, err := findTimedApp(tx, by, in.AppID)
	if err != nil {
		return AppSession{}, err
	}
	if !app.Enabled {
		return AppSession{}, fault.AppDisabled
	}
	var session AppSession
	err = fleet.WithPayers(tx, in.UserIDs, func(participants []*fleet.Payer) error {
		for _, payer := range participants {
			if err := requireMayJoin(payer, app, app.UnitPrice); err != nil {
				return err
			}
		}
		session = AppSession{
			AppID: app.ID, RequestID: in.RequestID, Fingerprint: fingerprint, Status: appSessionOpen, UnitPrice: app.UnitPrice,
			OpenedAt: tx.Now(), ExpiresAt: timeoutFromNow(tx, app),
		}
		session.ID = tx.Insert("app_sessions", session)
		saveParticipants(tx, session, in.UserIDs)
		tx.DispatchAfterCommit(db.Work{Kind: AppSessionWork, ID: session.ID})
		return nil
	})
	return session, err
}

// AppSessionReport is what a backend says of the session in the path.
type AppSessionReport struct {
	db.Target
	Minutes *int64  `json:"minutes" in:"max=1000000" doc:"All that has been used since it opened. It never falls."`
	UserIDs []int64 `json:"user_ids" in:"min=1,max=200" doc:"Who is in it now, if that has changed. Those present at the end pay."`
}

// Check refuses a customer who is named twice.
func (r AppSessionReport) Check() error { return RequireDistinctCustomers(r.UserIDs) }

func (r AppSessionReport) hasFewerMinutesThan(session *AppSession) bool {
	return r.Minutes != nil && *r.Minutes < session.Minutes
}

// changeSession locks a session of the caller's app, runs fn, and saves what it changed.
func (s *Store) changeSession(
	ctx context.Context, by caller.Caller, id int64, fn func(*db.Tx, App, *AppSession) error,
) (AppSessionDetail, error) {
	return db.Write(ctx, s.db, by, func(tx *db.Tx) (AppSessionDetail, error) {
		var loaded AppSession
		found := tx.Lock(&loaded, `SELECT * FROM app_sessions WHERE id = ?`, id)
		if !found || (by.Realm == caller.ServiceKey && loaded.AppID != by.ID) {
			return AppSessionDetail{}, fault.NotFound
		}
		app, err := FindApp(tx, loaded.AppID)
		if err != nil {
			return AppSessionDetail{}, err
		}
		session := loaded
		if err := fn(tx, app, &session); err != nil {
			return AppSessionDetail{}, err
		}
		db.Save(tx, "app_sessions", id, loaded, session)
		return detailOf(tx, session), nil
	})
}

// applyReport takes in the minutes and the participants. If the session has ended, it settles what is still unsettled.
func applyReport(tx *db.Tx, app App, session *AppSession, in AppSessionReport) error {
	previousIDs := participantsOf(tx, session.ID)
	if in.UserIDs == nil {
		in.UserIDs = previousIDs
	}
	db.SetIfGiven(&session.Minutes, in.Minutes)
	if session.Minutes > 0 && session.UnitPrice.Times(session.Minutes) > money.Max {
		return fault.CostTooHigh("minutes")
	}
	return fleet.WithPayers(tx, in.UserIDs, func(participants []*fleet.Payer) error {
		for _, payer := range participants {
			if slices.Contains(previousIDs, payer.User.ID) {
				continue
			}
			if err := requireNewcomerMayJoin(payer, app, *session); err != nil {
				return err
			}
		}
		saveParticipants(tx, *session, in.UserIDs)
		if session.Status == appSessionOpen {
			return nil
		}
		settled := tx.Int(`SELECT `+db.Sum("minutes")+` FROM settlements WHERE session_id = ?`, session.ID)
		if settled == session.Minutes {
			return nil
		}
		settlement := Settlement{SessionID: session.ID, RequestID: session.RequestID, Minutes: session.Minutes - settled}
		return settle(tx, app, settlement, session.UnitPrice, participants)
	})
}

// ReportAppSession records how much of a session has been used, and puts off its timeout. It charges nothing.
func (s *Store) ReportAppSession(ctx context.Context, by caller.Caller, in AppSessionReport) (AppSessionDetail, error) {
	return s.changeSession(ctx, by, in.ID, func(tx *db.Tx, app App, session *AppSession) error {
		if session.Status != appSessionOpen {
			return fault.SessionSettled.With(session.Minutes)
		}
		session.ReportedAt = tx.Now()
		session.ExpiresAt = max(session.ExpiresAt, timeoutFromNow(tx, app))
		if in.hasFewerMinutesThan(session) {
			return nil // A later report has overtaken this one.
		}
		return applyReport(tx, app, session, in)
	})
}

// CloseAppSession settles a session. After a timeout, it settles the minutes that had not been reported by then.
func (s *Store) CloseAppSession(ctx context.Context, by caller.Caller, in AppSessionReport) (AppSessionDetail, error) {
	return s.changeSession(ctx, by, in.ID, func(tx *db.Tx, app App, session *AppSession) error {
		if session.Status == appSessionClosed {
			return requireSameAsClosed(tx, session, in)
		}
		if in.hasFewerMinutesThan(session) {
			return fault.Field("minutes", i18n.T("不能少于已上报的%d分钟", "must not be below the %d that were reported").With(session.Minutes))
		}
		if session.Status == appSessionOpen {
			tx.DispatchAfterCommit(db.Work{Kind: AppSessionWork, ID: session.ID, Signal: db.WakeSignal})
		}
		session.Status = appSessionClosed
		session.ReportedAt = tx.Now()
		session.EndedAt = tx.Now()
		return applyReport(tx, app, session, in)
	})
}

// requireSameAsClosed lets a close be repeated, but not with other minutes or participants.
func requireSameAsClosed(tx *db.Tx, session *AppSession, in AppSessionReport) error {
	if in.Minutes != nil && *in.Minutes != session.Minutes {
		return fault.SessionSettled.With(session.Minutes)
	}
	if in.UserIDs != nil && !slices.Equal(in.UserIDs, participantsOf(tx, session.ID)) {
		return fault.SessionSettled.With(session.Minutes)
	}
	return nil
}

// ExpireAppSession settles a session from its last report if its time is up. It returns how long until it will be,
// or 0 once the session has ended.
func (s *Store) ExpireAppSession(ctx context.Context, id int64) (wait time.Duration, err error) {
	_, err = s.changeSession(ctx, caller.Automatic, id, func(tx *db.Tx, app App, session *AppSession) error {
		if session.Status != appSessionOpen {
			return nil
		}
		wait = max(0, session.ExpiresAt.Sub(tx.Now()))
		if wait > 0 {
			return nil
		}
		session.Status = appSessionTimedOut
		session.EndedAt = tx.Now()
		return applyReport(tx, app, session, AppSessionReport{})
	})
	if errors.Is(err, fault.NotFound) {
		return 0, nil
	}
	return wait, err
}

// AppSession reads a session: for a service key, one of its app's.
func (s *Store) AppSession(ctx context.Context, by caller.Caller, in db.Target) (AppSessionDetail, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (AppSessionDetail, error) {
		var session AppSession
		found := tx.Get(&session, `SELECT * FROM app_sessions WHERE id = ?`, in.ID)
		if !found || (by.Realm != caller.Staff && session.AppID != by.ID) {
			return AppSessionDetail{}, fault.NotFound
		}
		return detailOf(tx, session), nil
	})
}

// AppSessionFilter narrows the list of sessions.
type AppSessionFilter struct {
	db.Period
	AppID  int64            `json:"app_id"`
	UserID int64            `json:"user_id"`
	Status AppSessionStatus `json:"status"`
}

// AppSessions lists sessions, newest first.
func (s *Store) AppSessions(f AppSessionFilter) *db.List[AppSession] {
	q := db.Select[AppSession]("*", "app_sessions", "id DESC")
	db.Equal(&q.Filter, "app_id", f.AppID)
	db.Equal(&q.Filter, "status", f.Status)
	q.InstantIn("opened_at", f.Period, s.db.Zone())
	if f.UserID != 0 {
		q.And("id IN (SELECT session_id FROM app_session_members WHERE user_id = ?)", f.UserID)
	}
	return q.List(s.db)
}
