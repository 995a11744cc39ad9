package fleet

import (
	"context"
	"slices"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
	"cloudpc/store/internal/wallet"
	"cloudpc/store/messages"
)

// Live is what changes while a customer watches their PC.
type Live struct {
	ContainerID      int64            `json:"container_id"`
	Status           lifecycle.Status `json:"status"`
	Goal             lifecycle.Status `json:"goal" doc:"The state that it is heading for."`
	ChangedAt        instant.Instant  `json:"status_changed_at"`
	Task             string           `json:"task" doc:"reboot, reset_password, save_image, reinstall or change_plan, while one is owed or under way."`
	Cause            lifecycle.Cause  `json:"cause"`
	CauseText        string           `json:"cause_text"`
	WaitingForGPU    bool             `json:"waiting_for_gpu"`
	WaitUntil        instant.Instant  `json:"wait_until"`
	SessionID        int64            `json:"session_id" doc:"0 unless it is running."`
	StartedAt        instant.Instant  `json:"started_at"`
	NextChargeAt     instant.Instant  `json:"next_charge_at"`
	Minutes          int64            `json:"current_running_minutes"`
	Cost             money.Amount     `json:"current_session_cost"`
	Balance          money.Amount     `json:"balance" doc:"For a member, what they may still spend: the least of the wallet and what the caps leave."`
	Price            money.Amount     `json:"price_per_minute" doc:"Of the running session, or with none of the next."`
	NextPrice        money.Amount     `json:"next_price_per_minute" doc:"From the next session on. It is lower if staff have cut the price during this one."`
	RequiredBalance  money.Amount     `json:"required_balance" doc:"What a start needs."`
	RemainingMinutes int64            `json:"remaining_minutes" doc:"How many more minutes the balance pays for, with the team's other PCs running on."`
	RemainingText    string           `json:"remaining_time_formatted"`
	EndsAt           instant.Instant  `json:"ends_at" doc:"When the session ends if nothing changes."`
	EndsBecause      billing.Limit    `json:"ends_because" doc:"insufficient_balance, stop_timer, daily_cap, member_daily_cap or member_monthly_cap."`
	StopAt           instant.Instant  `json:"stop_at"`
	StopAfterMinutes int64            `json:"stop_after_minutes" doc:"A timer that starts with the session."`
	DailyCap         money.Amount     `json:"daily_cap"`
	MemberDailyCap   money.Amount     `json:"member_daily_cap" doc:"0 for none."`
	MemberMonthlyCap money.Amount     `json:"member_monthly_cap" doc:"0 for none."`
	ReclaimAt        instant.Instant  `json:"reclaim_at" doc:"When the cloud destroys the disk, unless the PC boots first. Null if the disk cannot be vouched for, or is safe in an image."`
	KeepAlive        bool             `json:"keep_alive" doc:"Whether cloudpc boots it, free, before reclaim_at."`
	KeptUntil        instant.Instant  `json:"kept_until" doc:"When it is deleted unless it is used first. Null while it is in use, or if staff have set no limit."`
	UnusedDeleteAt   instant.Instant  `json:"unused_delete_at" doc:"kept_until, from the first warning on."`
	Connection       *Connection      `json:"connection_info" doc:"Null unless it is running and the cloud gives an address."`

	ConnectionVersion     int64             `json:"connection_version" doc:"Changes whenever the address or the password does."`
	Desktop               string            `json:"desktop" doc:"starting, ready or unreachable; empty unless it is running."`
	BrowserDesktop        bool              `json:"browser_desktop" doc:"Whether staff allow opening the desktop in the browser."`
	RebootingSince        instant.Instant   `json:"rebooting_since"`
	RebootDeadline        instant.Instant   `json:"reboot_deadline" doc:"When a PC that is still rebooting is stopped, and the minutes since are given back."`
	FailedCommand         string            `json:"failed_command" doc:"In error: create, start, stop or delete, or empty if none was under way."`
	RetryStopAfterMinutes int64             `json:"retry_stop_after_minutes" doc:"The timer of the latest start, if that failed. Send it again to keep it."`
	CloudContact          lifecycle.Contact `json:"cloud_contact" doc:"lost while the cloud cannot say whether the machine is there."`
	LastSeenAt            instant.Instant   `json:"last_seen_at" doc:"When the cloud last showed it running."`
	MinutesInDoubt        int64             `json:"minutes_in_doubt" doc:"While contact is lost: the minutes that are given back if the machine is gone."`
	CostInDoubt           money.Amount      `json:"cost_in_doubt"`
	IdleStop              IdleStop          `json:"idle_stop"`
	Schedule              Schedule          `json:"schedule"`
	DiskStatus
}

// Live reads the PC of a customer's owner as it is now.
func (s *Store) Live(ctx context.Context, userID int64, lang i18n.Lang) (*Live, error) {
	return s.LiveOf(ctx, caller.OwnerOf(userID), lang)
}

