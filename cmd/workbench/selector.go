package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
	"workbench/internal/solver/tune"
)

// selector picks from a run's per-patient results. Its zero value picks all of the main evaluation.
type selector struct {
	evaluation     record.Evaluation
	method, sample string
}

func (s *selector) bindEvaluation(cmd *cobra.Command) {
	addChoice(cmd, &s.evaluation, "evaluation", "`WHICH` predictions to take, if not those that the run is judged by",
		record.LeaveOneOut, record.KFold, record.InSample, record.New)
}

func (s *selector) bindMethod(cmd *cobra.Command, standard, usage string) {
	cmd.Flags().StringVar(&s.method, "method", standard, usage)
	completeFlag(cmd, "method", cobra.FixedCompletions(tune.Names(), cobra.ShellCompDirectiveNoFileComp))
}

func (s *selector) bindSample(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.sample, "sample", "", "`ID` of the sample")
	requireFlag(cmd, "sample")
}

// selected is what a selector picked.
type selected struct {
	load.Whole
	comparison report.Comparison
	selections []record.Prediction // of the sample, one a method
	path       record.Path
}

// openEvaluation reads one evaluation of an analysis or a prediction.
func (a *app) openEvaluation(ctx context.Context, args []string, s selector) (picked selected, err error) {
	if picked.Whole, err = a.openFinished(ctx, toRead, args, record.KindAnalysis, record.KindPrediction); err != nil {
		return selected{}, err
	}
	if s.evaluation == "" {
		s.evaluation = picked.MainEvaluation()
	} else if has := picked.Evaluations(); !slices.Contains(has, s.evaluation) {
		return selected{}, fmt.Errorf("run %d has no evaluation %s; choose %s", picked.ID, s.evaluation, phrase.Or(has))
	}
	picked.comparison = picked.Comparison(s.evaluation)
	return picked, nil
}

// openSample also reads one sample's selections and path.
func (a *app) openSample(ctx context.Context, args []string, s selector) (selected, error) {
	picked, err := a.openEvaluation(ctx, args, s)
	if err != nil {
		return selected{}, err
	}
	if picked.selections, err = picked.comparison.OfSample(picked.Subject, s.sample); err != nil {
		return selected{}, err
	}
	picked.path, err = picked.Path(ctx, picked.comparison.Evaluation, s.sample)
	return picked, err
}
