package number

import (
	"cmp"
	"math"
	"strings"

	"golang.org/x/text/width"

	"workbench/internal/ingest/lazy"
)

// Mark is a way to write the decimal mark.
type Mark byte

// With Point or Comma, the other sign may group thousands. Either takes both
// signs as the decimal mark and Plain only the point; neither allows groups.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
	Either  Mark = '*'
	Plain   Mark = 'p'

	// TypedComma is for a workbook, whose real numbers have a point while those typed as text have a comma.
	TypedComma Mark = 't'
)

var (
	groupedForPoint = lazy.Regexp(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d*)?$`)
	groupedForComma = lazy.Regexp(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d*)?$`)
	minusSigns      = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "’", "'")
)

// Parse reads a cell that holds one number and nothing else. "Inf" and its
// like are numbers here, so that callers can refuse them by name.
func Parse(cell string, mark Mark) (value float64, ok bool) {
	cell = plainSigns(cell)
	if mark == TypedComma {
		value, ok = parsePlain(cell, Point)
		if ok {
			return value, true
		}
		mark = Comma
	}
	if mark == Either {
		cell, mark = strings.Replace(cell, ",", ".", 1), Plain
	}
	if mark == Plain {
		return parsePlain(cell, Point)
	}
	value, ok = parsePlain(cell, mark)
	if ok || cell == "" || cell[0] > '9' {
		return value, ok
	}
	grouped := groupedForPoint
	if mark == Comma {
		grouped = groupedForComma
	}
	if !grouped().MatchString(cell) {
		return 0, false
	}
	return parsePlain(strings.Map(func(r rune) rune {
		if r != rune(mark) && strings.ContainsRune(".,' ", r) {
			return -1
		}
		return r
	}, cell), mark)
}

// Is reports whether a cell is a number under some decimal mark.
func Is(cell string) bool {
	if _, ok := Parse(cell, Point); ok {
		return true
	}
	_, ok := Parse(cell, Comma)
	return ok
}

func parsePlain(cell string, mark Mark) (value float64, ok bool) {
	if value, length := Scan([]byte(cell), byte(mark)); length > 0 && length == len(cell) {
		return value, true
	}
	word := strings.TrimLeft(cell, "+-")
	for _, infinity := range [...]string{"inf", "infinity", "∞", "1.#inf"} {
		if strings.EqualFold(word, infinity) {
			return math.Inf(1), true
		}
	}
	return 0, false
}

// plainSigns turns typographic minus signs and full-width digits into ASCII.
func plainSigns(cell string) string {
	for i := range len(cell) {
		if cell[i] >= 0x80 {
			return minusSigns.Replace(width.Narrow.String(cell))
		}
	}
	return cell
}

// Evidence is what some cells say about their decimal mark. Each field holds
// the first cell of its kind.
type Evidence struct {
	point, comma           string // 1.5 and 1,5
	maybePoint, maybeComma string // 1.234 and 1,234, which may be thousands
	groupedPoint           string // 1,234.5 or 1,234,567
	groupedComma           string // 1.234,5 or 1.234.567
	whole                  string // 567

	maybePoints int  // how many like 1.234
	hundreds    bool // there is one like 567
	ungrouped   bool // there is one like 1234
}

// Add takes one more cell into account.
func (e *Evidence) Add(cell string) {
	asPoint, isPoint := Parse(cell, Point)
	_, isComma := Parse(cell, Comma)
	hasPoint, hasComma := strings.Contains(cell, "."), strings.Contains(cell, ",")
	var kind *string
	switch {
	case isPoint && isComma && hasPoint:
		kind = &e.maybePoint
		e.maybePoints++
	case isPoint && isComma && hasComma:
		kind = &e.maybeComma
	case isPoint && isComma && asPoint != 0:
		kind = &e.whole
		e.hundreds = e.hundreds || math.Abs(asPoint) >= 100
		e.ungrouped = e.ungrouped || math.Abs(asPoint) >= 1000
	case isPoint == isComma:
		return
	case isPoint && hasComma:
		kind = &e.groupedPoint
	case isPoint:
		kind = &e.point
	case hasPoint:
		kind = &e.groupedComma
	default:
		kind = &e.comma
	}
	if *kind == "" {
		*kind = cell
	}
}

// Proven returns the mark if some cells allow only it and none allows only the other.
func (e *Evidence) Proven() Mark {
	point, comma := e.point+e.groupedPoint != "", e.comma+e.groupedComma != ""
	switch {
	case point == comma:
		return Unknown
	case point:
		return Point
	}
	return Comma
}

// Decide returns the mark, or Unknown, and any cell that leaves it in doubt. Files
// with semicolons between cells come from places that write decimal commas.
func (e *Evidence) Decide(semicolons bool) (mark Mark, doubtful string) {
	const tooRegular = 5 // values with exactly three decimals, when all others have none
	switch proven := e.Proven(); {
	case proven == Point && e.maybeComma != "" && e.groupedPoint == "":
		return Unknown, e.maybeComma
	case proven == Comma && e.maybePoint != "" && e.groupedComma == "":
		return Unknown, e.maybePoint
	case proven != Unknown:
		return proven, ""
	case e.groupedPoint+e.groupedComma != "":
		return Unknown, cmp.Or(e.groupedComma, e.groupedPoint)
	case e.comma != "" && e.maybeComma == "":
		return Either, e.comma
	case e.maybeComma != "" && semicolons && e.whole+e.maybePoint+e.point == "":
		return Comma, e.maybeComma
	case e.maybeComma != "":
		return Unknown, e.maybeComma
	case e.maybePoint != "" && e.whole != "" && e.Open() &&
		(semicolons || (e.maybePoints >= tooRegular || e.hundreds) && !e.ungrouped):
		return Unknown, e.maybePoint
	case e.Open():
		return Point, e.maybePoint
	}
	return Point, ""
}

// Open reports whether no cell rules out either mark.
func (e *Evidence) Open() bool { return e.point+e.comma+e.groupedPoint+e.groupedComma == "" }

// MayGroup reports whether the cells could be whole numbers with points between their thousands.
func (e *Evidence) MayGroup() bool { return e.Open() && !e.ungrouped }
