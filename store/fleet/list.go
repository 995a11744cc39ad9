package fleet

import (
	"context"
	"time"

	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/wallet"
)

// Container is a PC as its customer sees it.
type Container struct {
	ID     int64            `db:"id" json:"id" col:"云电脑ID|PC ID"`
	Name   string           `db:"instance_name" json:"instance_name" col:"名称|Name"`
	Status lifecycle.Status `db:"status" json:"status" col:"状态|Status"`
	lifecycle.Hardware
	Price        money.Amount    `db:"price_per_minute" json:"price_per_minute" col:"每分钟价格|Price a minute" doc:"Of the running session, or with none of the next."`
	NextPrice    money.Amount    `db:"next_price" json:"next_price_per_minute" doc:"From the next session on. It is lower if staff have cut the price during this one."`
	Cause        lifecycle.Cause `db:"cause" json:"cause" doc:"Why it is in error, or why it last stopped."`
	CauseText    string          `db:"-" json:"cause_text" col:"原因|Cause"`
	CreatedAt    instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
	StartedAt    instant.Instant `db:"started_at" json:"started_at" col:"最近启动|Last started"`
	StoppedAt    instant.Instant `db:"stopped_at" json:"stopped_at" col:"最近停止|Last stopped"`
	DeletedAt    instant.Instant `db:"deleted_at" json:"deleted_at"`
	ReclaimAt    instant.Instant `db:"reclaim_at" json:"reclaim_at" doc:"When the cloud destroys the disk, unless the PC boots first."`
	TotalMinutes int64           `db:"total_running_minutes" json:"total_running_minutes" col:"累计分钟|Total minutes"`
	TotalCost    money.Amount    `db:"total_cost" json:"total_cost" col:"累计消费|Total cost"`

	ImageID   int64  `db:"image_id" json:"image_id" doc:"What it was created or last reinstalled from; 0 for the standard image."`
	ImageName string `db:"image_name" json:"image_name" doc:"Empty for the standard image."`
	Zone      string `db:"zone" json:"zone" doc:"Empty until it is known."`

	UnusedDeleteAt instant.Instant `db:"unused_delete_at" json:"unused_delete_at" doc:"When it is deleted as unused. Null until its people have been warned."`
}

// FleetRow is a PC as staff see it.
type FleetRow struct { //nolint:revive // The API has a schema of this name.
	wallet.Owner
	Container
	wallet.Person
	MemberPhone string `db:"member_phone" json:"member_phone" doc:"The owner's, for the owner's PC."`
	Unassigned  bool   `db:"unassigned" json:"unassigned" doc:"Its member has been removed."`

	Balance    money.Amount    `db:"balance" json:"balance" col:"余额|Balance"`
	CloudID    string          `db:"cloud_id" json:"ucloud_instance_id" col:"云端ID|ID at the cloud"`
	DeadmanAt  instant.Instant `db:"deadman_at" json:"deadman_at" doc:"When the cloud stops it by itself."`
	WorkflowID string          `db:"-" json:"workflow_id"`
	SessionID  int64           `db:"session_id" json:"session_id" doc:"The latest; 0 if it has never run."`

	Goal         lifecycle.Status  `db:"goal" json:"goal" doc:"The state that it is heading for."`
	CloudError   string            `db:"cloud_error" json:"cloud_error" col:"云端错误|Cloud error" doc:"The latest failure of the work in hand."`
	CloudContact lifecycle.Contact `db:"-" json:"cloud_contact"`
	LastSeenAt   instant.Instant   `db:"seen_at" json:"last_seen_at" doc:"When the cloud last showed it running."`
	Desktop      string            `db:"desktop" json:"desktop" doc:"starting, ready or unreachable; empty unless it is running."`

	Task        string `db:"task" json:"task" doc:"reboot, reset_password, save_image, reinstall or change_plan, while one is owed."`
	CopyCloudID string `db:"copy_cloud_id" json:"disk_image_cloud_id" doc:"The image that holds its disk, in a move or a rescue. With no ucloud_instance_id, that is all there is."`
	NewCloudID  string `db:"new_cloud_id" json:"new_instance_id" doc:"The machine that is being built to take the place of its own."`
	DiskProgress

	IdleMinutes     *int64          `db:"idle_minutes" json:"idle_stop_minutes" doc:"The customer's choice, with 0 for off. Null while the default applies."`
	WhateverTheLoad bool            `db:"idle_whatever_the_load" json:"idle_whatever_the_load"`
	LastActivityAt  instant.Instant `db:"active_at" json:"last_activity_at" doc:"Null unless it is running."`
	ActivitySource  string          `db:"activity_source" json:"last_activity_source" doc:"browser, launcher, load, postponed or start."`

	StopAt           instant.Instant `db:"stop_at" json:"stop_at" doc:"When its stop timer runs out."`
	StopAfterMinutes int64           `db:"stop_after_minutes" json:"stop_after_minutes" doc:"A timer that starts with the session."`
	ScheduledRun

	LoadHighAt  instant.Instant `db:"load_high_at" json:"-"`
	MinuteMS    int64           `db:"minute_ms" json:"-"`
	ContactLost bool            `db:"contact_lost" json:"-"`
	Misses      int64           `db:"misses" json:"-"`
}

