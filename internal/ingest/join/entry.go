package join

import (
	"cmp"
	"strings"

	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/number"
)

// entry is a sample's cell in one column, still as text.
type entry struct {
	text, unit string
	line       int // 0 if the table does not list the sample
}

func (e entry) missing() bool { return missing.Is(e.text) }

// agrees reports whether two entries can be the same fact.
func (e entry) agrees(other entry) bool {
	if e.missing() || other.missing() {
		return true
	}
	if e.unit != "" && other.unit != "" && unitKey(e.unit) != unitKey(other.unit) {
		return false
	}
	a, aIsNumber := number.Parse(e.text, number.Either)
	b, bIsNumber := number.Parse(other.text, number.Either)
	return strings.EqualFold(e.text, other.text) || (aIsNumber && bIsNumber && a == b)
}

// fill completes an entry from one that agrees with it.
func (e entry) fill(other entry) entry {
	if e.line == 0 || (e.missing() && !other.missing()) {
		other.unit = cmp.Or(other.unit, e.unit)
		return other
	}
	if !other.missing() {
		e.unit = cmp.Or(e.unit, other.unit)
	}
	return e
}
