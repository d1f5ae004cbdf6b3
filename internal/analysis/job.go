package analysis

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver/tune"
)

// newJob describes one analysis to the computation, but for its expression values and its folds.
func newJob(c *cohort.Cohort, t training, s record.Settings, setup record.Setup) compute.Job {
	job := compute.Job{
		Settings: s, Grid: setup.Grid, Features: setup.Features,
		Samples: compute.Samples{
			IDs: t.ids, Groups: t.groups, Covariates: endpoint.Covariates(c, s.Covariates, s.Categorical, t.ids),
		},
		Outcomes: []outcome.Observations{t.observations(t.endpoint.Kind, s.Horizon)},
	}
	if job.Features == nil {
		job.Features = c.Features
	}
	return job
}

// foldRecords puts a job's folds in the form that is stored. The K inner folds go under the name cvK.
func foldRecords(job compute.Job, times []float64) (outer []record.Sample, inner []record.Fold) {
	for i, fold := range job.OuterFolds {
		outer = append(outer, record.Sample{ID: job.IDs[i], Fold: fold, Time: times[i]})
	}
	for _, k := range slices.Sorted(maps.Keys(job.InnerFolds)) {
		for i, fold := range job.InnerFolds[k] {
			inner = append(inner, record.Fold{Method: "cv" + strconv.Itoa(k), Sample: job.IDs[i], Fold: fold})
		}
	}
	return outer, inner
}

// restoreFolds is the inverse of foldRecords.
func restoreFolds(job *compute.Job, setup record.Setup) error {
	rows := cohort.Positions(job.IDs)
	place := func(folds *[]int, count int, sample string, fold int) error {
		row, analysed := rows[sample]
		if !analysed || fold < 0 || fold >= count {
			return fmt.Errorf("the stored folds do not fit sample %q; run `workbench audit verify`", sample)
		}
		if *folds == nil {
			*folds = make([]int, len(job.IDs))
		}
		(*folds)[row] = fold
		return nil
	}
	for _, sample := range setup.Samples {
		if err := place(&job.OuterFolds, job.Settings.Folds, sample.ID, sample.Fold); err != nil {
			return err
		}
	}
	job.InnerFolds = map[int][]int{}
	for _, dealt := range setup.Folds {
		k, _ := tune.FoldCount(dealt.Method)
		folds := job.InnerFolds[k]
		if err := place(&folds, k, dealt.Sample, dealt.Fold); err != nil {
			return err
		}
		job.InnerFolds[k] = folds
	}
	return nil
}
