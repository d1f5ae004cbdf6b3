package compute

import (
	"context"

	"workbench/internal/record"
	"workbench/internal/solver"
)

// Analyse evaluates every method on each of the job's outcomes, in-sample and held out.
func Analyse(ctx context.Context, job Job, progress Progress) ([]record.Results, error) {
	study, err := job.study()
	if err != nil {
		return nil, err
	}
	evaluated, err := study.Evaluate(ctx, progress)
	if err != nil {
		return nil, err
	}
	heldOut := record.LeaveOneOut
	if job.OuterFolds != nil {
		heldOut = record.KFold
	}
	results := make([]record.Results, len(evaluated))
	for o, result := range evaluated {
		w := writer{job: job, samples: job.Samples, outcome: study.Outcomes[o], results: &results[o]}
		w.addEvaluation(record.InSample, result.InSample)
		w.addEvaluation(heldOut, result.HeldOut)
	}
	return results, nil
}

// Estimate returns the time and the working memory that Analyse should need.
func Estimate(job Job) (solver.Cost, error) {
	study, err := job.study()
	if err != nil {
		return solver.Cost{}, err
	}
	return study.Estimate(), nil
}
