package db

import (
	"cmp"
	"maps"
	"slices"
)

// sharedRowShards is how many rows share one sum over all customers, so that on PostgreSQL their transactions do not
// all wait for one row.
const sharedRowShards = 16

// ShardOf returns the row to which a customer's part of such a sum goes.
func (tx *Tx) ShardOf(userID int64) int64 {
	if !tx.postgres {
		return 0 // SQLite has one writer anyway.
	}
	return userID % sharedRowShards
}

type rowCountKey struct {
	table string
	shard int64
}

// CountRows notes that a table which is too long to count for every page has gained n rows of a customer, or lost some.
func (tx *Tx) CountRows(table string, userID, n int64) {
	if tx.rowCounts == nil {
		tx.rowCounts = map[rowCountKey]int64{}
	}
	tx.rowCounts[rowCountKey{table, tx.ShardOf(userID)}] += n
}

func (tx *Tx) saveRowCounts() {
	keys := slices.SortedFunc(maps.Keys(tx.rowCounts), func(a, b rowCountKey) int {
		return cmp.Or(cmp.Compare(a.table, b.table), cmp.Compare(a.shard, b.shard))
	})
	for _, key := range keys {
		tx.Exec(`INSERT INTO row_counts (table_name, shard, n) VALUES (?, ?, ?)
			ON CONFLICT (table_name, shard) DO UPDATE SET n = row_counts.n + excluded.n`, key.table, key.shard, tx.rowCounts[key])
	}
}

// UseRowCount takes the total of an unfiltered query from what CountRows has kept, and counts a filtered one in that
// table alone. Call it after adding the filters.
func (q *Query[T]) UseRowCount(table, alias string) {
	if len(q.conditions) > 0 {
		q.CountIn(table + " " + alias)
		return
	}
	q.Count = func(tx *Tx) int64 {
		return tx.Int(`SELECT `+Sum("n")+` FROM row_counts WHERE table_name = ?`, table)
	}
}
