package lifecycle

import (
	"cmp"

	"cloudpc/internal/billing"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// Event is something that happens to a PC. There are four groups:
//
//   - what people ask for: CreateRequested, Adopted, StartRequested, StopRequested, ForceStopSignalled, Suspended,
//     DeleteRequested, TaskRequested, TimerSet, ScheduleSet, SkipSet, TakenAway, HandedOver, SaveRequested,
//     ReinstallRequested, PlanChangeRequested and PriceLowered;
//   - what time and the wallet bring: SessionDue, ScheduleDue, WalletReviewed and UnusedReviewed;
//   - the exchange with the cloud and the machine: Observed, WriteClaimed, WriteReported, WatchEnded, Listed and
//     DesktopProbed;
//   - what holds off an idle stop: ActivitySeen, IdleStopPostponed and IdleStopChosen.
//
// The wallet's due minutes must be charged, with SessionDue, before any event of the first group that concerns an
// existing PC, and before Observed.
type Event interface {
	apply(c *change) error
}

// World is what the rules know of everything but the PC itself, at the time of an event.
type World struct {
	Now  instant.Instant
	Pace Pace
	// RequestID names the request that the event came with, if any.
	RequestID string

	// Budget is the wallet that pays for the PC, and Allowance is what the PC's member may spend of it.
	Budget    billing.Budget
	Allowance billing.Allowance
	// WalletSessions returns the wallet's open sessions as they were before the event. It is called only when they
	// are needed, because there may be hundreds.
	WalletSessions func() []billing.Session
	// MinBalance is the least that a create or a start asks of the wallet.
	MinBalance      money.Amount
	AccountDisabled bool
	MemberInactive  bool // disabled or removed
	// HidesWallet says that the event comes from a plain member, who may learn only what they can still spend.
	HidesWallet bool

	// Idle is needed for Listed, and for SessionDue while the PC has an IdleStopAt.
	Idle IdleWorld
	// LongSessionMinutes is how long a session runs before its customer is reminded of it, or 0 for never.
	LongSessionMinutes int64
}

// refuses returns the limit that forbids a minute, or "" if it can be paid for.
func (w World) refuses(price money.Amount, begins instant.Instant) billing.Limit {
	return cmp.Or(w.Allowance.Refuses(price, begins), w.Budget.Refuses(price, begins))
}

// Apply returns the state after an event, and the effects that must follow, first to last. An error is a refusal fit
// for the customer, after which nothing has changed.
func Apply(state State, event Event, world World) (State, []Effect, error) {
	c := change{World: world, pc: state.PC, session: state.Session}
	if err := event.apply(&c); err != nil {
		return state, nil, err
	}
	c.followInSchedule(&state)
	c.recordPlannedEnd(&state)
	if c.pc.Host != state.PC.Host || c.pc.Password != state.PC.Password {
		c.pc.ConnectionVersion++
	}
	return *c.state(), c.effects, nil
}

// change is one event being applied. Its Budget and Allowance follow the minutes that it charges and gives back.
type change struct {
	World
	pc      PC
	session Session
	effects []Effect
}

func (c *change) state() *State { return &State{PC: c.pc, Session: c.session} }

func (c *change) isRunning() bool { return c.pc.Status == Running }

// spend takes an amount for the latest session from the budget and the allowance. A negative one is given back, and
// frees nothing under the caps of a member who has been handed the PC since.
func (c *change) spend(amount money.Amount, at instant.Instant) {
	c.Budget = c.Budget.Spend(amount, at)
	if c.session.MemberID == c.pc.MemberID {
		c.Allowance = c.Allowance.Spend(amount, at)
	}
}
