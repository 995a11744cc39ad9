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
)

// Team is a customer's people and their PCs, as they are now.
type Team struct {
	Balance          money.Amount `json:"balance"`
	Threshold        money.Amount `json:"auto_stop_threshold" doc:"The part of the balance that PCs do not spend."`
	KeepAlive        bool         `json:"keep_alive" doc:"Whether cloudpc boots the PCs, free, before their reclaim_at."`
	RunningPCs       int64        `json:"running_containers"`
	CombinedPrice    money.Amount `json:"combined_price_per_minute" doc:"What a minute of all the running PCs costs."`
	RemainingMinutes *int64       `json:"remaining_minutes" doc:"How long the wallet lasts at that rate. Null while nothing runs."`
	RemainingText    string       `json:"remaining_time_formatted"`
	DailyCap         money.Amount `json:"daily_cap" doc:"The whole company's; 0 for none."`
	MinutesToCap     *int64       `json:"minutes_to_daily_cap" doc:"How long what is left of it today lasts at that rate. Null with no cap, or while nothing runs."`
	RecentCost
	TodayAppCost money.Amount `json:"today_app_cost" doc:"The part of today_cost that went on apps. It counts as the owner's."`
	MonthAppCost money.Amount `json:"this_month_app_cost"`
	People       []TeamPerson `json:"members" doc:"The owner, then the members as they were added. One who was removed stays while their PC does."`
}

// RecentCost is what has been spent today and this month, less what was given back.
type RecentCost struct {
	TodayCost money.Amount `json:"today_cost"`
	MonthCost money.Amount `json:"this_month_cost"`
}

// TeamPerson is a row of the team page.
type TeamPerson struct {
	MemberID   int64           `json:"member_id" doc:"0 for the owner."`
	Name       string          `json:"name"`
	Phone      string          `json:"phone"`
	Role       caller.TeamRole `json:"role"`
	Status     int64           `json:"status" doc:"1 is active, and 0 disabled."`
	Removed    bool            `json:"removed" doc:"Their PC is then unassigned, until it is handed over or deleted."`
	DailyCap   money.Amount    `json:"daily_cap" doc:"0 for none."`
	MonthlyCap money.Amount    `json:"monthly_cap" doc:"0 for none."`
	RecentCost
	MustChangePassword bool            `json:"must_change_password"`
	LastLoginAt        instant.Instant `json:"last_login_at"`
	CanCommand         bool            `json:"can_command" doc:"Whether the caller may create, start, stop, delete and hand over their PC."`
	PC                 *TeamPC         `json:"container"`
}

// TeamPC is a PC as the owner and the managers see it: with no address and no password.
type TeamPC struct {
	ID   int64  `json:"id"`
	Name string `json:"instance_name"`
	lifecycle.Hardware
	Price         money.Amount      `json:"price_per_minute" doc:"Of the running session, or with none of the next."`
	NextPrice     money.Amount      `json:"next_price_per_minute" doc:"From the next session on. It is lower if staff have cut the price during this one."`
	Status        lifecycle.Status  `json:"status"`
	Goal          lifecycle.Status  `json:"goal" doc:"The state that it is heading for."`
	ChangedAt     instant.Instant   `json:"status_changed_at"`
	Task          string            `json:"task" doc:"reboot, reset_password, save_image, reinstall or change_plan, while one is owed or under way."`
	Cause         lifecycle.Cause   `json:"cause" doc:"Why it is in error, or why it last stopped."`
	CauseText     string            `json:"cause_text"`
	FailedCommand string            `json:"failed_command" doc:"In error: create, start, stop or delete, or empty if none was under way."`
	WaitingForGPU bool              `json:"waiting_for_gpu"`
	WaitUntil     instant.Instant   `json:"wait_until"`
	CloudContact  lifecycle.Contact `json:"cloud_contact" doc:"lost while the cloud cannot say whether the machine is there."`
	Desktop       string            `json:"desktop" doc:"starting, ready or unreachable; empty unless it is running."`
	StopAt        instant.Instant   `json:"stop_at" doc:"Its stop timer."`
	ReclaimAt     instant.Instant   `json:"reclaim_at" doc:"When the cloud destroys the disk, unless the PC boots first."`
	SessionID     int64             `json:"session_id" doc:"0 unless it is running."`
	StartedAt     instant.Instant   `json:"started_at"`
	Minutes       int64             `json:"current_running_minutes"`
	Cost          money.Amount      `json:"current_session_cost"`
	Schedule      Schedule          `json:"schedule"`
	DiskStatus
	UnusedDeleteAt instant.Instant `json:"unused_delete_at" doc:"When it is deleted as unused. Null until its people have been warned."`
}

