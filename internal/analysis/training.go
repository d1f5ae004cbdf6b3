package analysis

import (
	"context"
	"fmt"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// subjects are some of a version's samples, with their groups and outcomes.
type subjects struct {
	positions []int // into the version's samples
	ids       []string
	groups    []string  // a sample's own id if it has no group
	observed  []float64 // NaN where unknown
}

func (s *subjects) add(position int, id, group string, observed float64) {
	s.positions, s.ids = append(s.positions, position), append(s.ids, id)
	s.groups, s.observed = append(s.groups, group), append(s.observed, observed)
}

// samples joins the subjects with their expression values.
func (s subjects) samples(x [][]float64) compute.Samples {
	return compute.Samples{IDs: s.ids, Groups: s.groups, X: x}
}

// training is the samples that an outcome is analysed on.
type training struct {
	subjects
	outcome    cohort.Annotation
	exclusions []record.Exclusion
	ungrouped  []string // left out only for lack of a group
}

// chooseTraining takes the samples that have a number for the outcome and, if there is a group column, a group.
func chooseTraining(c *cohort.Cohort, outcomeName, groupName string) (training, error) {
	outcome, found := c.Annotation(outcomeName)
	if !found {
		return training{}, fmt.Errorf("unknown outcome %q; %s", outcomeName, adviseOutcome(c, outcomeName))
	}
	group, _ := c.Annotation(groupName)
	t := training{outcome: outcome}
	for i, id := range c.Samples {
		cell, label := outcome.Cell(id), group.Cell(id)
		switch {
		case cell.IsMissing():
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: "the outcome is missing"})
		case !cell.IsNumber():
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: "the outcome is not a number"})
		case groupName == "":
			t.add(i, id, id, cell.Value)
		case label.IsMissing():
			t.exclusions = append(t.exclusions, record.Exclusion{Sample: id, Reason: "the group is missing"})
			t.ungrouped = append(t.ungrouped, id)
		default:
			t.add(i, id, label.Text, cell.Value)
		}
	}
	for _, samples := range [][]string{c.Samples, t.ids} {
		if why := dataset.Summarise(outcome, samples).Unusable(); why != "" {
			if len(samples) < len(c.Samples) {
				why = fmt.Sprintf("of the samples that have a %s %s", group.Name, why)
			}
			return training{}, fmt.Errorf("outcome %q %s; %s", outcome.Name, why, adviseOutcome(c, outcomeName))
		}
	}
	if groups := cohort.CountDistinct(t.groups); groups < dataset.FewestSamples {
		return training{}, fmt.Errorf("the samples with outcome %q form only %s by %q, and a run needs at least %d; "+
			"give --group the column that names the patients", outcome.Name, phrase.Count(groups, "group"), group.Name, dataset.FewestSamples)
	}
	return t, nil
}

func adviseOutcome(c *cohort.Cohort, wanted string) string {
	if usable := dataset.UsableOutcomes(c); len(usable) > 0 {
		return "choose from: " + phrase.Nearest(wanted, usable)
	}
	return "the dataset has no usable outcome, so add one with `workbench ingest --name NAME --outcomes FILE`"
}

func (t training) dealFolds(settings record.Settings) []record.Fold {
	var folds []record.Fold
	for _, method := range settings.Methods {
		if k, hasFolds := solver.FoldCount(method); hasFolds {
			for i, fold := range solver.DealFolds(t.groups, settings.Seed, k) {
				folds = append(folds, record.Fold{Method: method, Sample: t.ids[i], Fold: fold})
			}
		}
	}
	return folds
}

// trained is a stored analysis, ready to be fitted again.
type trained struct {
	training
	run    record.Run
	warned []record.Warning
	matrix *matrix
	job    compute.Job
}

// loadTrained rebuilds an analysis from what is stored, whatever today's settings are.
func (e Engine) loadTrained(ctx context.Context, run record.Run) (*trained, error) {
	setup, err := e.Store.Setup(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	content, err := e.Store.ContentOf(ctx, run.Reference())
	if err != nil {
		return nil, err
	}
	t := &trained{run: run, warned: setup.Warnings}
	if t.training, err = chooseTraining(&content.Cohort, run.Outcome, run.Settings.Group); err != nil {
		return nil, err
	}
	if t.matrix, err = e.loadMatrix(ctx, content, run.Settings.Transform, setup.Features); err != nil {
		return nil, err
	}
	x, err := t.matrix.rows(t.positions)
	t.job = compute.Job{Settings: run.Settings, Grid: setup.Grid, Samples: t.samples(x), Outcomes: [][]float64{t.observed}}
	return t, err
}

// heldOutWith returns the training samples that leave together with the i-th.
func (t *trained) heldOutWith(i int) []int {
	var together []int
	for k, group := range t.groups {
		if group == t.groups[i] {
			together = append(together, k)
		}
	}
	return together
}
