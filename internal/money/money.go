// Package money holds amounts of CNY exactly.
package money

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// Amount is a number of ten-thousandths of a yuan.
type Amount int64

const (
	// Fen is the smallest amount that a person pays or is paid.
	Fen Amount = 100
	// Yuan is one yuan.
	Yuan Amount = 10_000
	// Max bounds a balance, far below the point at which sums of balances overflow.
	Max = 1_000_000_000 * Yuan

	// Decimals is the precision of prices and balances.
	Decimals = 4
)

// Errors from Parse.
var (
	ErrSyntax    = errors.New("not a number")
	ErrPrecision = errors.New("too many decimal places")
	ErrRange     = errors.New("out of range")
)

// Parse reads a decimal number of yuan. It never rounds.
func Parse(s string) (Amount, error) {
	units, err := parseUnits(s, Decimals)
	return Amount(units), err
}

// parseUnits reads a decimal number as a count of its last decimal place.
func parseUnits(s string, decimals int32) (int64, error) {
	if len(s) > 64 {
		return 0, ErrRange
	}
	d, err := decimal.NewFromString(s)
	// The library would take a sign after the point.
	if err != nil || strings.HasPrefix(s, ".-") || strings.HasPrefix(s, ".+") {
		return 0, ErrSyntax
	}
	// Scaling by an exponent such as 1e999999999 would exhaust memory.
	if d.Exponent() > 64 {
		return 0, ErrRange
	}
	if d.Exponent() < -64 {
		return 0, ErrPrecision
	}
	d = d.Shift(decimals)
	if d.Abs().GreaterThan(decimal.NewFromInt(1 << 62)) {
		return 0, ErrRange
	}
	if !d.IsInteger() {
		return 0, ErrPrecision
	}
	return d.IntPart(), nil
}

// MustParse is Parse for constants; it panics on a bad one.
func MustParse(s string) Amount {
	a, err := Parse(s)
	if err != nil {
		panic(fmt.Sprintf("amount %q: %v", s, err))
	}
	return a
}

// Times is the cost of n units at price a.
func (a Amount) Times(n int64) Amount { return a * Amount(n) }

// String gives yuan with two decimals, or as many more as the amount needs.
func (a Amount) String() string { return formatUnits(int64(a), int64(Yuan)) }

func formatUnits(units, perYuan int64) string {
	return string(appendUnits(make([]byte, 0, 32), units, perYuan))
}

func appendUnits(text []byte, units, perYuan int64) []byte {
	whole, part := units/perYuan, units%perYuan
	if units < 0 {
		text = append(text, '-')
		whole, part = -whole, -part
	}
	text = strconv.AppendInt(text, whole, 10)
	point := len(text)
	// Adding a yuan pads the fraction with leading zeros, and the point then takes the place of its digit.
	text = strconv.AppendInt(text, perYuan+part, 10)
	text[point] = '.'
	const pointAndFen = len(".00")
	return text[:max(point+pointAndFen, len(bytes.TrimRight(text, "0")))]
}

// MarshalJSON writes an exact JSON number.
func (a Amount) MarshalJSON() ([]byte, error) {
	return appendUnits(make([]byte, 0, 16), int64(a), int64(Yuan)), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (a *Amount) UnmarshalJSON(b []byte) (err error) {
	if string(b) != "null" {
		*a, err = Parse(string(b))
	}
	return err
}

// WholeFen drops the part of an amount that is too small for a gateway or a bank to pay.
func WholeFen(a Amount) Amount { return a / Fen * Fen }
