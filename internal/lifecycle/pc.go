package lifecycle

import (
	"time"

	"cloudpc/internal/billing"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/schedule"
)

// State is a PC with its latest session, which is zero if it has never run.
type State struct {
	PC      PC
	Session Session
}

// OpenSession returns the session as billing sees it, if it is open.
func (s *State) OpenSession() (billing.Session, bool) {
	open := billing.Session{Meter: s.Session.Meter(), PCID: s.PC.ID, Next: s.Session.Charged, Price: s.Session.Price, StopAt: s.PC.StopAt}
	return open, s.Session.IsOpen()
}

// PC is everything that is known of one cloud PC and its machine. It is a row of containers.
type PC struct {
	Hardware
	Location
	IdleChoice
	IdleRecord
	DiskWork
	UnusedWarning
	Schedule
	ID        int64           `db:"id"`
	UserID    int64           `db:"user_id"`
	MemberID  int64           `db:"member_id"` // whose it is within the customer; 0 for the owner
	Name      string          `db:"instance_name"`
	Price     money.Amount    `db:"price_per_minute"` // of its next session
	ImageID   int64           `db:"image_id"`         // the row of the image that it was installed from; 0 for that of the settings
	CreatedAt instant.Instant `db:"created_at"`
	DeletedAt instant.Instant `db:"deleted_at"`
	UsedAt    instant.Instant `db:"used_at"` // when its people last asked something of it

	// What has been asked for, and how far it has come.
	Status           Status          `db:"status"`
	Goal             Status          `db:"goal"`     // running, stopped or deleted
	Task             Command         `db:"task"`     // a reboot, a password reset or work on the disk that is owed
	Revision         int64           `db:"revision"` // rises with each change of status or task, which voids earlier steps
	ChangedAt        instant.Instant `db:"changed_at"`
	DeadlineAt       instant.Instant `db:"deadline_at"` // of a state in progress
	Cause            Cause           `db:"cause"`       // of the error, or of the last stop
	FailedCommand    Command         `db:"failed_command"`
	RequestID        string          `db:"request_id"`      // of the latest command, for the logs
	SessionID        int64           `db:"session_id"`      // the latest
	EarlierMinutes   int64           `db:"earlier_minutes"` // paid for in the sessions before that one
	EarlierCost      money.Amount    `db:"earlier_cost"`    // of those minutes, each at its session's price
	WaitUntil        instant.Instant `db:"wait_until"`      // how long a start may wait for a GPU
	WaitingForGPU    bool            `db:"waiting_for_gpu"`
	StopAt           instant.Instant `db:"stop_at"`
	StopAfterMinutes int64           `db:"stop_after_minutes"` // becomes StopAt when the session begins
	// RetryStopAfterMinutes is the timer of the latest start, if that failed, for the customer to choose again.
	RetryStopAfterMinutes int64 `db:"retry_stop_after_minutes"`
	// Starts counts the starts that have been asked for. One number names a start and the session that it becomes.
	Starts int64 `db:"starts"`

	// The machine.
	CloudName      string          `db:"cloud_name"` // recorded before the create is sent
	CloudID        string          `db:"cloud_id"`
	Host           string          `db:"host"`
	Password       string          `db:"password"`   // sealed
	BootedAt       instant.Instant `db:"booted_at"`  // the latest boot that a look has shown
	DeadmanAt      instant.Instant `db:"deadman_at"` // when the cloud stops it by itself
	DeadmanSetAt   instant.Instant `db:"deadman_set_at"`
	DeadmanRetryAt instant.Instant `db:"deadman_retry_at"`
	ReclaimAt      instant.Instant `db:"reclaim_at"`    // when the cloud destroys it; zero unless it was last seen off
	KeepAliveAt    instant.Instant `db:"keep_alive_at"` // no keep-alive is tried before this
	KeepAliveTries int64           `db:"keep_alive_tries"`
	// ConnectionVersion rises whenever Host or Password changes.
	ConnectionVersion int64 `db:"connection_version"`
	// PasswordRevoked says that somebody who has lost the PC knows Password.
	PasswordRevoked bool `db:"password_revoked"`
	// PasswordUnconfirmed says that Password has replaced a revoked one, and no session has begun on it yet.
	PasswordUnconfirmed bool `db:"password_unconfirmed"`

	// Whether the customer has what they pay for.
	SeenAt       instant.Instant `db:"seen_at"`       // when the cloud last showed the machine on, by id or in a listing
	UnseenSweeps int64           `db:"unseen_sweeps"` // sweeps since then, which have not
	ContactLost  bool            `db:"contact_lost"`  // nobody can say whether the machine is there
	BusySince    instant.Instant `db:"busy_since"`    // since when it has been neither on nor off, during a session
	BusySeenAt   instant.Instant `db:"busy_seen_at"`  // when it was last known to be so
	Rebooting    bool            `db:"rebooting"`     // that is because of a reboot
	Desktop      DesktopStatus   `db:"desktop"`       // empty unless the PC is running
	DesktopSince instant.Instant `db:"desktop_since"` // since when the desktop has been awaited

	// The exchange with the cloud.
	LookAt       instant.Instant `db:"look_at"`       // when to read the machine next; zero when at rest
	WatchedPower Power           `db:"watched_power"` // a change from this brings that look forward; empty unless it is watched
	KnownAt      instant.Instant `db:"known_at"`      // a reading taken before this is stale
	NextAction   Action          `db:"next_action"`   // the one write that is authorised
	SentAction   Action          `db:"sent_action"`   // the last write, until its effect has been seen
	SentAt       instant.Instant `db:"sent_at"`
	Failures     int64           `db:"failures"`      // writes that have failed in a row
	LookFailures int64           `db:"look_failures"` // looks that have failed in a row
	Misses       int64           `db:"misses"`        // looks, a minute apart, that found no machine
	MissingSince instant.Instant `db:"missing_since"`
	GoneAt       instant.Instant `db:"gone_at"`     // a released name that is no longer used
	OffSince     instant.Instant `db:"off_since"`   // first seen off, with no stop time to believe
	CloudError   string          `db:"cloud_error"` // the latest failure of the work in hand, for staff
}

