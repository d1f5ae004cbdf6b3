package page

import (
	"fmt"
	"maps"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

// A column divides the patients into subgroups if it has a few values, each of them common.
const (
	mostLevels      = 4
	fewestInLevel   = 10
	mostSubgroupsBy = 5
)

type subgroup struct {
	name        string
	predictions []record.Prediction // by the primary method
}

// subgroups gives the held-out loss by the columns that divide the patients, or nil if none does.
func (s stored) subgroups() *result {
	var all []subgroup
	columns := 0
	for _, column := range s.data.Annotations {
		if found := s.subgroupsBy(column); len(found) > 0 && columns < mostSubgroupsBy {
			all, columns = append(all, found...), columns+1
		}
	}
	if len(all) == 0 {
		return nil
	}
	c := s.judged
	return &result{
		Title: report.Capitalised(report.EvaluationName(c.Evaluation)) + " error in subgroups (23a)",
		Table: gridOf(all,
			words("subgroup", func(g subgroup) string { return g.name }),
			counts("samples", func(g subgroup) int { return len(g.predictions) }),
			table.For("", c.LossLabel()+" of "+c.Primary().Method, func(g subgroup) table.Cell {
				return c.LossCell(c.Measure(c.Traits().Loss, g.predictions))
			}),
			table.For("", "difference from "+c.Baseline.Method, func(g subgroup) table.Cell {
				return c.DifferenceCell(c.LossDifference(g.predictions, c.Baseline.Predictions))
			})),
		Notes: []string{fmt.Sprintf("These subgroups were not planned. They come from the first %d annotations that "+
			"have 2 to %d values, each in at least %d samples. Brackets hold 95%% intervals. Among so many, "+
			"some will look different by chance.", mostSubgroupsBy, mostLevels,
			fewestInLevel)},
	}
}

func (s stored) subgroupsBy(column cohort.Annotation) []subgroup {
	levels := map[string][]record.Prediction{}
	for _, p := range s.judged.Primary().Predictions {
		if cell := column.Cell(p.Sample); !cell.IsMissing() {
			levels[cell.Text] = append(levels[cell.Text], p)
		}
	}
	if len(levels) < 2 || len(levels) > mostLevels || column.Name == s.Outcome || column.Name == s.Settings.Event {
		return nil
	}
	var found []subgroup
	for _, level := range slices.Sorted(maps.Keys(levels)) {
		if len(levels[level]) < fewestInLevel {
			return nil
		}
		found = append(found, subgroup{column.Name + ": " + level, levels[level]})
	}
	return found
}
