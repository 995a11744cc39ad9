package workflows

import (
	"fmt"
	"log/slog"
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"cloudpc/activities"
	"cloudpc/internal/lifecycle"
	"cloudpc/store"
	"cloudpc/store/fleet"
)

// ForceStopSignal stops a PC that is starting or running. It is the only signal that is itself a command.
const ForceStopSignal = "force-stop"

// StateQuery returns a PC's latest fleet.Snapshot.
const StateQuery = "state"

// The search attributes by which operators find a PC.
var (
	CustomerID = temporal.NewSearchAttributeKeyInt64("CustomerId")
	PCStatus   = temporal.NewSearchAttributeKeyKeyword("PCStatus")
	SessionID  = temporal.NewSearchAttributeKeyInt64("SessionId")
)

// wakeSignals carry no command. Each only tells the workflow to read SQL again, where the command is recorded.
var wakeSignals = []string{
	store.WakeSignal, string(lifecycle.Create), string(lifecycle.Start), string(lifecycle.Stop),
	string(lifecycle.Delete), string(lifecycle.Reboot), string(lifecycle.ResetPassword),
}

// maxPCHistory is how many events a PC's workflow gathers before it continues as new: 30 to 70 minutes' worth.
// Histories are kept short because a worker that restarts must replay each one before it can charge that PC.
// The limit varies with the id, so that PCs that began together do not all continue as new at the same moment.
func maxPCHistory(pcID int64) int { return 420 - int(pcID%240) }

// CloudPCInput names a PC. It also carries a force-stop signal that one run received but could not yet record in
// SQL, so that the next run records it.
type CloudPCInput struct {
	ID        int64 `json:"id"`
	ForceStop bool  `json:"force_stop,omitempty"`
}

// CloudPC is one cloud PC, from create to delete. It charges each minute from its own timer and, beside that,
// brings the machine to the state that SQL asks for, so a slow cloud never delays a charge.
func CloudPC(ctx workflow.Context, in CloudPCInput) error {
	pc := &cloudPC{CloudPCInput: in}
	queryState := func() (fleet.Snapshot, error) { return pc.state, nil }
	if err := workflow.SetQueryHandler(ctx, StateQuery, queryState); err != nil {
		return err
	}
	for {
		wait := pc.tick(ctx)
		switch {
		case pc.round != nil:
		// A round is under way, and the run must not end or begin another until it is over.
		case pc.state.Status == lifecycle.Deleted:
			return nil
		case pc.historyIsFull(ctx):
			// Only a force-stop must be carried over. The other signals ask for a tick, with which the next run begins.
			pc.receiveSignals(ctx)
			return workflow.NewContinueAsNewError(ctx, CloudPC, pc.CloudPCInput)
		case pc.state.Look:
			pc.beginRound(ctx)
		}
		pc.sleep(ctx, wait)
		if ctx.Err() != nil {
			return ctx.Err() // An operator cancelled it. The sweep starts another, since SQL still has the PC.
		}
	}
}

// cloudPC is the state of one run of the workflow.
type cloudPC struct {
	CloudPCInput
	state       fleet.Snapshot  // as of the last tick that reached the database
	round       workflow.Future // the exchange with the cloud that is under way, if any
	failedTicks int             // ticks in a row that could not reach the database
	published   fleet.Snapshot  // the state that the search attributes were last set from
}

func (pc *cloudPC) historyIsFull(ctx workflow.Context) bool {
	info := workflow.GetInfo(ctx)
	return info.GetCurrentHistoryLength() > maxPCHistory(pc.ID) || info.GetContinueAsNewSuggested()
}

// tick charges the minutes that are due, and returns how long to sleep. Zero means until a signal arrives.
func (pc *cloudPC) tick(ctx workflow.Context) time.Duration {
	pc.receiveSignals(ctx)
	var err error
	if pc.ForceStop {
		err = executeLocal(ctx, acts.RecordForceStop, pc.ID).Get(ctx, nil)
		pc.ForceStop = err != nil // If it was not recorded, the next tick tries again.
	}
	var state fleet.Snapshot
	if err == nil {
		err = executeLocal(ctx, acts.Settle, pc.ID).Get(ctx, &state)
	}
	if err != nil {
		// The database is down. Nothing is lost by waiting: the next tick charges every minute that has begun.
		pc.state.Look = false
		pc.failedTicks++
		workflow.GetLogger(ctx).Warn("a tick failed and will be repeated", "error", err)
		return time.Second << min(pc.failedTicks/4, 5)
	}
	pc.state = state
	pc.failedTicks = 0
	pc.publishState(ctx)
	return state.Wait
}

