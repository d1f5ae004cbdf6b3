package join

import (
	"regexp"
	"slices"
	"strings"

	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/number"
)

var (
	// A unit after a space is any one word. Without the space it must be a known
	// one, or the stages 2a and 3a would be numbers.
	spacedUnit = lazy.Regexp(`^(.*\d) +([\pL%°][\pL%°/^²³.]*(?:/\pL+\^?[23])?(?: old)?)$`)
	joinedUnit = lazy.Regexp(`^(.*\d)(%|°[CF]?|(?i:y|yo|yrs?|years?|mo|months?|wks?|weeks?|days?|hrs?|hours?|min|kg|` +
		`[mµμun]g|[cmµμn]m|ml|gy|mmhg)|[dhgsw])$`)
	twoUnits = lazy.Regexp(`^\d+ *\pL+,? *\d+ *\pL+$`) // 21h 50min
	bound    = lazy.Regexp(`^(?:[<>≤≥]=?|=[<>]) *[-+]?[\d.,]+|^[\d.,]+ *\+$`)
)

// splitUnit divides "7.3 years" into its number and unit. Any other text comes back whole.
func splitUnit(text string) (amount, unit string) {
	if text == "" || (text[0] > '9' && text[0] < 0x80) || number.Is(text) {
		return text, ""
	}
	for _, pattern := range []*regexp.Regexp{spacedUnit(), joinedUnit()} {
		if parts := pattern.FindStringSubmatch(text); parts != nil && number.Is(parts[1]) {
			return parts[1], parts[2]
		}
	}
	return text, ""
}

// IsQuantity reports whether text is a number, with or without a unit, or a bound such as ">89".
func IsQuantity(text string) bool {
	amount, _ := splitUnit(text)
	return number.Is(amount) || bound().MatchString(text)
}

// unitKey makes "year" and "Years" one unit, and keeps mM from mm.
func unitKey(unit string) string {
	if len(unit) <= 2 {
		return unit
	}
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(unit), "."), "s")
}

// commonUnit returns the column's unit, and false if it has several. Where most
// numbers have no unit, neither has the column.
func commonUnit(amounts, units []string) (unit string, single bool) {
	balance := 0
	for i, amount := range amounts {
		if units[i] != "" {
			balance++
		} else if amount != "" {
			balance--
		}
	}
	if balance <= 0 {
		return "", true
	}
	spellings := Distinct(units)
	unit = slices.Max(spellings) // the plural, whatever the order of the rows
	return unit, !slices.ContainsFunc(spellings, func(other string) bool { return unitKey(other) != unitKey(unit) })
}
