package join

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
)

// valueReader turns the columns of one table into annotations, and remembers what to report.
type valueReader struct {
	table    *Table
	settings Settings
	proven   number.Mark // what the table as a whole shows

	evidence map[*Column]*number.Evidence // kept, since a pivoted column is read many times

	commas, mixedMarks, grouped        []string
	notNumbers, bounds, units, markers []string
}

func newValueReader(t *Table, settings Settings) *valueReader {
	var evidence number.Evidence
	for _, column := range t.Columns {
		if column.Role == Outcome && allNumbers(column.Cells) {
			addEvidence(&evidence, column.Cells)
		}
	}
	return &valueReader{table: t, settings: settings, proven: evidence.Proven(),
		evidence: map[*Column]*number.Evidence{}}
}

func addEvidence(evidence *number.Evidence, cells []string) {
	for _, cell := range cells {
		amount, _ := splitUnit(cell)
		evidence.Add(amount)
	}
}

func (v *valueReader) read(column gathered, samples []string) (cohort.Annotation, error) {
	annotation := cohort.Annotation{Name: column.name, Cells: map[string]cohort.Cell{}}
	amounts, units, numeric := splitColumn(column.entries)
	mark, err := v.mark(column, numeric)
	if err != nil {
		return annotation, err
	}
	unit, single := commonUnit(amounts, units)
	if unit != "" && slices.ContainsFunc(column.entries, func(e entry) bool { return twoUnits().MatchString(e.text) }) {
		single = false
	}
	if !single && numeric {
		v.units = append(v.units, fmt.Sprintf("%s (%s)", note.Quote(column.name), note.Few(Distinct(units))))
	}
	for i, e := range column.entries {
		if e.line == 0 {
			continue
		}
		cell := cohort.Cell{Text: missing.ToStore(e.text), Value: math.NaN()}
		value, isNumber := number.Parse(amounts[i], mark)
		switch {
		case !isNumber:
		case math.IsInf(value, 0) && numeric:
			return annotation, fmt.Errorf("%s:%d: %s of sample %s is infinite (%s); give a finite number, or NA",
				v.table.File, e.line, note.Quote(column.name), note.Quote(samples[i]), note.Quote(e.text))
		case single && unitKey(units[i]) == unitKey(unit) && !math.IsInf(value, 0):
			cell.Value, annotation.Unit = value, unit
			if value == 0 {
				cell.Value = 0 // not −0
			}
		case e.unit != "" && amounts[i] == e.text:
			cell.Text += " " + e.unit
		}
		annotation.Cells[samples[i]] = cell
	}
	if single && (numeric || !heading.NamesIDs(column.name)) {
		v.inspect(annotation, samples)
	}
	return annotation, nil
}

// splitColumn gives each entry's number, as text, and unit; both are empty where
// it has no number. A column is numeric if at least half of what it holds is.
func splitColumn(entries []entry) (amounts, units []string, numeric bool) {
	amounts, units = make([]string, len(entries)), make([]string, len(entries))
	numbers, others := 0, 0
	for i, e := range entries {
		if amount, unit := splitUnit(e.text); number.Is(amount) {
			amounts[i], units[i] = amount, cmp.Or(unit, e.unit)
			numbers++
		} else if !e.missing() {
			others++
		}
	}
	return amounts, units, numbers > 0 && numbers >= others
}

// evidentMark is what a column's cells say of their decimal mark, or else the rest of the table.
func (v *valueReader) evidentMark(column *Column) (mark number.Mark, doubtful string) {
	evidence := v.evidence[column]
	if evidence == nil {
		evidence = new(number.Evidence)
		addEvidence(evidence, column.Cells)
		v.evidence[column] = evidence
	}
	mark, doubtful = evidence.Decide(v.table.Semicolons)
	switch {
	case doubtful == "" || !evidence.Open():
	case v.table.Workbook && !strings.Contains(doubtful, ","):
		return number.Point, ""
	case v.table.Workbook || v.proven == number.Unknown: // a workbook's real numbers say nothing of how someone types
	case mark == number.Point && v.proven == number.Comma && !v.table.Semicolons:
		return number.Unknown, doubtful
	default:
		return v.proven, doubtful
	}
	return mark, doubtful
}