// Team reads the caller's team. The number of queries does not depend on its size.
func (s *Store) Team(ctx context.Context, by caller.Caller, lang i18n.Lang) (Team, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (Team, error) {
		var u wallet.User
		if !tx.Get(&u, `SELECT * FROM users WHERE id = ?`, by.WalletID()) {
			return Team{}, fault.UserNotFound
		}
		rules := settings.Of(tx)
		team := Team{Balance: u.Balance(), Threshold: rules.AutoStopThreshold, DailyCap: u.DailyCap}
		team.KeepAlive = keepAlivePolicy(tx, &u, rules, 0).KeepsDisk(u.Balance(), tx.Now())
		team.readCosts(tx, u.ID)
		pcs := readTeamPCs(tx, u.ID, rules.UnusedPCDays, lang)
		for _, person := range readPeople(tx, &u, team.RecentCost) {
			person.PC = pcs[person.MemberID]
			person.CanCommand = managesPCOf(by, person.MemberID)
			if !person.Removed || person.PC != nil {
				team.People = append(team.People, person)
			}
			if person.PC != nil && person.PC.SessionID != 0 {
				team.RunningPCs++
				team.CombinedPrice += person.PC.Price
			}
		}
		team.forecast(lang)
		return team, nil
	})
}

func (t *Team) readCosts(tx *db.Tx, userID int64) {
	type spent struct{ Cost, Apps money.Amount }
	since := func(first instant.Day) (s spent) {
		from, args := wallet.TotalsOf(userID, db.Period{StartDate: first}, wallet.SpendingKinds)
		tx.Get(&s, `SELECT `+wallet.SumConsumption+` AS cost, `+wallet.SumAppConsumption+` AS apps`+from, args...)
		return s
	}
	today := since(tx.Today())
	month := since(tx.Today().Month())
	t.RecentCost = RecentCost{TodayCost: today.Cost, MonthCost: month.Cost}
	t.TodayAppCost = today.Apps
	t.MonthAppCost = month.Apps
}

func (t *Team) forecast(lang i18n.Lang) {
	if t.CombinedPrice == 0 {
		return
	}
	minutes := billing.Affordable(t.Balance, t.Threshold, t.CombinedPrice)
	t.RemainingMinutes = &minutes
	t.RemainingText = i18n.Minutes(minutes).In(lang)
	if t.DailyCap != 0 {
		t.MinutesToCap = new(billing.Affordable(t.DailyCap, t.TodayCost, t.CombinedPrice))
	}
}

func (p *TeamPerson) fields() []any {
	return []any{
		&p.MemberID, &p.Name, &p.Phone, &p.Role, &p.Status, &p.Removed, &p.DailyCap, &p.MonthlyCap,
		&p.MustChangePassword, &p.LastLoginAt, &p.TodayCost, &p.MonthCost,
	}
}

// readPeople returns the owner, who has the part of the company's cost that is no member's, and then every member.
func readPeople(tx *db.Tx, u *wallet.User, company RecentCost) []TeamPerson {
	spentSince := `(SELECT ` + db.Sum("-cash - bonus") + ` FROM member_totals WHERE user_id = m.user_id AND member_id = m.id AND day >= ?)`
	members := db.AllByPosition(tx, (*TeamPerson).fields, `SELECT id, name, phone, role, status, deleted_at <> 0, daily_cap, monthly_cap,
		must_change_password, last_login_at, `+spentSince+`, `+spentSince+` FROM members m WHERE user_id = ? ORDER BY id`,
		tx.Today(), tx.Today().Month(), u.ID)
	owner := TeamPerson{
		Name: u.ContactName, Phone: u.Phone, Role: caller.Owner, Status: u.Status, LastLoginAt: u.LastLoginAt, RecentCost: company,
	}
	for _, member := range members {
		owner.TodayCost -= member.TodayCost
		owner.MonthCost -= member.MonthCost
	}
	return append([]TeamPerson{owner}, members...)
}

