package activities

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/trial"
	"cloudpc/internal/lifecycle"
	"cloudpc/store/fleet"
)

// Swept is what a sweep saw and did.
type Swept struct {
	Listed  int `json:"listed"`
	Woken   int `json:"woken"`
	Orphans int `json:"orphans"`
	// OrphanError is the last failure to tend an orphan, which does not fail the sweep.
	OrphanError string `json:"orphan_error,omitempty"`
	// ImageError is what failed in the care of images, which does not fail it either.
	ImageError string `json:"image_error,omitempty"`
}

// Sweep compares the cloud's machines with SQL and repairs the differences. A part that fails does not keep the
// others from running; the errors are returned together.
func (a *Activities) Sweep(ctx context.Context) (Swept, error) {
	defer heartbeat(ctx)()
	restoreErr := a.RestoreWorkflows(ctx)
	zones, err := a.Store.ZonesInUse(ctx)
	if err != nil {
		return Swept{}, errors.Join(restoreErr, fmt.Errorf("reading which zones are in use: %w", err))
	}
	// The cloud is listed before the PCs are read. In the other order, a machine made in between would look like an orphan.
	askedAt := a.Store.Now()
	listing, listErr := a.Cloud.ListZones(ctx, zones.Known, zones.Incomplete)
	found, compareErr := a.Store.RecordListing(ctx, fleet.Listing{AskedAt: askedAt, Machines: listing, Failed: compshare.CallFailureOf(listErr)})
	ids, orphansErr := a.Store.OpenOrphans(ctx)
	for _, m := range found.Strays {
		ids = append(ids, m.ID)
		zones.OfOrphans[m.ID] = m.Location
	}
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	swept := Swept{Listed: len(listing), Woken: found.Woken, Orphans: len(ids)}
	for _, id := range ids {
		if err := a.handleOrphan(ctx, id, zones.OfOrphans[id]); err != nil {
			slog.WarnContext(ctx, "an orphan could not be tended", "machine", id, "error", err)
			swept.OrphanError = id + ": " + err.Error()
		}
	}
	a.stopAbandonedTrials(ctx, listing)
	if err := a.sweepImages(ctx, zones); err != nil {
		slog.WarnContext(ctx, "the images could not all be tended", "error", err)
		swept.ImageError = err.Error()
	}
	accountErr := a.reviewCloudAccount(ctx)
	stockErr := a.refreshStock(ctx)
	return swept, errors.Join(restoreErr, listErr, compareErr, orphansErr, accountErr, stockErr)
}

// stopAbandonedTrials covers a trial that was killed during a boot, when the cloud takes no scheduled stop. The machine
// is no orphan, so nothing keeps it from the cloud's reclaim.
func (a *Activities) stopAbandonedTrials(ctx context.Context, listing []lifecycle.Machine) {
	now := a.Store.Now().Time()
	for _, m := range listing {
		if m.Power != lifecycle.On || !trial.IsAbandoned(m, now) {
			continue
		}
		err := a.Cloud.In(m.Location).Stop(ctx, m.ID)
		slog.WarnContext(ctx, "a trial left its machine running, so a stop was sent", "machine", m.ID, "name", m.Name, "error", err)
	}
}

// handleOrphan reads a machine that no PC owns, and does to it what the store decides.
func (a *Activities) handleOrphan(ctx context.Context, id string, location lifecycle.Location) error {
	m, err := a.Cloud.ReadIn(ctx, location, func(zone *compshare.Client) (lifecycle.Machine, error) { return zone.Describe(ctx, id) })
	if err != nil {
		return err
	}
	action, err := a.Store.TendOrphan(ctx, m)
	if action == "" {
		return err
	}
	cloudErr := a.writeToOrphan(ctx, m, action)
	var armErr error
	if cloudErr != nil && action == lifecycle.StopMachine {
		armErr = a.armOrphan(ctx, m)
	}
	return errors.Join(cloudErr, armErr, a.Store.RecordOrphanWrite(ctx, id, compshare.CallFailureOf(cloudErr)))
}

func (a *Activities) writeToOrphan(ctx context.Context, m lifecycle.Machine, action lifecycle.Action) error {
	zone := a.Cloud.In(m.Location)
	switch action {
	case lifecycle.StopMachine:
		return zone.Stop(ctx, m.ID)
	case lifecycle.TerminateMachine:
		return zone.Terminate(ctx, m.ID)
	case lifecycle.KeepMachineAlive:
		return bootOrphan(ctx, zone, m)
	}
	return fmt.Errorf("%s is no write to an orphan", action)
}

// bootOrphan falls back on a boot without a GPU. The next sweep that sees the machine running stops it.
func bootOrphan(ctx context.Context, zone *compshare.Client, m lifecycle.Machine) error {
	err := zone.Start(ctx, m.ID)
	if compshare.CallFailureOf(err).Kind == lifecycle.OutOfStock && m.CanStartWithoutGPU {
		return zone.StartWithoutGPU(ctx, m.ID)
	}
	return err
}

// armOrphan schedules a stop at the cloud for an orphan that our own call could not stop, unless one is scheduled.
func (a *Activities) armOrphan(ctx context.Context, m lifecycle.Machine) error {
	now := a.Store.Now()
	if m.DeadmanAt > now && !lifecycle.DeadmanStale(m.DeadmanAt, now, now) {
		return nil
	}
	return a.Cloud.In(m.Location).Arm(ctx, m.ID, lifecycle.Deadman(now, now))
}
