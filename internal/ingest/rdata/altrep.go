package rdata

import (
	"math"
	"strconv"
)

// deferred is a vector that R saved as a rule and not as elements: a sequence
// such as 1:n, or the text that as.character would make of some numbers.
type deferred struct {
	length int

	start, step float64 // of a sequence

	numbers *value // of a text
	penalty int    // R's option scipen at the time
}

// readAltrep reads a vector in an alternative representation: its class, its state and its attributes.
func (d *decoder) readAltrep() *value {
	info, state := d.read(), d.read()
	v := d.newValue(typeAltrep)
	if class := info.cell(0); v != nil && class != nil && d.ok() {
		v.name = class.name
		d.fail(v.restore(state))
	}
	d.readAttributes(v)
	return v
}

// cell returns a value of a pairlist by position.
func (v *value) cell(i int) *value {
	if !v.is(typePairlist) || i >= len(v.bindings) {
		return nil
	}
	return v.bindings[i].value
}

// restore fills an ALTREP vector from its state. One of a class that is not R's own stays of type typeAltrep.
func (v *value) restore(state *value) error {
	switch v.name {
	case "compact_intseq", "compact_realseq": // The state is the length, the start and the step.
		length, start, step := state.number(0), state.number(1), state.number(2)
		if !(length >= 0 && length <= 1<<52) || math.IsNaN(start) || math.Abs(step) != 1 {
			return damaged("a sequence without a rule")
		}
		v.kind, v.deferred = typeDouble, &deferred{length: int(length), start: start, step: step}
		if v.name == "compact_intseq" {
			v.kind = typeInteger
		}
	case "deferred_string": // The state is the numbers and the penalty.
		numbers, penalty := state.cell(0), state.cell(1).number(0)
		if !numbers.is(typeInteger, typeDouble) || math.IsNaN(penalty) {
			return damaged("a text without its numbers")
		}
		v.kind, v.deferred = typeCharacter, &deferred{length: numbers.length(), numbers: numbers, penalty: int(penalty)}
	case "wrap_logical", "wrap_integer", "wrap_real", "wrap_complex", "wrap_raw", "wrap_string", "wrap_list":
		wrapped := state.cell(0) // The state is the vector and what is known of its order.
		if state.is(typeList) {
			wrapped = state.item(0)
		}
		if !wrapped.isAtomic() && !wrapped.is(typeComplex, typeRaw, typeList, typeAltrep) {
			return damaged("a wrapper around nothing")
		}
		*v = *wrapped
		v.attributes = nil
	}
	return nil
}

// text returns one element of a deferred text.
func (d *deferred) text(i int) string {
	switch x := d.numbers.number(i); {
	case math.IsNaN(x):
		return naText
	case d.numbers.kind == typeInteger:
		return strconv.Itoa(int(x))
	default:
		return asCharacter(x, d.penalty)
	}
}
