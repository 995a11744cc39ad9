package db

import (
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Ref is the result of a write that has nothing to report but the row that it changed.
type Ref struct {
	ID int64 `json:"id"`
}

// Count is the result of a write to several rows.
type Count struct {
	Changed int64 `json:"changed"`
}

// Target names the row that a route acts on.
type Target struct {
	ID int64 `path:"id"`
}

// column is a field of a struct that has a db tag.
type column struct {
	name  string
	index []int // the path to it, through any embedded structs
}

// columnsByType spares each write the reading of its struct's tags.
var columnsByType sync.Map

func columnsOf(row reflect.Type) []column {
	if cached, ok := columnsByType.Load(row); ok {
		return cached.([]column)
	}
	columns := findColumns(row, nil)
	columnsByType.Store(row, columns)
	return columns
}

func findColumns(row reflect.Type, parent []int) []column {
	var columns []column
	for field := range row.Fields() {
		name := field.Tag.Get("db")
		index := slices.Concat(parent, field.Index)
		if field.Anonymous && name == "" {
			columns = append(columns, findColumns(field.Type, index)...)
		} else if name != "" && name != "-" {
			columns = append(columns, column{name, index})
		}
	}
	return columns
}

// ColumnValues returns a struct's columns by name.
func ColumnValues(row any) map[string]any {
	fields := reflect.ValueOf(row)
	values := map[string]any{}
	for _, c := range columnsOf(fields.Type()) {
		values[c.name] = fields.FieldByIndex(c.index).Interface()
	}
	return values
}

// Insert adds a struct as a row, and returns its id, which is generated unless the struct has one.
func (tx *Tx) Insert(table string, row any) int64 {
	fields := reflect.ValueOf(row)
	columns := columnsOf(fields.Type())
	names := make([]string, 0, len(columns))
	values := make([]any, 0, len(columns))
	for _, c := range columns {
		field := fields.FieldByIndex(c.index)
		if c.name == "id" && field.IsZero() {
			continue
		}
		names = append(names, c.name)
		values = append(values, field.Interface())
	}
	insert := "INSERT INTO " + table + " (" + strings.Join(names, ", ") + ") VALUES (" + Placeholders(len(names)) + ")"
	if tx.postgres || slices.Contains(names, "id") {
		return tx.Int(insert+" RETURNING id", values...)
	}
	return tx.insertForRowID(insert, values)
}

// insertForRowID is for SQLite, where RETURNING builds a temporary table for each statement.
func (tx *Tx) insertForRowID(insert string, values []any) int64 {
	if tx.err != nil {
		return 0
	}
	result, err := tx.sql.ExecContext(tx.ctx, tx.rebind(insert), PlainValues(values...)...)
	if err != nil {
		tx.failStatement(insert, err)
		return 0
	}
	id, err := result.LastInsertId()
	tx.failStatement(insert, err)
	return id
}

// Save writes the columns in which a row differs from what was loaded, and reports whether there were any.
func Save[T comparable](tx *Tx, table string, id int64, loaded, row T) bool {
	if loaded == row {
		return false
	}
	before, after := reflect.ValueOf(loaded), reflect.ValueOf(row)
	var assignments []string
	var values []any
	for _, c := range columnsOf(after.Type()) {
		field := after.FieldByIndex(c.index)
		if !field.Equal(before.FieldByIndex(c.index)) {
			assignments = append(assignments, c.name+" = ?")
			values = append(values, field.Interface())
		}
	}
	if len(assignments) == 0 {
		return false
	}
	changed := tx.Exec("UPDATE "+table+" SET "+strings.Join(assignments, ", ")+" WHERE id = ?", append(values, id)...)
	return changed > 0
}

// SetIfGiven copies an optional input over a value.
func SetIfGiven[T any](value, input *T) {
	if input != nil {
		*value = *input
	}
}
