package db

import (
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
)

// Period filters by days in TIMEZONE, both ends included.
type Period struct {
	StartDate instant.Day `json:"start_date"`
	EndDate   instant.Day `json:"end_date"`
}

// Check refuses a period that ends before it starts.
func (p Period) Check() error {
	if p.EndDate != "" && p.EndDate < p.StartDate {
		return fault.Field("end_date", i18n.T("不能早于 start_date", "must not be before start_date"))
	}
	return nil
}

// Between returns the period from one day to another.
func Between(first, last instant.Day) Period { return Period{StartDate: first, EndDate: last} }

// Span is a length of calendar. A week begins on Monday.
type Span string

// The spans.
const (
	ByDay   Span = "day"
	ByWeek  Span = "week"
	ByMonth Span = "month"
)

// Values lists the spans.
func (Span) Values() []string { return []string{"day", "week", "month"} }

// PeriodAround returns the day, week or month that a day is in.
func PeriodAround(day instant.Day, span Span) Period {
	switch span {
	case ByWeek:
		daysSinceMonday := (int(day.Start(time.UTC).Time().UTC().Weekday()) + 6) % 7
		monday := day.Add(-daysSinceMonday)
		return Between(monday, monday.Add(6))
	case ByMonth:
		firstOfNextMonth := day.Month().Add(31).Month()
		return Between(day.Month(), firstOfNextMonth.Add(-1))
	}
	return Between(day, day)
}
