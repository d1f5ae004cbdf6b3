package analysis

import (
	"cmp"
	"context"
	"fmt"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/record"
)

// trained is a stored analysis, ready to be fitted again.
type trained struct {
	training
	run    record.Run
	warned []record.Warning
	matrix *matrix
	job    compute.Job
}

// loadTrained rebuilds an analysis from its stored samples, groups, folds and settings, whatever today's rules for
// choosing them are.
func (e Engine) loadTrained(ctx context.Context, run record.Run) (*trained, error) {
	setup, err := e.Store.Setup(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	content, err := e.loadContent(ctx, run.Reference())
	if err != nil {
		return nil, err
	}
	t := &trained{run: run, warned: setup.Warnings}
	groups, err := e.storedGroups(ctx, run)
	if err != nil {
		return nil, err
	}
	if t.training, err = storedTraining(&content.Cohort, run, setup, groups); err != nil {
		return nil, err
	}
	if t.matrix, err = e.loadMatrix(ctx, content, run.Settings.Transform, setup.Features); err != nil {
		return nil, err
	}
	t.job = newJob(&content.Cohort, t.training, run.Settings, setup)
	if t.job.X, err = t.matrix.rows(t.positions); err != nil {
		return nil, err
	}
	return t, restoreFolds(&t.job, setup)
}

// storedTraining takes the samples that a run did not list as left out.
func storedTraining(c *cohort.Cohort, run record.Run, setup record.Setup, groups cohort.Annotation) (training, error) {
	t := training{endpoint: endpoint.Stored(c, compute.SourceOf(run)), exclusions: setup.Exclusions}
	for _, i := range keptPositions(c.Samples, setup.Exclusions) {
		id := c.Samples[i]
		reading := t.endpoint.Read(id)
		if reading.Absent != "" {
			return training{}, fmt.Errorf("run %d analysed sample %q, but %s; run `workbench audit verify`",
				run.ID, id, reading.Absent)
		}
		t.add(i, id, cmp.Or(groups.Cell(id).Text, id), reading)
	}
	if len(t.ids) != run.Samples {
		return training{}, fmt.Errorf("run %d analysed %d samples, but its records give %d; run `workbench audit verify`",
			run.ID, run.Samples, len(t.ids))
	}
	return t, nil
}

func keptPositions(samples []string, exclusions []record.Exclusion) []int {
	leftOut := make(map[string]bool, len(exclusions))
	for _, exclusion := range exclusions {
		leftOut[exclusion.Sample] = true
	}
	var positions []int
	for i, id := range samples {
		if !leftOut[id] {
			positions = append(positions, i)
		}
	}
	return positions
}
