package db

import (
	"database/sql"
	"errors"
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"

	"github.com/jmoiron/sqlx"

	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

// Exec runs a statement, and returns the number of rows that it changed.
func (tx *Tx) Exec(query string, args ...any) int64 {
	if tx.err != nil {
		return 0
	}
	result, err := tx.sql.ExecContext(tx.ctx, tx.rebind(query), PlainValues(args...)...)
	if err != nil {
		tx.failStatement(query, err)
		return 0
	}
	changed, err := result.RowsAffected()
	tx.failStatement(query, err)
	return changed
}

// Get reads one row, and reports whether there was one.
func (tx *Tx) Get(dest any, query string, args ...any) bool {
	if tx.err != nil {
		return false
	}
	err := tx.sql.GetContext(tx.ctx, dest, tx.rebind(query), PlainValues(args...)...)
	if !errors.Is(err, sql.ErrNoRows) {
		tx.failStatement(query, err)
	}
	return err == nil
}

// Lock is Get for a row that nobody else may change until the transaction ends. It reads the clock again, so that the
// instants recorded under a lock rise from one transaction to the next.
func (tx *Tx) Lock(dest any, query string, args ...any) bool {
	if tx.postgres {
		query += " FOR NO KEY UPDATE"
	}
	found := tx.Get(dest, query, args...)
	tx.now = tx.Clock()
	return found
}

// SkipLocked ends a SELECT so that it locks the rows that are free and passes over the others. SQLite has one writer,
// and needs nothing.
func (tx *Tx) SkipLocked() string {
	if tx.postgres {
		return " FOR NO KEY UPDATE SKIP LOCKED"
	}
	return ""
}

// LockRow is Lock for a row whose columns are not needed.
func (tx *Tx) LockRow(table string, id int64) bool {
	return tx.Lock(new(int64), `SELECT id FROM `+table+` WHERE id = ?`, id)
}

// Int reads one integer, or 0 if there is no row.
func (tx *Tx) Int(query string, args ...any) int64 {
	var n int64
	tx.Get(&n, query, args...)
	return n
}

// Amount is Int for money.
func (tx *Tx) Amount(query string, args ...any) money.Amount {
	return money.Amount(tx.Int(query, args...))
}

// Instant is Int for a time.
func (tx *Tx) Instant(query string, args ...any) instant.Instant {
	return instant.Instant(tx.Int(query, args...))
}

// Exists reports whether a query for one integer, such as an id, finds a row.
func (tx *Tx) Exists(query string, args ...any) bool { return tx.Get(new(int64), query, args...) }

// All reads every row. The result is never nil, so that it is [] in JSON.
func All[T any](tx *Tx, query string, args ...any) []T {
	rows := []T{}
	if tx.err != nil {
		return rows
	}
	err := tx.sql.SelectContext(tx.ctx, &rows, tx.rebind(query), PlainValues(args...)...)
	tx.failStatement(query, err)
	return rows
}

// Each streams rows to visit, which may not use the transaction. It stops at the first error, and returns it.
func Each[T any](tx *Tx, visit func(*T) error, query string, args ...any) error {
	return tx.eachRow(query, args, func(rows *sqlx.Rows) error {
		var row T
		tx.failStatement(query, rows.StructScan(&row))
		if tx.err != nil {
			return tx.err
		}
		return visit(&row)
	})
}

func (tx *Tx) eachRow(query string, args []any, visit func(*sqlx.Rows) error) error {
	if tx.err != nil {
		return tx.err
	}
	rows, err := tx.sql.QueryxContext(tx.ctx, tx.rebind(query), PlainValues(args...)...)
	if err != nil {
		tx.failStatement(query, err)
		return tx.err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	tx.failStatement(query, rows.Err())
	return tx.err
}

// failStatement fails the transaction with a statement's error, if it has one, and names the function that ran it and
// the start of its text. The arguments are left out, because they may be secret.
func (tx *Tx) failStatement(query string, err error) {
	if err == nil {
		return
	}
	words := strings.Fields(query)
	tx.Fail(fmt.Errorf("%s: %s: %w", callingFunction(), strings.Join(words[:min(len(words), 6)], " "), err))
}

// callingFunction names the nearest function on the stack that is outside this package.
func callingFunction() string {
	var stack [16]uintptr
	depth := runtime.Callers(1, stack[:])
	frames := runtime.CallersFrames(stack[:depth])
	for {
		frame, more := frames.Next()
		name := path.Base(frame.Function)
		if !more || !strings.HasPrefix(name, "db.") {
			return name
		}
	}
}

// PlainValues strips named types, which pgx would otherwise send, and a MAC would cover, by their String method.
func PlainValues(args ...any) []any {
	values := make([]any, len(args))
	for i, arg := range args {
		value := reflect.ValueOf(arg)
		switch {
		case value.CanInt():
			values[i] = value.Int()
		case value.Kind() == reflect.String:
			values[i] = value.String()
		default:
			values[i] = arg
		}
	}
	return values
}

// Placeholders returns n of them, with commas between.
func Placeholders(n int) string { return strings.TrimSuffix(strings.Repeat("?, ", n), ", ") }

// Sum is SUM as an integer that is never NULL, in both dialects.
func Sum(expression string) string { return "CAST(COALESCE(SUM(" + expression + "), 0) AS BIGINT)" }
