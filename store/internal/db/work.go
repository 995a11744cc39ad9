package db

import (
	"context"
	"fmt"
)

// WorkKind is a kind of row that has a workflow for as long as it is unfinished.
type WorkKind string

var unfinishedQueries = map[WorkKind]string{}

// DefineWork declares a kind with the query for its unfinished ids, from which the sweep restores lost workflows.
// It is for the declarations of package-level variables.
func DefineWork(kind WorkKind, unfinishedQuery string) WorkKind {
	unfinishedQueries[kind] = unfinishedQuery
	return kind
}

// WakeSignal wakes a workflow for anything but a PC's command, whose signal has the command's name.
const WakeSignal = "wake"

// Work asks for a row's workflow to be running, and signals it.
type Work struct {
	Kind   WorkKind
	ID     int64
	Signal string // empty to only start it
}

// WorkflowID is the id of the row's workflow, such as cloudpc-12.
func (w Work) WorkflowID() string { return fmt.Sprintf("%s-%d", w.Kind, w.ID) }

// OnWork sets the function that carries work to Temporal.
func (d *DB) OnWork(dispatch func(Work)) { d.dispatch = dispatch }

// Dispatch hands over work that depends on no transaction.
func (d *DB) Dispatch(work Work) { d.dispatch(work) }

// DispatchAfterCommit hands over work once the transaction has committed.
func (tx *Tx) DispatchAfterCommit(work Work) { tx.work = append(tx.work, work) }

// Unfinished lists the rows of a kind that must have a workflow.
func (d *DB) Unfinished(ctx context.Context, kind WorkKind) ([]int64, error) {
	return Read(ctx, d, func(tx *Tx) ([]int64, error) {
		return All[int64](tx, unfinishedQueries[kind]), nil
	})
}
