package page

import (
	"fmt"
	"slices"

	"workbench/internal/report"
)

// genes is the section on the features that the model leans on.
type genes struct {
	Notes   []string
	Picture *picture // nil if no feature has any weight
	Command string
}

func (s study) genes() *genes {
	if s.ranking == nil {
		return nil
	}
	notes := report.FeaturesMeaning(s.Run, *s.ranking)
	if !s.judged.ClaimsGain() {
		notes = slices.Insert(notes, 0, "This run does not show that expression helps, "+
			"so the genes in this list may be there by chance.")
	}
	return &genes{Notes: notes, Command: fmt.Sprintf("workbench report features %d --format csv", s.ID)}
}
