package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"workbench/internal/ingest/lazy"
)

// format is the part of a number format that changes what a value means.
// Rounding for display does not: the stored value is the one that counts.
type format struct {
	date    bool
	clock   bool // a time of day or a duration
	percent bool
	digits  int // an id padded with zeros to this length
}

type stylesXML struct {
	Custom []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (b *Book) readFormats(part string) error {
	if !b.hasPart(part) {
		return nil
	}
	var styles stylesXML
	if err := b.decode(part, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, code := range styles.Custom {
		custom[code.ID] = customFormat(code.Code)
	}
	for _, style := range styles.Styles {
		found, ok := custom[style.Format]
		if !ok {
			found = builtInFormat(style.Format)
		}
		b.formats = append(b.formats, found)
	}
	return nil
}

func builtInFormat(id int) format {
	return format{
		percent: id == 9 || id == 10,
		date:    (14 <= id && id <= 17) || id == 22 || (27 <= id && id <= 36) || (50 <= id && id <= 58),
		clock:   (18 <= id && id <= 21) || (45 <= id && id <= 47),
	}
}

var formatLiterals = lazy.Regexp(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func customFormat(code string) format {
	if len(code) > 1 && len(code) < 32 && strings.Trim(code, "0") == "" {
		return format{digits: len(code)}
	}
	elapsed := strings.HasPrefix(strings.ToLower(code), "[h")
	code = strings.ToLower(formatLiterals().ReplaceAllString(code, ""))
	if strings.Contains(code, "%") {
		return format{percent: true}
	}
	if strings.ContainsAny(code, "#?") || strings.Contains(code, "general") || strings.Contains(code, "standard") {
		return format{}
	}
	return format{
		date:  strings.ContainsAny(code, "dy") || strings.Contains(code, "mmm"),
		clock: elapsed || strings.ContainsAny(code, "hs") || strings.Contains(code, ":mm"),
	}
}

// showNumber writes a stored number as the shortest text that keeps its value,
// or as the percentage, date, time or padded id that it stands for.
func (b *Book) showNumber(stored string, style int) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	var shown format
	if 0 <= style && style < len(b.formats) {
		shown = b.formats[style]
	}
	const lastDay = 2958465 // 9999-12-31
	switch size := math.Abs(value); {
	case shown.percent:
		return shiftPoint(value, 2) + "%"
	case shown.date && 0 <= value && value <= lastDay:
		moment := time.Unix(b.epoch().Unix()+int64(math.Round(value*secondsADay)), 0).UTC()
		return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
	case shown.clock && 0 <= value && value <= lastDay:
		seconds := int64(math.Round(value * secondsADay))
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case shown.digits > 0 && value == math.Trunc(size):
		return fmt.Sprintf("%0*.0f", shown.digits, value)
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

const secondsADay = 86400

func (b *Book) epoch() time.Time {
	if b.from1904 {
		return time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
}

// StoredNumber returns the number behind a cell that WriteText has written as a date.
func (b *Book) StoredNumber(cell string) (float64, bool) {
	for _, layout := range []string{time.DateOnly, time.DateTime} {
		if moment, err := time.Parse(layout, cell); err == nil {
			return float64(moment.Unix()-b.epoch().Unix()) / secondsADay, true
		}
	}
	return 0, false
}

// shiftPoint writes a value times a power of ten. It moves the point in the digits, since 0.07 × 100 is not 7.
func shiftPoint(value float64, places int) string {
	digits, power, finite := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	if !finite {
		return digits
	}
	exponent, _ := strconv.Atoi(power)
	shifted, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(exponent+places), 64)
	return strconv.FormatFloat(shifted, 'f', -1, 64)
}
