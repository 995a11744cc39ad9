// Package worker connects to Temporal: it registers workflows and activities, keeps the Schedules, and carries
// the store's work to the workflows.
package worker

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"go.temporal.io/sdk/client"
	sdkworker "go.temporal.io/sdk/worker"

	"cloudpc/activities"
	"cloudpc/internal/lifecycle"
	"cloudpc/store"
	"cloudpc/store/apps"
	"cloudpc/store/fleet"
	"cloudpc/store/messages"
	"cloudpc/store/payments"
	"cloudpc/workflows"
)

// rowWorkflow is the workflow of one kind of row. Its input is a workflows.Input.
type rowWorkflow struct {
	name     string // the function's name, which Temporal uses as the workflow type
	workflow any
}

var workflowByKind = map[store.WorkKind]rowWorkflow{
	fleet.PCWork:          {"CloudPC", workflows.CloudPC},
	messages.DeliveryWork: {"Delivery", workflows.Delivery},
	payments.OrderWork:    {"Order", workflows.Order},
	payments.RefundWork:   {"Refund", workflows.Refund},
	apps.AppSessionWork:   {"AppSession", workflows.AppSession},
}

// Register adds every workflow to a worker, a replayer or a test environment.
func Register(r interface{ RegisterWorkflow(any) }) {
	r.RegisterWorkflow(workflows.Job)
	for _, s := range workflowByKind {
		r.RegisterWorkflow(s.workflow)
	}
}

// cachedWorkflows must be more than the PCs that one worker runs. They tick in turn, so in a smaller cache each
// would push out the next, and every tick would replay its history.
const cachedWorkflows = 25_000

// The size is set in init because the process has one cache, which its first worker makes, and the embedded server
// starts workers of its own before we start ours.
func init() { sdkworker.SetStickyWorkflowCacheSize(cachedWorkflows) }

const (
	// workflowPollers is generous, because a task that finds no poller waiting is written to disk and read back.
	workflowPollers = 12
	// stopTimeout is how long a worker that is shutting down lets its activities finish.
	stopTimeout = 3 * time.Second
)

// priceCutInterval is how often a worker looks for a price cut that its request has left unfinished.
const priceCutInterval = 10 * time.Second

// Start runs workflows and activities until stop is called.
func Start(ctx context.Context, c client.Client, acts *activities.Activities) (stop func(), err error) {
	if acts.Config.TemporalAddress != "" {
		if err := ensureSearchAttributes(ctx, c, acts.Config.TemporalNamespace); err != nil {
			return nil, fmt.Errorf("the search attributes of TEMPORAL_NAMESPACE %s: %w", acts.Config.TemporalNamespace, err)
		}
	}
	acts.Temporal = c
	acts.RestoreWorkflows = func(ctx context.Context) error { return restoreWorkflows(ctx, c, acts.Store) }
	stopWorkers, err := startWorkers(c, acts)
	if err != nil {
		return nil, fmt.Errorf("starting the Temporal worker: %w", err)
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var background sync.WaitGroup
	background.Go(func() { keepSchedules(ctx, c, acts.Config) })
	background.Go(func() { sendOutbox(ctx, acts.Store, acts.Config) })
	background.Go(func() { newStopCourier(acts).run(ctx) })
	background.Go(func() { newMachineWatcher(acts.Store, acts.Cloud, lifecycle.Pace(acts.Config.Minute)).run(ctx) })
	background.Go(func() { newDesktopProber(acts.Store, acts.Config).run(ctx) })
	background.Go(func() { repeat(ctx, priceCutInterval, "a price cut could not be finished", acts.Store.FinishPriceCuts) })
	background.Go(func() {
		// Whatever happened while no worker ran should not wait for the Schedule.
		_, err := acts.Sweep(ctx)
		if err != nil && ctx.Err() == nil {
			slog.Warn("the first sweep did not finish", "error", err)
		}
	})
	return func() {
		cancel()
		stopWorkers()
		background.Wait()
	}, nil
}

// startWorkers starts the worker of the main task queue and those of the lanes, or none.
func startWorkers(c client.Client, acts *activities.Activities) (stop func(), err error) {
	workers := []sdkworker.Worker{newMainWorker(c, acts)}
	for _, p := range lanes {
		w, err := newLaneWorker(c, acts, p)
		if err != nil {
			return nil, err
		}
		workers = append(workers, w)
	}
	for i, w := range workers {
		if err := w.Start(); err != nil {
			stopTogether(workers[:i])
			return nil, err
		}
	}
	return func() { stopTogether(workers) }, nil
}

func stopTogether(workers []sdkworker.Worker) {
	var stopping sync.WaitGroup
	for _, w := range workers {
		stopping.Go(w.Stop)
	}
	stopping.Wait()
}

// newMainWorker has the writes registered too, for those that an earlier release left in its queue.
func newMainWorker(c client.Client, acts *activities.Activities) sdkworker.Worker {
	w := sdkworker.New(c, workflows.TaskQueue, sdkworker.Options{
		MaxHeartbeatThrottleInterval: activities.HeartbeatTimeout / 3,
		// Only this behaviour has pollers of its own for workflows that are not in the cache. With the default, all
		// turn to the cached ones while those have a backlog, and a new or restored workflow waits until that ends.
		WorkflowTaskPollerBehavior: sdkworker.NewPollerBehaviorAutoscaling(sdkworker.PollerBehaviorAutoscalingOptions{
			InitialNumberOfPollers: workflowPollers, MinimumNumberOfPollers: workflowPollers, MaximumNumberOfPollers: workflowPollers,
		}),
		// A task that waits longer for us is replayed from the start, which would make an overload worse.
		StickyScheduleToStartTimeout: max(5*time.Second, acts.Config.Minute/3),
		WorkerStopTimeout:            stopTimeout,
		DeadlockDetectionTimeout:     10 * time.Second, // A busy host is not a deadlock.
	})
	Register(w)
	w.RegisterActivity(acts)
	return w
}
