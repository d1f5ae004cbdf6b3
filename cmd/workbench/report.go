package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
	"workbench/internal/table"
)

func newReportCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "report",
		Short: "Show stored results as tables, figures or a page",
		Long: `Show stored results, after checking that they were not altered. RUN is a run's number, as "workbench
runs" lists them. Without it a report takes the newest finished run that suits it and was not retracted.`,
		Example: `  workbench report held-out
  workbench report html 3 --out report.html`,
	},
		newComparisonCommand(a, heldOut, "Give a run's answer, with every measure of each method"),
		newComparisonCommand(a, record.LeaveOneOut, "The same, only for a run tested by leave-one-out"),
		newComparisonCommand(a, record.InSample, "Show the errors on the training data, which flatter"),
		newValidationCommand(a), newPatientsCommand(a), newFeaturesCommand(a), newPathCommand(a), newSimulationReportCommand(a),
		newScreenCommand(a), newHistoryCommand(a), newHTMLCommand(a), newFigureCommand(a),
	)
}

// heldOut stands for loo or kfold, whichever a run has.
const heldOut record.Evaluation = "held-out"

func newComparisonCommand(a *app, evaluation record.Evaluation, short string) *cobra.Command {
	return &cobra.Command{
		Use:               string(evaluation) + " [RUN]",
		Short:             short,
		Example:           "  workbench report " + string(evaluation) + " 3 --format json",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.reportComparison(ctx, args, evaluation)
		}),
	}
}

func (a *app) reportComparison(ctx context.Context, args []string, evaluation record.Evaluation) error {
	run, err := a.openFinished(ctx, toRead, args, record.KindAnalysis)
	if err != nil {
		return err
	}
	if evaluation == heldOut {
		evaluation = run.MainEvaluation()
	}
	if !slices.Contains(run.Evaluations(), evaluation) {
		return fmt.Errorf("run %d was evaluated in %d folds, not by leave-one-out; `%s` shows it",
			run.ID, run.Settings.Folds, a.commandLine("report", string(heldOut), idOf(run.Run)))
	}
	return a.print(report.Compared(run.Stored, evaluation))
}

// compare reports evaluations of a run that has just been made.
func (a *app) compare(ctx context.Context, run record.Run, evaluations ...record.Evaluation) (table.Document, error) {
	stored, err := load.Results(ctx, a.store, run)
	if err != nil {
		return table.Document{}, err
	}
	return report.Answered(stored, evaluations...), nil
}

func newSimulationReportCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "simulation [RUN]",
		Short:             "Compare the methods in a stored simulation",
		Example:           "  workbench report simulation 4",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			run, err := a.openFinished(ctx, toRead, args, record.KindSimulation)
			if err != nil {
				return err
			}
			return a.print(report.Simulated(run.Stored))
		}),
	}
}
