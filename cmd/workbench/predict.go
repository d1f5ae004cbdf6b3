package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
)

func newPredictCommand(a *app) *cobra.Command {
	var request analysis.PredictRequest
	var wholeScreen bool
	cmd := &cobra.Command{
		Use:   "predict RUN [DATASET]",
		Short: "Predict new patients, or test a model on another cohort",
		Long: `Apply the model of a run to every sample of DATASET, which you have ingested before. Where their outcomes
are known, also say how well it did. With no DATASET, predict the run's own samples that lack the outcome.

Features are matched by id. If DATASET lacks many, first run again with --features-of DATASET. A predicted number
comes with an interval. The predictions are stored as a run of their own.`,
		Example: `  workbench predict 1
  workbench predict 1 new-patients --level 0.8
  workbench predict 1 other-hospital --outcome os_months --event dead --align
  workbench predict 1 new-patients --screen --format csv`,
		Args:              takes(1, 2),
		ValidArgsFunction: byPosition(runNumbers, datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			request.Level, request.Threads = a.config.Level, a.config.Analysis.Threads
			if len(args) > 1 {
				request.Dataset = args[1]
			}
			if wholeScreen {
				return a.predictScreen(ctx, args, request)
			}
			return a.predict(ctx, args, request)
		}),
	}
	addText(cmd, &request.Columns.Outcome, "outcome", "`NAME` of the outcome in DATASET, if it is not the run's")
	addText(cmd, &request.Columns.Event, "event", "`COLUMN` of the events in DATASET, if it is not the run's")
	addText(cmd, &request.Columns.Positive, "positive", "`VALUE` that counts as yes in DATASET, if it is not the run's")
	addText(cmd, &request.Columns.Group, "group", "`COLUMN` that names the patients in DATASET, if it is not the run's")
	cmd.Flags().BoolVar(&request.Align, "align", false, "rescale each feature to the training data, for a cohort from another platform or laboratory")
	cmd.Flags().BoolVar(&wholeScreen, "screen", false, "predict every outcome of the screen that RUN belongs to")
	cmd.MarkFlagsMutuallyExclusive("screen", "outcome")
	addSettings(cmd, cmd.Flags(), "level", "threads")
	addNote(cmd, &request.Note)
	return cmd
}

func (a *app) predict(ctx context.Context, args []string, request analysis.PredictRequest) error {
	parent, err := a.openFinished(ctx, toWrite, args, record.KindAnalysis)
	if err != nil {
		return err
	}
	request.Parent = parent.Run
	run, err := a.engine("Predicting").Predict(ctx, request)
	if err != nil {
		return err
	}
	return a.reportPatients(ctx, []string{idOf(run)}, selector{})
}

func (a *app) predictScreen(ctx context.Context, args []string, request analysis.PredictRequest) error {
	member, err := a.openRun(ctx, toWrite, args, record.KindAnalysis)
	if err != nil {
		return err
	}
	analyses, err := load.ScreenRuns(ctx, a.store, member)
	if err != nil {
		return err
	}
	runs, err := a.engine("Predicting").PredictScreen(ctx, request, analyses)
	if err != nil {
		return err
	}
	forecasts, err := load.Forecasts(ctx, a.store, runs)
	if err != nil {
		return err
	}
	err = a.printThen(report.ScreenPredicted(forecasts), "see an outcome's patients", "report", "patients",
		idOf(runs[0]))
	if err != nil {
		return err
	}
	a.out.Suggest("rank the outcomes that are known", a.commandLine("report", "screen", idOf(runs[0])))
	return nil
}
