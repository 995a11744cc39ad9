// Package nodes keeps the customers' machines that work for an app: the credit that they earn, the customers whom they
// bind with a security code, and the credit that they give to those.
package nodes

import (
	"cloudpc/store/internal/db"
)

// Store is this subject's part of store.Store.
type Store struct{ db *db.DB }

// New returns the subject of an open database.
func New(database *db.DB) *Store { return &Store{db: database} }
