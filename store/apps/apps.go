// Package apps keeps the software that is charged to the same wallet as a PC: the apps and who may use them, their
// keys, each use and its charge, and the sessions whose minutes are split among participants.
package apps

import (
	"cloudpc/internal/metering"
	"cloudpc/store/internal/db"
)

// Store is this subject's part of store.Store.
type Store struct {
	db    *db.DB
	guard metering.Guard // counts this process's recent requests, for the rate limits and the locking of keys
}

// New returns the subject of an open database.
func New(database *db.DB) *Store { return &Store{db: database} }
