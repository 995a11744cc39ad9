package workflows

import (
	"errors"
	"time"

	"go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"cloudpc/activities"
)

// JobInput names a scheduled job and the activity that does it.
type JobInput struct {
	Name     string        `json:"name"`
	Activity string        `json:"activity"`
	Retry    time.Duration `json:"retry"`
}

// Job is one run of a Schedule. It raises an alert if three attempts fail, and resolves it when one works.
// Each job finds its own work in SQL, so a run makes up for any that were missed.
func Job(ctx workflow.Context, in JobInput) error {
	ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: 6 * time.Hour,
		HeartbeatTimeout:    activities.HeartbeatTimeout,
		RetryPolicy:         &temporal.RetryPolicy{InitialInterval: in.Retry, BackoffCoefficient: 1, MaximumAttempts: 3},
	})
	err := workflow.ExecuteActivity(ctx, in.Activity).Get(ctx, nil)
	recordErr := executeLocal(ctx, acts.RecordJob, in.Name, err == nil).Get(ctx, nil)
	return errors.Join(err, recordErr)
}
