// Package books reads what the other subjects have recorded: the ledger's lists, the dashboards, finance's figures and
// reports, and the metrics. It also runs the jobs that span them all: the audit, retention and the review of tiers.
package books

import (
	"cloudpc/internal/instant"
	"cloudpc/store/internal/db"
)

// Store is this subject's part of store.Store.
type Store struct{ db *db.DB }

// New returns the subject of an open database.
func New(database *db.DB) *Store { return &Store{db: database} }

func (s *Store) today() instant.Day { return s.db.Clock().Day(s.db.Zone()) }