func (r *FleetRow) complete(lang i18n.Lang) {
	pc := lifecycle.PC{Goal: r.Goal, ContactLost: r.ContactLost, Misses: r.Misses}
	if !pc.CanPromiseDisk() || r.CopyCloudID != "" {
		r.ReclaimAt = 0
	}
	r.CloudContact = pc.Contact()
	r.CauseText = lifecycle.CauseText(r.Status, r.Goal, r.Cause).In(lang)
	r.WorkflowID = db.Work{Kind: PCWork, ID: r.ID}.WorkflowID()
	if r.Status == lifecycle.Running {
		r.completeActivity()
	}
}

// completeActivity sets the recorded activity against the load and the session's start.
func (r *FleetRow) completeActivity() {
	state := lifecycle.State{Session: lifecycle.Session{StartedAt: r.StartedAt, MinuteMS: r.MinuteMS}}
	state.PC.WhateverTheLoad = r.WhateverTheLoad
	state.PC.IdleRecord = lifecycle.IdleRecord{
		ActiveAt: r.LastActivityAt, ActivitySource: lifecycle.ActivitySource(r.ActivitySource), LoadHighAt: r.LoadHighAt,
	}
	at, source := state.LastActivity()
	r.LastActivityAt = at
	r.ActivitySource = string(source)
}

// Filter narrows the fleet. Deleted PCs show only when asked for by status or by number.
type Filter struct {
	wallet.PersonFilter
	Keyword string           `json:"keyword" in:"max=100" doc:"Part of a customer's or a member's names or phone, or of a PC's name or id at the cloud, or a PC's number. #12 is only a number."`
	UserID  int64            `json:"user_id"`
	Status  lifecycle.Status `json:"status"`
}

func fleetQuery(f Filter, zone *time.Location) *db.Query[FleetRow] {
	q := db.Select[FleetRow](wallet.OwnerColumns+`, u.cash + u.bonus AS balance, c.id, c.instance_name, c.status, c.gpu_type, c.cpu_cores,
		c.memory_gb, c.storage_gb, c.cause, c.created_at, c.deleted_at, c.reclaim_at, c.cloud_id, c.deadman_at,
		CASE WHEN s.ended_at = 0 THEN s.price_per_minute ELSE c.price_per_minute END AS price_per_minute, c.price_per_minute AS next_price,
		c.goal, c.cloud_error, c.seen_at, c.desktop, c.contact_lost, c.misses, c.session_id, c.stop_at, c.stop_after_minutes,
		c.schedule_week, c.schedule_paused, c.schedule_next_run, c.schedule_skipped_run, c.unused_delete_at,
		c.member_id, COALESCE(m.name, u.contact_name) AS member_name, COALESCE(m.phone, u.phone) AS member_phone,
		COALESCE(m.deleted_at, 0) <> 0 AS unassigned,
		CASE WHEN c.idle_chosen THEN c.idle_minutes END AS idle_minutes, c.idle_whatever_the_load,
		c.zone, c.image_id, COALESCE((SELECT i.name FROM images i WHERE i.id = c.image_id), '') AS image_name,
		c.active_at, c.activity_source, c.load_high_at, COALESCE(s.minute_ms, 0) AS minute_ms,
		COALESCE(s.started_at, 0) AS started_at, COALESCE(s.ended_at, 0) AS stopped_at,
		c.earlier_minutes + COALESCE(s.charged - s.refunded, 0) AS total_running_minutes,
		c.earlier_cost + COALESCE((s.charged - s.refunded) * s.price_per_minute, 0) AS total_cost,
		c.task, c.copy_cloud_id, c.new_cloud_id, `+diskProgressColumns,
		`containers c JOIN users u ON u.id = c.user_id LEFT JOIN sessions s ON s.id = c.session_id
		LEFT JOIN members m ON m.id = c.member_id`, "c.id DESC")
	q.AfterRead = func(r *FleetRow, lang i18n.Lang) {
		r.complete(lang)
		r.completeNextRun(zone)
		r.completeDiskProgress()
	}
	if f.Status == "" {
		q.And("c.status <> 'deleted'")
	}
	wallet.SearchCustomers(&q.Filter, f.Keyword, "c.instance_name", "c.cloud_id", "m.name", "m.phone")
	q.OrNumber(f.Keyword, "c.id")
	db.Equal(&q.Filter, "c.status", f.Status)
	db.Equal(&q.Filter, "c.user_id", f.UserID)
	f.Narrow(&q.Filter, "c.member_id")
	return q
}

