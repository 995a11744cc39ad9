package db

import (
	"strings"
	"time"
)

// Filter builds a WHERE clause. Its SQL comes only from the store's own code; input goes in Args.
type Filter struct {
	conditions []string
	// Args are the values of the placeholders. Those of a statement's earlier clauses are set first.
	Args []any
}

// And adds a condition.
func (f *Filter) And(condition string, args ...any) {
	f.conditions = append(f.conditions, "("+condition+")")
	f.Args = append(f.Args, args...)
}

// Equal adds a condition unless the value is zero.
func Equal[T comparable](f *Filter, column string, value T) {
	var zero T
	if value != zero {
		f.And(column+" = ?", value)
	}
}

// In adds a condition unless there are no values.
func In[T any](f *Filter, column string, values []T) {
	if len(values) == 0 {
		return
	}
	f.And(column + " IN (" + Placeholders(len(values)) + ")")
	for _, value := range values {
		f.Args = append(f.Args, value)
	}
}

// Whether keeps the rows that meet a condition, or those that do not, unless want is nil.
func (f *Filter) Whether(want *bool, condition string) {
	if want != nil {
		f.And("("+condition+") = ?", *want)
	}
}

// Search keeps the rows in which one of the columns contains text, unless that is empty.
func (f *Filter) Search(text string, columns ...string) {
	if text != "" {
		condition, args := Contains(text, columns...)
		f.And(condition, args...)
	}
}

var escapeLike = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// Contains returns the condition that one of the columns contains text, in any case.
func Contains(text string, columns ...string) (condition string, args []any) {
	pattern := "%" + escapeLike.Replace(text) + "%"
	tests := make([]string, len(columns))
	for i, column := range columns {
		tests[i] = "lower(" + column + `) LIKE lower(?) ESCAPE '\'`
		args = append(args, pattern)
	}
	return strings.Join(tests, " OR "), args
}

// DayIn filters a column of days.
func (f *Filter) DayIn(column string, p Period) {
	if p.StartDate != "" {
		f.And(column+" >= ?", p.StartDate)
	}
	if p.EndDate != "" {
		f.And(column+" <= ?", p.EndDate)
	}
}

// InstantIn filters a column of instants.
func (f *Filter) InstantIn(column string, p Period, zone *time.Location) {
	if p.StartDate != "" {
		f.And(column+" >= ?", p.StartDate.Start(zone))
	}
	if p.EndDate != "" {
		f.And(column+" < ?", p.EndDate.Add(1).Start(zone))
	}
}

// Where returns the clause with a space before it, or nothing if there is no condition.
func (f *Filter) Where() string {
	if len(f.conditions) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(f.conditions, " AND ")
}
