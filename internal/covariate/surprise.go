package covariate

import (
	"fmt"

	"workbench/internal/phrase"
)

// Surprise is a value for which the training samples are a poor guide.
type Surprise struct {
	Row       int
	Covariate string
	Text      string // continues a sentence that begins with the sample's name
}

// Surprises finds the unseen levels, and the numbers that lie further outside
// the training range than that range is wide. The columns are as for Apply.
func (c Coding) Surprises(columns []Column, rows []int) []Surprise {
	var surprises []Surprise
	for _, row := range rows {
		for j, code := range c.codes {
			if text := code.surprise(columns[j], row); text != "" {
				surprises = append(surprises, Surprise{Row: row, Covariate: columns[j].Name, Text: text})
			}
		}
	}
	return surprises
}

func (c code) surprise(column Column, row int) string {
	if column.Categorical() {
		level := column.Levels[row]
		if level == "" || c.hasLevel(level) || len(c.levels) == 0 {
			return ""
		}
		return fmt.Sprintf("has %s %q, which no training sample has, so it counts as missing; the known levels are %s",
			column.Name, level, phrase.Few(c.levels))
	}
	value, width := column.Numbers[row], c.high-c.low
	// A covariate that did not vary has no effect, so nothing is extrapolated.
	if c.terms[0].Scale > 0 && (value < c.low-width || value > c.high+width) {
		return fmt.Sprintf("has %s %.6g, far outside the training range of %.6g to %.6g, so its prediction is an "+
			"extrapolation; check the value and its unit", column.Name, value, c.low, c.high)
	}
	return ""
}
