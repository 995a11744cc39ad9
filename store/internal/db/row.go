package db

import (
	"reflect"
	"strings"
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

// Column is a field of a struct that has a db tag.
type Column struct {
	Name  string
	Value any
}

// Columns lists a struct's columns, with those of the structs that it embeds.
func Columns(row any) []Column { return appendColumns(nil, reflect.ValueOf(row)) }

func appendColumns(columns []Column, row reflect.Value) []Column {
	for i := range row.NumField() {
		field := row.Type().Field(i)
		name := field.Tag.Get("db")
		if field.Anonymous && name == "" {
			columns = appendColumns(columns, row.Field(i))
		} else if name != "" && name != "-" {
			columns = append(columns, Column{name, row.Field(i).Interface()})
		}
	}
	return columns
}

// Insert adds a struct as a row, and returns its id, which is generated unless the struct has one.
func (tx *Tx) Insert(table string, row any) int64 {
	var names []string
	var values []any
	for _, column := range Columns(row) {
		if column.Name == "id" && column.Value == int64(0) {
			continue
		}
		names = append(names, column.Name)
		values = append(values, column.Value)
	}
	return tx.Int("INSERT INTO "+table+" ("+strings.Join(names, ", ")+") VALUES ("+Placeholders(len(names))+") RETURNING id", values...)
}

// Save writes the columns in which a row differs from what was loaded, and reports whether there were any.
func Save[T comparable](tx *Tx, table string, id int64, loaded, row T) bool {
	if loaded == row {
		return false
	}
	before := Columns(loaded)
	var assignments []string
	var values []any
	for i, column := range Columns(row) {
		if column.Value != before[i].Value {
			assignments = append(assignments, column.Name+" = ?")
			values = append(values, column.Value)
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
