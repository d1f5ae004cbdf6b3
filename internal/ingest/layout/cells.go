package layout

import (
	"math"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/workbook"
)

// IsNumeric reports whether at least half of the cells that hold anything are numbers.
func IsNumeric(cells []string) bool {
	numbers := items.Count(cells, func(cell string) bool {
		return join.IsQuantity(cell) || cell == workbook.Uncalculated
	})
	return numbers > 0 && 2*numbers >= len(cells)-items.Count(cells, missing.Is)
}

// IsWordy reports whether most cells that hold anything are not numbers.
func IsWordy(cells []string) bool {
	return !IsNumeric(cells) && items.Count(cells, missing.Is) < len(cells)
}

func areDistinct(cells []string) bool { return len(join.Distinct(cells)) == len(cells) }

func isFraction(cell string) bool {
	value, ok := number.Parse(cell, number.Either)
	return ok && value != math.Trunc(value)
}

func isFilled(cell string) bool { return cell != "" }

func isPresent(value float64) bool { return !math.IsNaN(value) }