// Fleet lists PCs, newest first.
func (s *Store) Fleet(f Filter) *db.List[FleetRow] { return fleetQuery(f, s.db.Zone()).List(s.db) }

// OwnPC reads the PC of a customer's owner, or nil if they have none.
func OwnPC(tx *db.Tx, userID int64, lang i18n.Lang) *FleetRow {
	return latestPCOf(tx, Filter{UserID: userID}, ownerID, lang)
}

// latestPCOf reads the newest of one person's PCs that pass a filter, or nil.
func latestPCOf(tx *db.Tx, f Filter, memberID int64, lang i18n.Lang) *FleetRow {
	q := fleetQuery(f, tx.Zone())
	q.And("c.member_id = ?", memberID)
	rows := q.Rows(tx, lang, 1, 0)
	if len(rows) == 0 {
		return nil
	}
	return &rows[0]
}

// MyPC is a customer's PC, if they have one.
type MyPC struct {
	HasContainer bool       `json:"has_container"`
	Container    *Container `json:"container"`
	FailedCreate *Container `json:"failed_create" doc:"With no PC: the last one, if it was given up because its create timed out."`
}

// MyPC reads the PC of a customer's owner.
func (s *Store) MyPC(ctx context.Context, userID int64, lang i18n.Lang) (MyPC, error) {
	return s.PCOf(ctx, caller.OwnerOf(userID), lang)
}

// PCOf reads the caller's own PC.
func (s *Store) PCOf(ctx context.Context, by caller.Caller, lang i18n.Lang) (MyPC, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (MyPC, error) {
		row := latestPCOf(tx, Filter{UserID: by.WalletID()}, by.MemberID(), lang)
		if row == nil {
			return MyPC{FailedCreate: timedOutCreate(tx, by, lang)}, nil
		}
		if wallet.HasMembers(tx, row.UserID) {
			row.keepSessionsOf(tx, row.MemberID)
		}
		return MyPC{HasContainer: true, Container: &row.Container}, nil
	})
}

// keepSessionsOf leaves out of the figures the sessions of anybody else who has had the PC.
func (c *Container) keepSessionsOf(tx *db.Tx, memberID int64) {
	var total Usage
	var latest lifecycle.Session
	const theirs = ` FROM sessions WHERE container_id = ? AND member_id = ?`
	tx.Get(&total, `SELECT `+usageColumns+theirs, c.ID, memberID)
	tx.Get(&latest, `SELECT started_at, ended_at`+theirs+` ORDER BY id DESC LIMIT 1`, c.ID, memberID)
	c.TotalMinutes = total.RunningMinutes
	c.TotalCost = total.Cost
	c.StartedAt = latest.StartedAt
	c.StoppedAt = latest.EndedAt
}

// timedOutCreate reads the caller's last PC if it was given up while being created, and otherwise returns nil.
func timedOutCreate(tx *db.Tx, by caller.Caller, lang i18n.Lang) *Container {
	last := latestPCOf(tx, Filter{UserID: by.WalletID(), Status: lifecycle.Deleted}, by.MemberID(), lang)
	if last == nil || last.Cause != lifecycle.TimedOut {
		return nil
	}
	return &last.Container
}
