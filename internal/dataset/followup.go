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
	merged.Notes = append([]cohort.Note{{Topic: "matrix", Text: "shared with the version before, whose description says how it was read"}}, followUp.Notes...)
	for _, column := range followUp.Annotations {
		at := slices.IndexFunc(merged.Annotations, func(a cohort.Annotation) bool {
			return cohort.FoldName(a.Name) == cohort.FoldName(column.Name)
		})
		if at < 0 {
			merged.Annotations = append(merged.Annotations, column)
			continue
		}
		var err error
		if merged.Annotations[at], err = mergeColumn(merged.Annotations[at], column); err != nil {
			return nil, err
		}
	}
	return &merged, nil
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
			return cohort.Annotation{}, fmt.Errorf("%s is stored in %q but the follow-up has it in %q and does not list sample %s, "+
				"so the column would mix units; use the stored unit, list every sample, or rename the column",
				stored.Name, stored.Unit, followUp.Unit, sample)
		}
	}
	return merged, nil
}
