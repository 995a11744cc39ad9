package db

import "sync"

// AllCustomers stands for every customer in NotifyWatchers.
const AllCustomers = 0

// watchers are the event streams of this process, by customer.
type watchers struct {
	mu     sync.Mutex
	byUser map[int64]map[chan struct{}]bool
}

// Watch returns a channel that fires after this process commits a change to a customer's PC, wallet or inbox.
func (d *DB) Watch(userID int64) (changed <-chan struct{}, stop func()) {
	channel := make(chan struct{}, 1)
	d.watchers.add(userID, channel)
	return channel, func() { d.watchers.remove(userID, channel) }
}

// NotifyWatchers fires a customer's watchers once the transaction has committed.
func (tx *Tx) NotifyWatchers(userID int64) { tx.changedUsers = append(tx.changedUsers, userID) }

func (w *watchers) add(userID int64, channel chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byUser == nil {
		w.byUser = map[int64]map[chan struct{}]bool{}
	}
	if w.byUser[userID] == nil {
		w.byUser[userID] = map[chan struct{}]bool{}
	}
	w.byUser[userID][channel] = true
}

func (w *watchers) remove(userID int64, channel chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.byUser[userID], channel)
	if len(w.byUser[userID]) == 0 {
		delete(w.byUser, userID)
	}
}

func (w *watchers) notify(userID int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if userID != AllCustomers {
		fire(w.byUser[userID])
		return
	}
	for _, channels := range w.byUser {
		fire(channels)
	}
}

// fire never blocks: a watcher that has yet to take the last signal will see this change too.
func fire(channels map[chan struct{}]bool) {
	for channel := range channels {
		select {
		case channel <- struct{}{}:
		default:
		}
	}
}
