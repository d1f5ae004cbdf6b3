package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/ingest"
	"workbench/internal/record"
	"workbench/internal/table"
)

func newRunCommand(a *app) *cobra.Command {
	var request analysis.Request
	var allOutcomes bool
	cmd := &cobra.Command{
		Use:   "run DATASET --outcome NAME",
		Short: "Evaluate PAV and other methods on an outcome, and store the results",
		Long: `Fit each method in-sample and by leave-one-out, store every patient's path and selections with their
provenance, and print the leave-one-out comparison. Each outcome is a run of its own.`,
		Example: `  workbench run study --outcome age
  workbench run lupus --outcome sledai --group patient --methods pav,loocv,fridge
  workbench run counts --all-outcomes --transform log-cpm --scaling once`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			if allOutcomes == (request.Outcomes != nil) {
				return usagef("give either --outcome NAME or --all-outcomes; `%s` lists the outcomes", a.commandLine("describe", args[0]))
			}
			request.Dataset = args[0]
			return a.run(ctx, request)
		}),
	}
	cmd.Flags().StringArrayVar(&request.Outcomes, "outcome", nil, "`NAME` of the numeric column to predict (repeatable)")
	cmd.Flags().BoolVar(&allOutcomes, "all-outcomes", false, "analyse every usable outcome")
	addSettings(cmd, cmd.Flags(), "methods", "group", "transform", "features", "preprocess", "scaling", "grid", "cv_loss", "seed", "threads")
	addNote(cmd, &request.Note)
	completeFlag(cmd, "outcome", from(columnNames(isOutcome)))
	completeFlag(cmd, "group", from(columnNames(isAnyColumn)))
	return cmd
}

func addNote(cmd *cobra.Command, note *string) {
	cmd.Flags().StringVar(note, "note", "", "`TEXT` to record with the run")
}

// mostShownInFull is how many runs' comparisons people get; more get a line each.
const mostShownInFull = 5

func (a *app) run(ctx context.Context, request analysis.Request) error {
	request.Settings, request.DefaultMethods = a.config.Analysis, !a.config.Chosen("methods")
	if file := request.Settings.FeaturesFile; file != "" {
		ids, source, err := ingest.ReadList(file)
		if err != nil {
			return err
		}
		request.Features, request.Settings.FeaturesFile, request.Settings.FeaturesSHA256 = ids, source.Name, source.SHA256
	}
	if err := a.open(ctx, toWrite); err != nil {
		return err
	}
	runs, err := a.engine("Fitting").Analyse(ctx, request)
	if err != nil {
		return err
	}
	if len(runs) > mostShownInFull && a.config.Format.IsForPeople() {
		overview, err := a.history(ctx, runs[0].Dataset, runs)
		if err != nil {
			return err
		}
		return a.printThen(overview, "see one in full", "report", "loo", idOf(runs[0]))
	}
	var all table.Document
	for _, run := range runs {
		comparison, err := a.compare(ctx, run, record.LeaveOneOut)
		if err != nil {
			return err
		}
		all.Append(comparison)
	}
	return a.printThen(all, "see each patient", "report", "patients", idOf(runs[len(runs)-1]))
}
