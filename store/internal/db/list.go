package db

import (
	"context"
	"slices"

	"cloudpc/internal/i18n"
)

// Query is a SELECT that has not run yet. It runs inside a transaction, or leaves the store as a List.
type Query[T any] struct {
	Filter
	Columns string
	From    string
	OrderBy string
	// Count is a quicker way to the total than counting the rows, if there is one.
	Count func(*Tx) int64
	// AfterRead fills in the fields that no column holds, such as texts in the reader's language.
	AfterRead func(*T, i18n.Lang)
}

// Select begins a query.
func Select[T any](columns, from, orderBy string) *Query[T] {
	return &Query[T]{Columns: columns, From: from, OrderBy: orderBy}
}

// CountIn counts in the one table that the filters concern, without the joins.
func (q *Query[T]) CountIn(table string) {
	q.Count = func(tx *Tx) int64 { return tx.Int("SELECT COUNT(*) FROM "+table+q.Where(), q.Args...) }
}

func (q *Query[T]) text() string {
	return "SELECT " + q.Columns + " FROM " + q.From + q.Where() + " ORDER BY " + q.OrderBy
}

func (q *Query[T]) total(tx *Tx) int64 {
	if q.Count != nil {
		return q.Count(tx)
	}
	return tx.Int("SELECT COUNT(*) FROM "+q.From+q.Where(), q.Args...)
}

func (q *Query[T]) afterRead(row *T, lang i18n.Lang) {
	if q.AfterRead != nil {
		q.AfterRead(row, lang)
	}
}

func (q *Query[T]) read(tx *Tx, lang i18n.Lang, text string, args []any) []T {
	rows := All[T](tx, text, args...)
	for i := range rows {
		q.afterRead(&rows[i], lang)
	}
	return rows
}

// All reads every row.
func (q *Query[T]) All(tx *Tx, lang i18n.Lang) []T { return q.read(tx, lang, q.text(), q.Args) }

// Rows reads at most limit rows, after skipping offset.
func (q *Query[T]) Rows(tx *Tx, lang i18n.Lang, limit, offset int64) []T {
	return q.read(tx, lang, q.text()+" LIMIT ? OFFSET ?", slices.Concat(q.Args, []any{limit, offset}))
}

// First returns the first row, or the error ifMissing.
func (q *Query[T]) First(tx *Tx, lang i18n.Lang, ifMissing error) (row T, err error) {
	rows := q.Rows(tx, lang, 1, 0)
	if len(rows) == 0 {
		return row, ifMissing
	}
	return rows[0], nil
}

// List hands the query to a caller outside the store.
func (q *Query[T]) List(d *DB) *List[T] { return &List[T]{db: d, query: q} }

// List is a query that has not run yet. It can be read a page at a time, or streamed.
type List[T any] struct {
	db    *DB
	query *Query[T]
}

// Page reads one page, counted from 1, and the number of rows in all pages.
func (l *List[T]) Page(ctx context.Context, lang i18n.Lang, page, size int64) (rows []T, total int64, err error) {
	err = l.db.View(ctx, func(tx *Tx) error {
		rows = l.query.Rows(tx, lang, size, (page-1)*size)
		total = l.query.total(tx)
		return nil
	})
	return rows, total, err
}

// Stream gives begin the number of rows, and then gives visit each row.
func (l *List[T]) Stream(ctx context.Context, lang i18n.Lang, begin func(total int64) error, visit func(*T) error) error {
	return l.db.View(ctx, func(tx *Tx) error {
		total := l.query.total(tx)
		if tx.err != nil {
			return tx.err
		}
		if err := begin(total); err != nil {
			return err
		}
		return Each(tx, func(row *T) error {
			l.query.afterRead(row, lang)
			return visit(row)
		}, l.query.text(), l.query.Args...)
	})
}
