package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/report/load"
	"workbench/internal/table"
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
		if err := a.drawHistory(ctx, runs, file); err != nil {
			return err
		}
	}
	history, err := a.history(ctx, filter.Dataset, runs)
	if err != nil {
		return err
	}
	return a.print(history)
}

func (a *app) drawHistory(ctx context.Context, runs []record.Run, file string) error {
	past, err := load.History(ctx, a.store, runs)
	if err != nil {
		return err
	}
	drawn, err := figure.History(past)
	if err != nil {
		return err
	}
	return a.writeFigure(file, drawn)
}

// history gives a line to each of some analyses of a dataset.
func (a *app) history(ctx context.Context, dataset string, runs []record.Run) (table.Document, error) {
	past, err := load.History(ctx, a.store, runs)
	if err != nil {
		return table.Document{}, err
	}
	head, err := a.store.Head(ctx)
	return report.History(dataset, past, head), err
}