// receiveSignals takes every signal that has arrived, whatever its payload, and notes a force-stop.
func (pc *cloudPC) receiveSignals(ctx workflow.Context) {
	for workflow.GetSignalChannel(ctx, ForceStopSignal).ReceiveAsync(nil) {
		pc.ForceStop = true
	}
	for _, name := range wakeSignals {
		signals := workflow.GetSignalChannel(ctx, name)
		for signals.Len() > 0 {
			signals.ReceiveAsync(nil)
		}
	}
}

// sleep waits for the timer, a signal or the end of the round.
func (pc *cloudPC) sleep(ctx workflow.Context, wait time.Duration) {
	timerCtx, cancel := workflow.WithCancel(ctx)
	defer cancel()
	selector := workflow.NewSelector(ctx)
	leaveUnread := func(workflow.ReceiveChannel, bool) {} // The next tick receives the signal.
	for _, name := range append([]string{ForceStopSignal}, wakeSignals...) {
		selector.AddReceive(workflow.GetSignalChannel(ctx, name), leaveUnread)
	}
	selector.AddReceive(ctx.Done(), leaveUnread)
	if pc.round != nil {
		selector.AddFuture(pc.round, func(workflow.Future) { pc.round = nil })
	}
	if wait > 0 {
		timer := workflow.NewTimerWithOptions(timerCtx, wait, workflow.TimerOptions{Summary: pc.summary()})
		selector.AddFuture(timer, func(workflow.Future) {})
	}
	selector.Select(ctx)
}

// beginRound starts a round beside the ticks: it reads the machine at the cloud, and then sends the one write that
// follows from what it saw, if any.
func (pc *cloudPC) beginRound(ctx workflow.Context) {
	round, done := workflow.NewFuture(ctx)
	pc.round = round
	workflow.Go(ctx, func(ctx workflow.Context) {
		// These retries are for a dead worker or database. The store counts and paces the cloud's failures.
		ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
			ScheduleToCloseTimeout: 15 * time.Minute,
			HeartbeatTimeout:       activities.HeartbeatTimeout,
			RetryPolicy:            &temporal.RetryPolicy{InitialInterval: 200 * time.Millisecond, MaximumInterval: 10 * time.Second},
		})
		var step lifecycle.Step
		err := workflow.ExecuteActivity(ctx, acts.LookAtMachine, pc.ID).Get(ctx, &step)
		if err == nil && step.Action != "" {
			err = workflow.ExecuteActivity(ctx, string(step.Action), step).Get(ctx, nil)
		}
		done.Set(nil, err)
	})
}

// publishState updates what the Temporal UI displays. The search attributes are set only when the status or the
// session changes, because each update adds an event to the history.
func (pc *cloudPC) publishState(ctx workflow.Context) {
	s := pc.state
	workflow.SetCurrentDetails(ctx, fmt.Sprintf("Cloud PC %d of customer %d: %s", pc.ID, s.UserID, pc.summary()))
	if pc.published.Status == s.Status && pc.published.SessionID == s.SessionID {
		return
	}
	pc.published = s
	// A run that continues another inherits its attributes, so they may be right already.
	attributes := workflow.GetTypedSearchAttributes(ctx)
	status, _ := attributes.GetKeyword(PCStatus)
	session, _ := attributes.GetInt64(SessionID)
	if status == string(s.Status) && session == s.SessionID {
		return
	}
	if !workflow.IsReplaying(ctx) {
		slog.Info("a PC changed state", "workflow_id", workflow.GetInfo(ctx).WorkflowExecution.ID,
			"status", s.Status, "cause", s.Cause, "request_id", s.RequestID)
	}
	updates := []temporal.SearchAttributeUpdate{PCStatus.ValueSet(string(s.Status)), SessionID.ValueSet(s.SessionID)}
	if s.UserID != 0 {
		updates = append(updates, CustomerID.ValueSet(s.UserID))
	}
	if err := workflow.UpsertTypedSearchAttributes(ctx, updates...); err != nil {
		workflow.GetLogger(ctx).Warn("the search attributes were not updated", "error", err)
	}
}

// summary describes the PC's state in one line, for operators.
func (pc *cloudPC) summary() string {
	s := pc.state
	switch {
	case pc.failedTicks > 0:
		return "waiting for the database"
	case s.SessionID != 0:
		return fmt.Sprintf("%s, session %d, %d min charged, next charge at %s", s.Status, s.SessionID, s.Minutes, s.NextCharge)
	case s.Cause != "":
		return fmt.Sprintf("%s (%s)", s.Status, s.Cause)
	}
	return string(pc.state.Status)
}
