package dataset

import (
	"fmt"
	"maps"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/db"
)

// withFollowUp lays new annotations over stored ones. A sample or a column that
// the follow-up does not list keeps what it had.
func withFollowUp(stored *db.Content, followUp *cohort.Cohort) (*db.Content, error) {
	merged := *stored
	merged.Annotations = slices.Clone(stored.Annotations)
	merged.Sources = slices.Concat(stored.Sources, followUp.Sources)
	shared := cohort.Note{Topic: "matrix",
		Text: "shared with the version before, whose description says how it was read"}
	merged.Notes = append([]cohort.Note{shared}, followUp.Notes...)
	for _, column := range followUp.Annotations {
		at := slices.IndexFunc(merged.Annotations, func(a cohort.Annotation) bool {
			return cohort.FoldName(a.Name) == cohort.FoldName(column.Name)
		})
		if at < 0 {
			merged.Annotations = append(merged.Annotations, column)
			continue
		}
		if guess := unitGuess(merged.Annotations[at], column); guess != "" {
			merged.Notes = append(merged.Notes, cohort.Note{Topic: "units", Text: guess, Warning: true})
		}
		var err error
		if merged.Annotations[at], err = mergeColumn(merged.Annotations[at], column); err != nil {
			return nil, err
		}
	}
	for _, note := range stored.Notes {
		column, _, isAside := note.SetAside()
		if _, supplied := merged.Annotation(column); isAside && !supplied && !slices.Contains(merged.Notes, note) {
			merged.Notes = append(merged.Notes, note)
		}
	}
	return &merged, nil
}

// unitGuess says if numbers without a unit are about to share a column with numbers that have one.
func unitGuess(stored, followUp cohort.Annotation) string {
	// hasOwn reports whether a column has a number that the other does not repeat, or with replaced, does not list.
	hasOwn := func(column, other cohort.Annotation, replaced bool) bool {
		for sample, cell := range column.Cells {
			if twin, listed := other.Cells[sample]; cell.IsNumber() && (!listed || !replaced && !cell.Means(twin)) {
				return true
			}
		}
		return false
	}
	switch {
	case stored.Unit != "" && followUp.Unit == "" && hasOwn(followUp, stored, false):
		return fmt.Sprintf("the new numbers of %q have no unit and were taken to be in %q, like the stored ones; "+
			"check that they are", stored.Name, stored.Unit)
	case stored.Unit == "" && followUp.Unit != "" && hasOwn(stored, followUp, true):
		return fmt.Sprintf("the stored numbers of %q have no unit and are now taken to be in %q, like the new ones; "+
			"check that they are", stored.Name, followUp.Unit)
	}
	return ""
}

func mergeColumn(stored, followUp cohort.Annotation) (cohort.Annotation, error) {
	merged := cohort.Annotation{Name: stored.Name, Unit: stored.Unit, Cells: maps.Clone(stored.Cells)}
	for sample, cell := range followUp.Cells {
		// The same value keeps its spelling: a spreadsheet's 7 must not split patient 007.
		if old, listed := stored.Cells[sample]; !listed || !old.Means(cell) {
			merged.Cells[sample] = cell
		}
	}
	if followUp.Unit == "" || followUp.Unit == stored.Unit {
		return merged, nil
	}
	merged.Unit = followUp.Unit
	for _, sample := range slices.Sorted(maps.Keys(stored.Cells)) {
		if _, replaced := followUp.Cells[sample]; !replaced && stored.Cells[sample].IsNumber() && stored.Unit != "" {
			return cohort.Annotation{}, fmt.Errorf("%s is stored in %q but the follow-up has it in %q and does not "+
				"list sample %s, "+
				"so the column would mix units; use the stored unit, list every sample, or rename the column",
				stored.Name, stored.Unit, followUp.Unit, sample)
		}
	}
	return merged, nil
}
