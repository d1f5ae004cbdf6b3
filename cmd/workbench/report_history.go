package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

func newHistoryCommand(a *app) *cobra.Command {
	filter := db.RunFilter{Kind: record.KindAnalysis}
	var file string
	cmd := &cobra.Command{
		Use:   "history DATASET",
		Short: "Show the errors of a dataset's runs by date and version",
		Example: `  workbench report history study
  workbench report history study --outcome age --out history.svg`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			filter.Dataset = args[0]
			return a.reportHistory(ctx, filter, file)
		}),
	}
	addOutcomeFilter(cmd, &filter)
	addFigureFile(cmd, &file, "save the figure")
	return cmd
}

func (a *app) reportHistory(ctx context.Context, filter db.RunFilter, file string) error {
	runs, err := a.openRuns(ctx, filter)
	if err != nil {
		return err
	}
	if file != "" {
		drawn, err := figure.History(ctx, a.store, runs)
		if err != nil {
			return err
		}
		if err := a.writeFigure(file, drawn); err != nil {
			return err
		}
	}
	history, err := report.History(ctx, a.store, filter.Dataset, runs)
	if err != nil {
		return err
	}
	return a.print(history)
}