func teamPCFields(state *lifecycle.State) []any {
	pc, s := &state.PC, &state.Session
	return append([]any{
		&pc.ID, &pc.MemberID, &pc.Name, &pc.GPUType, &pc.CPUCores, &pc.MemoryGB, &pc.StorageGB, &pc.Price,
		&pc.Status, &pc.Goal, &pc.ChangedAt, &pc.Task, &pc.Rebooting, &pc.Cause, &pc.WaitingForGPU, &pc.WaitUntil,
		&pc.ContactLost, &pc.Misses, &pc.Desktop, &pc.StopAt, &pc.ReclaimAt, &pc.FailedCommand,
		&pc.CreatedAt, &pc.UsedAt, &pc.UnusedDeleteAt, &pc.UnusedLimitDays,
		&s.ID, &s.StartedAt, &s.Price, &s.Charged, &s.Refunded,
	}, slices.Concat(scheduleFields(pc), diskStatusFields(pc))...)
}

// readTeamPCs returns a customer's PCs by member id.
func readTeamPCs(tx *db.Tx, userID, unusedLimitDays int64, lang i18n.Lang) map[int64]*TeamPC {
	states := db.AllByPosition(tx, teamPCFields, `SELECT c.id, c.member_id, c.instance_name, c.gpu_type, c.cpu_cores, c.memory_gb,
			c.storage_gb, c.price_per_minute, c.status, c.goal, c.changed_at, c.task, c.rebooting, c.cause, c.waiting_for_gpu,
			c.wait_until, c.contact_lost, c.misses, c.desktop, c.stop_at, c.reclaim_at, c.failed_command,
			c.created_at, c.used_at, c.unused_delete_at, c.unused_limit_days,
			COALESCE(s.id, 0), COALESCE(s.started_at, 0), COALESCE(s.price_per_minute, 0), COALESCE(s.charged, 0), COALESCE(s.refunded, 0),
			`+scheduleColumns+`, `+diskStatusColumns+`
		FROM containers c LEFT JOIN sessions s ON s.id = c.session_id AND s.ended_at = 0
		WHERE c.user_id = ? AND c.status <> 'deleted'`, userID)
	pcs := make(map[int64]*TeamPC, len(states))
	for i := range states {
		pcs[states[i].PC.MemberID] = teamPCOf(tx, &states[i], unusedLimitDays, lang)
	}
	return pcs
}

func teamPCOf(tx *db.Tx, state *lifecycle.State, unusedLimitDays int64, lang i18n.Lang) *TeamPC {
	pc := &state.PC
	usage := usageOf(state.Session)
	shown := &TeamPC{
		ID: pc.ID, Name: pc.Name, Hardware: pc.Hardware, Price: state.CurrentPrice(), NextPrice: pc.Price,
		Status: pc.Status, Goal: pc.Goal, ChangedAt: pc.ChangedAt, Task: string(pc.Task),
		Cause: pc.Cause, CauseText: lifecycle.CauseText(pc.Status, pc.Goal, pc.Cause).In(lang), FailedCommand: string(pc.FailedCommand),
		WaitingForGPU: pc.WaitingForGPU, CloudContact: pc.Contact(), Desktop: string(pc.Desktop), StopAt: pc.StopAt,
		SessionID: state.Session.ID, StartedAt: state.Session.StartedAt, Minutes: usage.RunningMinutes, Cost: usage.Cost,
		Schedule: scheduleOf(pc, tx.Zone(), lang), DiskStatus: diskStatusOf(pc, lang),
		UnusedDeleteAt: announcedDeletion(state, unusedLimitDays, tx.Now()),
	}
	if pc.Rebooting && state.Session.IsOpen() {
		shown.Task = string(lifecycle.Reboot)
	}
	if pc.WaitingForGPU {
		shown.WaitUntil = pc.WaitUntil
	}
	if pc.CanPromiseDisk() && !pc.HoldsCopy() {
		shown.ReclaimAt = pc.ReclaimAt
	}
	return shown
}

// HasMembers reports whether a customer has ever had a member.
func (s *Store) HasMembers(ctx context.Context, userID int64) (bool, error) {
	return db.ReadWithoutSnapshot(ctx, s.db, func(tx *db.Tx) (bool, error) { return wallet.HasMembers(tx, userID), nil })
}
