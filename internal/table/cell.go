package table

import (
	"math"
	"strconv"
	"strings"
)

type kind uint8

const (
	nullKind kind = iota
	textKind
	integerKind
	realKind
)

// Cell is one value. The zero Cell is null.
type Cell struct {
	text  string // all digits of a number
	shown string // what people see instead, if hasShown
	kind  kind

	hasShown bool
}

// Text is a text cell.
func Text(text string) Cell { return Cell{kind: textKind, text: text} }

// TextOrNull is null for empty text.
func TextOrNull(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Text(text)
}

// Int is a whole number.
func Int[N int | int64](n N) Cell {
	return Cell{kind: integerKind, text: strconv.FormatInt(int64(n), 10)}
}

// IntOrNull is null for zero.
func IntOrNull[N int | int64](n N) Cell {
	if n == 0 {
		return Cell{}
	}
	return Int(n)
}

// Flag is 1 or 0 for programs, as in SQL, and "yes" or nothing for people.
func Flag(set bool) Cell {
	if set {
		return Int(1).Shown("yes")
	}
	return Int(0).Shown("")
}

// Number has full precision for programs and four digits for people. NaN is null.
func Number(x float64) Cell {
	switch {
	case math.IsNaN(x):
		return Cell{}
	case math.IsInf(x, 0):
		return Text(strings.TrimPrefix(Exact(x), "+")) // JSON has no such number
	}
	return Cell{kind: realKind, text: Exact(x)}
}

// Short is a Number that people see to three digits, without trailing zeros.
func Short(x float64) Cell { return Number(x).Shown(Brief(x)) }

// Shown sets what people see, unless the cell is null.
func (c Cell) Shown(text string) Cell {
	c.shown, c.hasShown = text, c.kind != nullKind
	return c
}

// String returns what people see, before escaping.
func (c Cell) String() string {
	if c.hasShown {
		return c.shown
	}
	if c.kind == realKind {
		x, _ := strconv.ParseFloat(c.text, 64) // Exact wrote it
		return Rounded(x)
	}
	return c.text
}

// LayoutBytes estimates the memory that the cell takes while its table is laid out for people.
// The factors were measured: the layout holds several copies of each text, and pads it.
func (c Cell) LayoutBytes() int64 {
	const perCell, perByte = 400, 16
	return perCell + perByte*int64(len(c.text))
}

func (c Cell) isNumber() bool { return c.kind == integerKind || c.kind == realKind }

// Exact writes the fewest digits that read back as x.
func Exact(x float64) string {
	if size := math.Abs(x); size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Rounded writes x to four significant digits, or in fewer if those are all that it has: 6 is "6", and 6.00001 "6.000".
func Rounded(x float64) string {
	if x == 0 {
		return "0"
	}
	rounded := Significant(4, x)
	if exact := Exact(x); len(exact) < len(rounded) {
		return exact
	}
	return rounded
}

// Significant writes some digits of x, trailing zeros included, and all of a longer whole number.
// With an exponent it writes at most four.
func Significant(digits int, x float64) string {
	if size := math.Abs(x); size >= 1e-3 && size < 1e9 {
		return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
	}
	return strconv.FormatFloat(x, 'e', min(digits, 4)-1, 64)
}

// Brief writes x to three significant digits, without trailing zeros.
func Brief(x float64) string {
	if size := math.Abs(x); size >= 999.5 && size < 1e7 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// Percent writes a share as a whole percentage, and as 0% or 100% only if it is exactly that.
func Percent(share float64) string {
	switch {
	case share > 0 && share < 0.005:
		return "<1%"
	case share < 1 && share >= 0.995:
		return ">99%"
	}
	return strconv.FormatFloat(100*share, 'f', 0, 64) + "%"
}
