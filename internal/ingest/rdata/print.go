package rdata

import (
	"math"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // so that a time reads the same on a machine without zone files
)

// writer returns the function that writes an element of an atomic vector.
func (v *value) writer() func(int) string {
	write := formatNumber
	switch {
	case v.kind == typeCharacter && v.deferred != nil:
		return v.deferred.text
	case v.kind == typeCharacter:
		return func(i int) string { return v.texts[i] }
	case v.kind == typeLogical:
		write = formatLogical
	case v.inherits("Date"):
		write = func(days float64) string { return formatTime(math.Floor(days)*24*60*60, time.UTC, time.DateOnly) }
	case v.inherits("POSIXct"):
		zone, layout := v.timeZone()
		write = func(seconds float64) string { return formatTime(seconds, zone, layout) }
	}
	return func(i int) string { return write(v.number(i)) }
}

func formatLogical(x float64) string {
	switch {
	case math.IsNaN(x):
		return Missing
	case x == 0:
		return "FALSE"
	}
	return "TRUE"
}

// formatTime writes a moment given in seconds since 1970.
func formatTime(seconds float64, zone *time.Location, layout string) string {
	const farthest = 1e15
	if !(math.Abs(seconds) < farthest) {
		return formatNumber(seconds)
	}
	return time.Unix(int64(math.Floor(seconds)), 0).In(zone).Format(layout)
}

// timeZone returns the zone in which to show times, and their layout, which like R's omits the time
// if it is always midnight. R would show times without a zone in the reader's; here they say UTC.
func (v *value) timeZone() (*time.Location, string) {
	names := v.words("tzone")
	if len(names) == 0 || names[0] == "" || names[0] == "Local" {
		return time.UTC, time.DateTime + " UTC"
	}
	zone, err := time.LoadLocation(names[0])
	if err != nil {
		return time.UTC, time.DateTime + " UTC"
	}
	for i := range v.length() {
		if clock := formatTime(v.number(i), zone, time.TimeOnly); clock != "00:00:00" && clock != Missing {
			return zone, time.DateTime
		}
	}
	return zone, time.DateOnly
}

// appendNumber appends the shortest text that reads back as x.
func appendNumber(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(text, Missing...)
	case math.IsInf(x, 1):
		return append(text, "Inf"...)
	case size < 1e15 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size < 1e-5 || size >= 1e21:
		return strconv.AppendFloat(text, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'f', -1, 64)
}

func formatNumber(x float64) string { return string(appendNumber(nil, x)) }

// asCharacter writes a double as R does: to 15 significant digits, and with an
// exponent only if that is shorter by more than the penalty.
func asCharacter(x float64, penalty int) string {
	if math.IsInf(x, 0) || x == 0 {
		return formatNumber(x)
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	scientific := strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + exponent
	rounded, _ := strconv.ParseFloat(scientific, 64) // It was a number a moment ago.
	if math.Abs(x) >= 1e15 {
		rounded = x // R writes every digit before the point.
	}
	fixed := strconv.FormatFloat(rounded, 'f', -1, 64)
	if len(fixed) <= len(scientific)+penalty {
		return fixed
	}
	return scientific
}
