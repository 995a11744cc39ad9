package db

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"cloudpc/internal/fault"
)

// maxBatch bounds how long a batch keeps a PC's minute waiting for the writer.
const maxBatch = 64

// batchQueue holds the updates that wait for the next commit.
type batchQueue struct {
	mu       sync.Mutex
	waiting  []queuedUpdate
	draining bool // a goroutine is committing them
}

type queuedUpdate struct {
	fn   func(*Tx) error
	done chan error
}

// UpdateInBatch is Update for small, frequent changes. SQLite has one writer and syncs the disk at each commit, so
// those that arrive during one commit share the next. None returns before it is durable. An error from fn undoes the
// whole batch, which is then run again one by one, so fn should report an everyday refusal some other way.
func (d *DB) UpdateInBatch(ctx context.Context, fn func(*Tx) error) error {
	if d.postgres {
		return d.Update(ctx, fn)
	}
	update := queuedUpdate{fn: fn, done: make(chan error, 1)}
	wasIdle := d.batches.add(update)
	if wasIdle {
		go d.drainBatches(context.WithoutCancel(ctx))
	}
	return <-update.done
}

func (q *batchQueue) add(update queuedUpdate) (wasIdle bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	wasIdle = !q.draining
	q.draining = true
	q.waiting = append(q.waiting, update)
	return wasIdle
}

// take returns the next batch. After an empty one, the queue is idle.
func (q *batchQueue) take() []queuedUpdate {
	q.mu.Lock()
	defer q.mu.Unlock()
	n := min(len(q.waiting), maxBatch)
	batch := q.waiting[:n]
	q.waiting = q.waiting[n:]
	q.draining = n > 0
	return batch
}

func (d *DB) drainBatches(ctx context.Context) {
	for {
		batch := d.batches.take()
		if len(batch) == 0 {
			return
		}
		err := d.commitBatch(ctx, batch)
		retrySingly := err != nil && len(batch) > 1 && !errors.Is(err, fault.Unavailable)
		for i, update := range batch {
			if retrySingly {
				update.done <- d.commitBatch(ctx, batch[i:i+1])
			} else {
				update.done <- err
			}
		}
	}
}

func (d *DB) commitBatch(ctx context.Context, batch []queuedUpdate) (err error) {
	// This goroutine has no request's handler above it to recover from a panic.
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("panic: %v\n%s", p, debug.Stack())
		}
	}()
	return d.Update(ctx, func(tx *Tx) error {
		for _, update := range batch {
			if err := update.fn(tx); err != nil {
				return err
			}
		}
		return nil
	})
}
