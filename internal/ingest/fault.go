package ingest

import (
	"fmt"
	"math"
	"strconv"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/workbook"
)

// fault is the first cell of a column that is neither a finite number nor missing.
type fault struct {
	line int
	text string
}

// isText tells words from a number that cannot be taken, such as Inf, or a formula that lacks its number.
func (f fault) isText() bool {
	return f.line > 0 && !number.Is(f.text) && f.text != workbook.Uncalculated
}

// firstFault reports the earliest cell of the given value columns that is not a number.
func (g *grid) firstFault(doc *document, p plan, slots []int) error {
	first := -1
	for _, slot := range slots {
		if line := g.faults[slot].line; line > 0 && (first < 0 || line < g.faults[first].line) {
			first = slot
		}
	}
	if first < 0 {
		return nil
	}
	found, column := g.faults[first], p.values[first]
	problem := "is not a number; correct it, or write NA for a missing value"
	if !layout.IsNumeric(p.Column(column)) {
		problem = "is not a number; correct it, write NA for a missing value, " +
			"or leave the column out with --skip-column"
	}
	stored, isDate := 0.0, false
	if doc.Sheet != nil {
		stored, isDate = doc.Sheet.Book.StoredNumber(found.text)
	}
	switch value, _ := number.Parse(found.text, number.Either); {
	case found.text == workbook.Uncalculated:
		problem = "was never calculated; " + recalculate
	case isDate:
		problem = fmt.Sprintf("is the number %s under a date format; if that is the value, clear the cell's format, "+
			"and if the spreadsheet made a date of what was typed, type it again",
			strconv.FormatFloat(stored, 'f', -1, 64))
	case math.IsInf(value, 0):
		problem = "is infinite; write NA, or add a constant before taking logarithms"
	case number.Is(found.text):
		problem = "has another decimal mark than the one chosen; write all values alike, or change --decimal"
	case len(g.rows) > 0 && found.line == g.rows[0].line &&
		items.Count(g.faults, func(f fault) bool { return f.line == found.line }) > 1:
		problem = "is not a number; if this row holds units or annotations, " +
			"remove it (annotations go in --outcomes), and if it is the header, give --header-line"
	}
	return doc.errorf(found.line, "%s in column %d (%s) %s", note.Quote(found.text), column+1,
		note.Quote(p.Header[column]), problem)
}
