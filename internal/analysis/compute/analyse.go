package compute

import (
	"context"

	"workbench/internal/record"
	"workbench/internal/solver"
)

// Analyse evaluates every method on each of the job's outcomes, in-sample and held out.
func Analyse(ctx context.Context, job Job, progress Progress) ([]record.Results, error) {
	evaluated, err := solver.Evaluate(ctx, job.data(), job.Outcomes, job.solverSettings(), progress)
	if err != nil {
		return nil, err
	}
	results := make([]record.Results, len(evaluated))
	for o, result := range evaluated {
		addEvaluation(&results[o], record.InSample, result.InSample, job.Samples, job.Outcomes[o], job.Grid)
		addEvaluation(&results[o], record.LeaveOneOut, result.LeaveOneOut, job.Samples, job.Outcomes[o], job.Grid)
	}
	return results, nil
}

// Estimate returns the time and the working memory that Analyse should need.
func Estimate(job Job) solver.Cost {
	return solver.Estimate(job.data(), len(job.Outcomes), job.solverSettings())
}
