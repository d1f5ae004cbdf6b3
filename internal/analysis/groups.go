package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// resolveGroup finds the column of --group. For "auto" it adds one, in memory only, unless a column has that name.
func (e Engine) resolveGroup(p *planner) error {
	s, c := &p.Settings, &p.content.Cohort
	group, found := c.Annotation(s.Group)
	switch {
	case s.Group == "":
	case found:
		s.Group = group.Name
	case !strings.EqualFold(s.Group, quality.AutoGroup):
		return endpoint.Unknown(c, "group column", s.Group)
	case !p.patients.Found():
		return errors.New("--group auto found no patients: no column names them, and the ids and titles show no TCGA " +
			"barcodes or visits; add a column with `workbench ingest --name NAME --outcomes FILE`, and name it")
	default:
		s.Group, s.GroupSource = quality.AutoGroup, p.patients.Source
		c.Annotations = append(c.Annotations, p.patients.Annotation(c.Samples))
		e.inform("The patients are taken from %s.", p.patients.Source)
	}
	return nil
}

// storedGroups returns the groups of a finished run as a column. Those of --group auto are in no dataset, and
// the rules that detect them may have changed since.
func (e Engine) storedGroups(ctx context.Context, run record.Run) (cohort.Annotation, error) {
	predictions, err := e.Store.Predictions(ctx, run.ID, run.MainEvaluation())
	column := cohort.Annotation{Cells: map[string]cohort.Cell{}}
	for _, p := range predictions {
		column.Cells[p.Sample] = cohort.Cell{Text: p.Group, Value: math.NaN()}
	}
	return column, err
}

// newGroups returns the column that names the patients of a new prediction, which may be empty.
func (f *forecast) newGroups() cohort.Annotation {
	c, named := &f.source.Cohort, f.prediction.Settings.NewColumns.Group
	if column, found := c.Annotation(cmp.Or(named, f.run.Settings.Group)); found {
		return column
	}
	if strings.EqualFold(named, quality.AutoGroup) || f.run.Settings.GroupSource != "" {
		return quality.FindPatients(c).Annotation(c.Samples)
	}
	return cohort.Annotation{}
}

// knownPatients labels some samples by their groups, or without groups by the patients that the cohort shows.
func knownPatients(c *cohort.Cohort, s subjects) []string {
	if !slices.Equal(s.groups, s.ids) {
		return s.groups
	}
	patients, labels := quality.FindPatients(c), make([]string, len(s.ids))
	for i, id := range s.ids {
		labels[i] = patients.Of(id)
	}
	return labels
}

// lookAlikes finds two labels that differ only in case, or in how a number is written.
func lookAlikes(column cohort.Annotation, samples []string) (a, b string, found bool) {
	spellings := map[string]string{}
	for _, sample := range samples {
		cell := column.Cell(sample)
		meaning := strings.ToLower(cell.Text)
		if cell.IsNumber() {
			meaning = fmt.Sprint(cell.Value)
		}
		if other, seen := spellings[meaning]; seen && other != cell.Text {
			return other, cell.Text, true
		}
		spellings[meaning] = cell.Text
	}
	return "", "", false
}