// LiveOf reads the caller's own PC as it is now.
func (s *Store) LiveOf(ctx context.Context, by caller.Caller, lang i18n.Lang) (*Live, error) {
	return db.ReadWithoutSnapshot(ctx, s.db, func(tx *db.Tx) (*Live, error) {
		live, err := readLive(tx, by, lang)
		if live == nil {
			return nil, fault.ContainerNotFound
		}
		return live, err
	})
}

// liveRow is what Live needs of a wallet, one of its PCs, that PC's session, and the settings. One query reads them all,
// so that they agree even without a transaction.
type liveRow struct {
	user wallet.User
	lifecycle.State
	runningPrice   money.Amount // of a minute of all the wallet's open sessions
	storedSettings string
	apiUpSince     instant.Instant
}

var liveQuery = `SELECT u.id, u.cash, u.bonus, u.daily_cap, u.outlook_revision,
		c.id, c.member_id, c.status, c.goal, c.changed_at, c.task, c.cause, c.waiting_for_gpu, c.wait_until,
		c.price_per_minute, c.stop_at, c.stop_after_minutes, c.reclaim_at, c.host, c.password,
		c.connection_version, c.desktop, c.busy_since, c.rebooting, c.failed_command, c.retry_stop_after_minutes,
		c.contact_lost, c.seen_at, c.misses,
		c.created_at, c.used_at, c.unused_delete_at, c.unused_limit_days,
		c.desktop_since, c.idle_chosen, c.idle_minutes, c.idle_whatever_the_load, c.active_at, c.activity_source,
		c.load_checked_at, c.load_high_at, c.load_unknown_at, c.idle_counted_from, c.idle_stop_at,
		COALESCE(s.id, 0), COALESCE(s.started_at, 0), COALESCE(s.ended_at, 0), COALESCE(s.minute_ms, 0),
		COALESCE(s.price_per_minute, 0), COALESCE(s.charged, 0), COALESCE(s.refunded, 0), COALESCE(s.archived_charged, 0),
		COALESCE(s.outlook_basis, ''), COALESCE(s.ends_at, 0), COALESCE(s.ends_because, ''),
		(SELECT ` + db.Sum("o.price_per_minute") + ` FROM sessions o WHERE o.user_id = u.id AND o.ended_at = 0),
		(` + settings.StoredQuery + `), COALESCE((SELECT up_since FROM api_uptime), 0), ` + scheduleColumns + `, ` + diskStatusColumns + `
	FROM containers c JOIN users u ON u.id = c.user_id LEFT JOIN sessions s ON s.id = c.session_id AND s.member_id = c.member_id
	WHERE c.user_id = ? AND c.member_id = ? AND c.status <> 'deleted'`

func (r *liveRow) fields() []any {
	u, pc, s := &r.user, &r.PC, &r.Session
	return slices.Concat([]any{
		&u.ID, &u.Cash, &u.Bonus, &u.DailyCap, &u.OutlookRevision,
		&pc.ID, &pc.MemberID, &pc.Status, &pc.Goal, &pc.ChangedAt, &pc.Task, &pc.Cause, &pc.WaitingForGPU, &pc.WaitUntil,
		&pc.Price, &pc.StopAt, &pc.StopAfterMinutes, &pc.ReclaimAt, &pc.Host, &pc.Password,
		&pc.ConnectionVersion, &pc.Desktop, &pc.BusySince, &pc.Rebooting, &pc.FailedCommand, &pc.RetryStopAfterMinutes,
		&pc.ContactLost, &pc.SeenAt, &pc.Misses,
		&pc.CreatedAt, &pc.UsedAt, &pc.UnusedDeleteAt, &pc.UnusedLimitDays,
		&pc.DesktopSince, &pc.IdleChosen, &pc.IdleMinutes, &pc.WhateverTheLoad, &pc.ActiveAt, &pc.ActivitySource,
		&pc.LoadCheckedAt, &pc.LoadHighAt, &pc.LoadUnknownAt, &pc.IdleCountedFrom, &pc.IdleStopAt,
		&s.ID, &s.StartedAt, &s.EndedAt, &s.MinuteMS,
		&s.Price, &s.Charged, &s.Refunded, &s.ArchivedCharged,
		&s.Basis, &s.EndsAt, &s.EndsBecause,
		&r.runningPrice,
		&r.storedSettings, &r.apiUpSince,
	}, scheduleFields(pc), diskStatusFields(pc))
}

// combinedPrice is what a minute costs the wallet while this PC runs.
func (r *liveRow) combinedPrice() money.Amount {
	if r.Session.IsOpen() {
		return r.runningPrice
	}
	return r.runningPrice + r.PC.Price
}

