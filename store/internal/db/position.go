package db

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/jmoiron/sqlx"
)

// errEnoughRows ends a read after its first row.
var errEnoughRows = errors.New("no more rows are wanted")

// GetByPosition is Get for the busiest routes. fields points to integers, strings and booleans, in the query's order.
// The slice is overwritten.
func (tx *Tx) GetByPosition(fields []any, query string, args ...any) bool {
	err := tx.eachRow(query, args, func(rows *sqlx.Rows) error {
		tx.failStatement(query, scanByPosition(rows, fields))
		return errEnoughRows
	})
	return errors.Is(err, errEnoughRows) && tx.err == nil
}

// AllByPosition is All in the same way.
func AllByPosition[T any](tx *Tx, fields func(*T) []any, query string, args ...any) []T {
	var all []T
	err := tx.eachRow(query, args, func(rows *sqlx.Rows) error {
		var row T
		tx.failStatement(query, scanByPosition(rows, fields(&row)))
		all = append(all, row)
		return tx.err
	})
	if err != nil {
		return nil
	}
	return all
}

// scanByPosition spares package sql the conversions. It fills a named integer, such as an amount or an instant, by
// printing the number and parsing it again.
func scanByPosition(rows *sqlx.Rows, fields []any) error {
	scanners := make([]fieldScanner, len(fields))
	for i, field := range fields {
		scanners[i].pointer = field
		fields[i] = &scanners[i]
	}
	return rows.Scan(fields...)
}

type fieldScanner struct{ pointer any }

// Scan takes an integer for a boolean, since SQLite gives one for any that is not a plain column.
func (s *fieldScanner) Scan(column any) error {
	field := reflect.ValueOf(s.pointer).Elem()
	number, isNumber := column.(int64)
	text, isText := column.(string)
	truth, isTruth := column.(bool)
	switch {
	case isNumber && field.CanInt():
		field.SetInt(number)
	case isText && field.Kind() == reflect.String:
		field.SetString(text)
	case (isTruth || isNumber) && field.Kind() == reflect.Bool:
		field.SetBool(truth || number != 0)
	default:
		return fmt.Errorf("a %T cannot be stored in a %s", column, field.Type())
	}
	return nil
}
