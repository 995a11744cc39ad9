package main

import (
	"context"

	"github.com/spf13/cobra"
)

// withTrial gives doctor the flags of the trial.
func withTrial(cmd *cobra.Command) *cobra.Command { return cmd }

// checkTrialMachines reports the machines that a trial has left at the cloud.
func (d *doctor) checkTrialMachines(context.Context) {}