// readLive returns nil for a caller who has no PC.
func readLive(tx *db.Tx, by caller.Caller, lang i18n.Lang) (live *Live, err error) {
	var own liveRow
	found := tx.GetByPosition(own.fields(), liveQuery, by.WalletID(), by.MemberID())
	if !found {
		return nil, nil
	}
	u, pc := &own.user, &own.PC
	rules := settings.Parse(tx, own.storedSettings)
	funds := fundsOf(tx, u, rules, pc.MemberID)
	remaining := funds.remainingMinutes(own.CurrentPrice(), own.combinedPrice())
	live = &Live{
		ContainerID: pc.ID, Status: pc.Status, Goal: pc.Goal, ChangedAt: pc.ChangedAt, Task: string(pc.Task),
		Cause: pc.Cause, CauseText: lifecycle.CauseText(pc.Status, pc.Goal, pc.Cause).In(lang), WaitingForGPU: pc.WaitingForGPU,
		FailedCommand: string(pc.FailedCommand), RetryStopAfterMinutes: pc.RetryStopAfterMinutes,
		Balance: funds.balance(), Price: own.CurrentPrice(), NextPrice: pc.Price,
		RequiredBalance:  funds.requiredBalance(rules.MinBalance, pc.Price),
		RemainingMinutes: remaining, RemainingText: i18n.Minutes(remaining).In(lang),
		StopAt: pc.StopAt, StopAfterMinutes: pc.StopAfterMinutes, DailyCap: u.DailyCap,
		MemberDailyCap: funds.member.DailyCap, MemberMonthlyCap: funds.member.MonthlyCap,
		ConnectionVersion: pc.ConnectionVersion, Desktop: string(pc.Desktop), CloudContact: pc.Contact(), LastSeenAt: pc.SeenAt,
		BrowserDesktop: rules.BrowserDesktop, Schedule: scheduleOf(pc, tx.Zone(), lang),
	}
	live.IdleStop = idleStopOf(tx, &own.State, lifecycle.IdleWorld{DefaultMinutes: rules.IdleStopMinutes, APIUpSince: own.apiUpSince})
	live.DiskStatus = diskStatusOf(pc, lang)
	switch {
	case !pc.CanPromiseDisk():
	case pc.HoldsCopy():
		live.KeepAlive = true
	default:
		live.ReclaimAt = pc.ReclaimAt
		live.KeepAlive = keepAlivePolicy(tx, u, rules, pc.ID).KeepsDisk(u.Balance(), tx.Now())
	}
	live.showUnusedLimit(&own.State, rules.UnusedPCDays, tx.Now())
	if pc.ContactLost {
		live.MinutesInDoubt, live.CostInDoubt = own.InDoubt(minutesGivenBack(tx, own.Session))
	}
	if pc.WaitingForGPU {
		live.WaitUntil = pc.WaitUntil
	}
	session, open := own.OpenSession()
	if !open {
		return live, nil
	}
	outlook := currentOutlook(tx, u, rules, &own.State)
	usage := usageOf(own.Session)
	live.SessionID = own.Session.ID
	live.StartedAt = session.StartedAt
	live.NextChargeAt = session.NextMinuteAt()
	live.Minutes = usage.RunningMinutes
	live.Cost = usage.Cost
	live.EndsAt = outlook.EndsAt
	live.EndsBecause = outlook.EndsBecause
	if pc.Rebooting {
		live.Task = string(lifecycle.Reboot)
		live.RebootingSince = pc.BusySince
		live.RebootDeadline = pc.RebootDeadline(tx.Pace())
	}
	live.Connection, err = connectionOf(tx, pc)
	return live, err
}

// State is what the event stream keeps a customer's app up to date with.
type State struct {
	Balance   money.Amount `json:"balance"`
	Unread    int64        `json:"unread_count"`
	Container *Live        `json:"container" doc:"With no connection_info."`
	// Role lets an open page follow a change of role, which ends no sign-in.
	Role caller.TeamRole `json:"role"`
}

// State is StateOf for a customer's owner.
func (s *Store) State(ctx context.Context, userID, after int64, lang i18n.Lang) (State, []messages.Notice, int64, error) {
	return s.StateOf(ctx, caller.OwnerOf(userID), after, lang)
}

// StateOf reads the caller's own state, and their notices after one, oldest first. With after below 0 it gives none.
// It also returns the id of the latest notice.
func (s *Store) StateOf(
	ctx context.Context, by caller.Caller, after int64, lang i18n.Lang,
) (state State, notices []messages.Notice, latest int64, err error) {
	err = s.db.View(ctx, func(tx *db.Tx) (err error) {
		state.Balance = BalanceOf(tx, by.WalletID(), by.MemberID())
		state.Role = memberOf(tx, by.WalletID(), by.MemberID()).Role
		state.Unread = messages.CountUnread(tx, by)
		state.Container, err = readLive(tx, by, lang)
		if state.Container != nil {
			state.Container.Connection = nil
		}
		notices, latest = messages.NoticesAfter(tx, by, after, lang)
		return err
	})
	return state, notices, latest, err
}