// mark decides a column's decimal mark, or asks for it.
func (v *valueReader) mark(column gathered, numeric bool) (number.Mark, error) {
	mark, doubtful := v.evidentMark(column.source)
	mark = cmp.Or(v.settings.Decimal, mark, v.settings.Fallback)
	name := column.name
	switch {
	case mark == number.Unknown && numeric && column.source.Role <= Factor:
		line := v.table.Lines[slices.IndexFunc(column.source.Cells, func(cell string) bool {
			return strings.HasPrefix(cell, doubtful)
		})]
		return mark, fmt.Errorf("%s:%d: %s in column %s may have a decimal mark or a thousands separator; "+
			"settle it with --decimal point or --decimal comma (--outcomes-decimal if the matrix differs)",
			v.table.File, line, note.Quote(doubtful), note.Quote(name))
	case mark == number.Unknown || (!numeric && v.proven != number.Comma && v.settings.Decimal == number.Unknown):
		return number.Plain, nil
	case mark == number.Either:
		v.mixedMarks = append(v.mixedMarks, name)
	case mark == number.Comma:
		v.commas = append(v.commas, name)
		if v.table.Workbook {
			return number.TypedComma, nil
		}
	}
	if doubtful != "" && mark != number.Either && !strings.Contains(doubtful, string(rune(mark))) {
		v.grouped = append(v.grouped, fmt.Sprintf("%s (%s)", note.Quote(name), note.Quote(doubtful)))
	}
	return mark, nil
}

// inspect notes the cells of a column with numbers that are not numbers.
func (v *valueReader) inspect(annotation cohort.Annotation, samples []string) {
	var words, bounds, markers []string
	numbers := 0
	for _, sample := range samples {
		switch cell, listed := annotation.Cells[sample]; {
		case !listed || cell.IsMissing():
		case cell.IsNumber():
			numbers++
			if slices.Contains([]float64{-9999, -999, -666, -99, 9999, 99999}, cell.Value) {
				markers = append(markers, cell.Text)
			}
		case bound().MatchString(cell.Text):
			bounds = append(bounds, cell.Text)
		default:
			words = append(words, cell.Text)
		}
	}
	if numbers == 0 {
		return
	}
	for _, found := range []struct {
		cells []string
		list  *[]string
	}{{words, &v.notNumbers}, {bounds, &v.bounds}, {markers, &v.markers}} {
		if examples := Distinct(found.cells); len(examples) > 0 {
			*found.list = append(*found.list, fmt.Sprintf("%d in %s (%s)",
				len(found.cells), note.Quote(annotation.Name), note.Few(examples[:min(2, len(examples))])))
		}
	}
}

func (v *valueReader) report(log *note.Log) {
	file := v.table.Label
	if len(v.commas) > 0 {
		log.Add("decimal mark", "%s: comma, in %s", file, note.Few(v.commas))
	}
	if len(v.mixedMarks) > 0 {
		log.Warn("decimal mark", "%s: both points and commas were read as decimal marks in %s",
			file, note.Few(v.mixedMarks))
	}
	for _, warning := range []struct {
		topic, text string
		columns     []string
	}{
		{"decimal mark", "read as thousands separators", v.grouped},
		{"not numbers", "cells kept as text, with no number", v.notNumbers},
		{"bounds", "bounds kept as text, with no number", v.bounds},
		{"units", "columns kept as text because they mix units", v.units},
		{"missing codes", "numbers that may be codes for a missing value (if so, write NA)", v.markers},
	} {
		if len(warning.columns) > 0 {
			log.Warn(warning.topic, "%s: %s: %s", file, warning.text, note.Phrases(warning.columns))
		}
	}
}
