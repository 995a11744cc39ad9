package apiserver

import (
	"reflect"

	"cloudpc/internal/instant"
)

const (
	kilobyte = 1 << 10
	// maxBody is the most that any route takes, except the import of customers, whose file is in base64.
	maxBody       = 1 << 20
	maxImportBody = 3 << 20
	maxNesting    = 32
	// Every route has this much room to spare, for unknown fields and stray spaces.
	spareBytes  = 16 * kilobyte
	spareValues = 1000
	// bytesPerValue allows for a field's name, its indentation, and a number or a time in any accepted form.
	bytesPerValue = 128
	// bytesPerCharacter is the longest way to write one in JSON, as two \u escapes.
	bytesPerCharacter = 12
)

// inputSize measures a request's input. Each object, list and scalar is one value.
type inputSize struct{ bytes, values int64 }

// uploadLimit is for a body that the handler reads itself. A gateway's callback has some 30 fields in 2 KB.
var uploadLimit = inputSize{bytes: 64 * kilobyte, values: spareValues}

// inputLimit is what a route with this input takes: the largest valid one, and room to spare.
func inputLimit(in reflect.Type) inputSize {
	largest := largestInput(in, field{})
	wholeKilobytes := (largest.bytes + kilobyte - 1) / kilobyte * kilobyte
	return inputSize{bytes: min(wholeKilobytes+spareBytes, maxBody), values: largest.values + spareValues}
}

// largestInput is the size of the largest value of a type that a field's rules allow.
func largestInput(t reflect.Type, f field) inputSize {
	size := inputSize{bytes: bytesPerValue, values: 1}
	switch {
	case t.Kind() == reflect.Pointer:
		return largestInput(t.Elem(), f)
	case t.Kind() == reflect.Struct:
		for _, member := range fieldsOf(t) {
			size.add(1, largestInput(member.Type, member))
		}
	case t.Kind() == reflect.Slice:
		_, items := f.bounds(maxItems)
		size.add(items, largestInput(t.Elem(), field{}))
	case isFreeText(t):
		_, characters := f.bounds(maxText)
		size.bytes += characters * bytesPerCharacter
	}
	return size
}

func (s *inputSize) add(times int64, part inputSize) {
	s.bytes += times * part.bytes
	s.values += times * part.values
}

func isFreeText(t reflect.Type) bool {
	return t.Kind() == reflect.String && t != reflect.TypeFor[instant.Day]() && !t.Implements(reflect.TypeFor[enumeration]())
}