// IsMachineGone reports whether the PC's machine counts as gone.
func (pc *PC) IsMachineGone() bool { return pc.Status == Error && pc.Cause == MachineGone }

// LacksMachine reports whether the PC is in error because its create failed or its machine is gone.
func (pc *PC) LacksMachine() bool {
	return pc.IsMachineGone() || (pc.Status == Error && pc.CloudID == "")
}

// Session is one run of a PC. Minutes 0 to Charged-1 are in the ledger.
type Session struct {
	Outlook
	ID               int64           `db:"id"`
	UserID           int64           `db:"user_id"`
	MemberID         int64           `db:"member_id"` // who had the PC then
	ContainerID      int64           `db:"container_id"`
	Price            money.Amount    `db:"price_per_minute"`
	MinuteMS         int64           `db:"minute_ms"`
	StartedAt        instant.Instant `db:"started_at"`
	EndedAt          instant.Instant `db:"ended_at"`
	EndReason        Cause           `db:"end_reason"`
	Charged          int64           `db:"charged"`
	Refunded         int64           `db:"refunded"`         // how many of those minutes were given back
	ArchivedCharged  int64           `db:"archived_charged"` // minutes 0 to ArchivedCharged-1 have moved to the archive
	ArchivedRefunded int64           `db:"archived_refunded"`
	Warned           bool            `db:"warned"` // the customer has been told that little time is left
	// WarnedOf is the timer or the cap, if the customer has been told that it is about to end the session.
	WarnedOf billing.Limit `db:"warned_of"`
	// Reminded says that the customer has been told how long the session has run.
	Reminded bool `db:"reminded"`

	// These are for the audit, since the PC forgets them. PlannedEndAt is the last stop timer that it had, if any, and
	// ScheduledRun is the run of the schedule that started it, if one did.
	PlannedEndAt instant.Instant `db:"planned_end_at"`
	ScheduledRun schedule.Wall   `db:"scheduled_run"`
}

func (s Session) exists() bool { return s.StartedAt != 0 }

// IsOpen reports whether the session is being charged for.
func (s Session) IsOpen() bool { return s.exists() && s.EndedAt == 0 }

// Meter divides the session into minutes.
func (s Session) Meter() billing.Meter {
	return billing.Meter{StartedAt: s.StartedAt, Minute: time.Duration(s.MinuteMS) * time.Millisecond}
}

// PaidMinutes counts the minutes that were charged and not given back.
func (s Session) PaidMinutes() int64 { return s.Charged - s.Refunded }
