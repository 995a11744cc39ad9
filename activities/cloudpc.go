package activities

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"

	"cloudpc/internal/compshare"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/fleet"
)

// Settle charges every minute that has begun, and returns the PC's state. It never calls the cloud.
// Its name is recorded in the histories of running workflows, so it cannot change.
func (a *Activities) Settle(ctx context.Context, pcID int64) (fleet.Snapshot, error) {
	return a.Store.Tick(ctx, pcID)
}

// RecordForceStop records the stop that a force-stop signal asks for.
func (a *Activities) RecordForceStop(ctx context.Context, pcID int64) error {
	return a.Store.ForceStop(ctx, pcID)
}

// LookAtMachine reads a PC's machine at the cloud, records what it saw, and returns the step that follows from it.
func (a *Activities) LookAtMachine(ctx context.Context, pcID int64) (lifecycle.Step, error) {
	defer heartbeat(ctx)()
	query, err := a.Store.QueryFor(ctx, pcID)
	if err != nil {
		return lifecycle.Step{}, fmt.Errorf("reading which machine PC %d has: %w", pcID, err)
	}
	machine := lifecycle.Machine{Power: lifecycle.Missing}
	if query.CloudID != "" {
		machine, err = a.Cloud.Describe(ctx, query.CloudID)
	} else if query.CloudName != "" {
		// No reply to the create call has given us the machine's id, so only its name can find it.
		machine, err = a.Cloud.Find(ctx, query.CloudName)
	}
	if ctx.Err() != nil {
		return lifecycle.Step{}, ctx.Err() // Our own shutdown must not be counted as a failure of the cloud.
	}
	failure := logAndClassify(ctx, pcID, err)
	return a.Store.Observe(ctx, pcID, query, machine, failure)
}

// logAndClassify logs the error of a cloud call, if there is one, and returns the kind of failure that it is.
func logAndClassify(ctx context.Context, pcID int64, err error) lifecycle.Failure {
	if err != nil {
		slog.WarnContext(ctx, "a cloud call failed", "container_id", pcID, "error", err)
	}
	return compshare.FailureOf(err)
}

// Sent is how a write to the cloud went: "ok", "skipped", or a lifecycle.Failure. It is there for operators to read.
type Sent string

// sendToCloud makes one write to the cloud, if SQL still authorises the step, and records how it went. A failure
// of the cloud does not fail the activity, because the store and not Temporal decides when to try again.
func (a *Activities) sendToCloud(
	ctx context.Context, step lifecycle.Step, action lifecycle.Action, send func(*fleet.Permit) error,
) (Sent, error) {
	defer heartbeat(ctx)()
	step.Action = action
	permit, err := a.Store.Claim(ctx, step)
	if permit == nil {
		return "skipped", err
	}
	err = send(permit)
	failure := logAndClassify(ctx, step.PCID, err)
	result := Sent(cmp.Or(failure, "ok"))
	slog.InfoContext(ctx, "a write to the cloud",
		"container_id", step.PCID, "action", action, "result", result, "request_id", permit.RequestID)

	ctx, cancel := recordingContext(ctx)
	defer cancel()
	if err := a.Store.Report(ctx, *permit, failure); err != nil {
		return result, fmt.Errorf("recording the result of %s: %w", action, err)
	}
	return result, nil
}

// CreateMachine asks the cloud for a machine. Its name is recorded first, so it can be found if the reply is lost.
func (a *Activities) CreateMachine(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.CreateMachine, func(p *fleet.Permit) (err error) {
		p.CloudID, err = a.Cloud.Create(ctx, p.CloudName, p.Password, p.Hardware)
		return err
	})
}

// StartMachine boots a machine for its customer.
func (a *Activities) StartMachine(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.StartMachine, func(p *fleet.Permit) error {
		a.disarm(ctx, p)
		return a.Cloud.Start(ctx, p.CloudID)
	})
}

// KeepMachineAlive boots a machine at no charge, because the cloud destroys one that stays off for seven days.
func (a *Activities) KeepMachineAlive(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.KeepMachineAlive, func(p *fleet.Permit) error {
		return a.Cloud.Start(ctx, p.CloudID)
	})
}

// StopMachine shuts a machine down.
func (a *Activities) StopMachine(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.StopMachine, func(p *fleet.Permit) error {
		return a.Cloud.Stop(ctx, p.CloudID)
	})
}

// RebootMachine restarts a machine.
func (a *Activities) RebootMachine(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.RebootMachine, func(p *fleet.Permit) error {
		return a.Cloud.Reboot(ctx, p.CloudID)
	})
}

// TerminateMachine destroys a machine and its disk.
func (a *Activities) TerminateMachine(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.TerminateMachine, func(p *fleet.Permit) error {
		return a.Cloud.Terminate(ctx, p.CloudID)
	})
}

// SetPassword gives a machine a new desktop password.
func (a *Activities) SetPassword(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.SetPassword, func(p *fleet.Permit) error {
		return a.Cloud.SetPassword(ctx, p.CloudID, p.Password)
	})
}

// ArmDeadman sets the time at which the cloud stops a machine by itself.
func (a *Activities) ArmDeadman(ctx context.Context, step lifecycle.Step) (Sent, error) {
	return a.sendToCloud(ctx, step, lifecycle.ArmDeadman, func(p *fleet.Permit) error {
		err := a.Cloud.Arm(ctx, p.CloudID, p.DeadmanAt)
		if err != nil {
			a.disarm(ctx, p)
		}
		return err
	})
}

// disarm cancels a scheduled stop that could interrupt a paying customer. A failure is only logged, because it is
// no reason to hold up the step.
func (a *Activities) disarm(ctx context.Context, p *fleet.Permit) {
	if p.Disarm {
		err := a.Cloud.Disarm(ctx, p.CloudID)
		logAndClassify(ctx, p.PCID, err)
	}
}
