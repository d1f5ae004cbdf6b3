package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/config"
	"workbench/internal/db"
	"workbench/internal/report"
)

// retracted is a mark on a run, not a status, but users look for it among them.
const retracted db.Status = "retracted"

func newRunsCommand(a *app) *cobra.Command {
	var filter db.RunFilter
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List runs, finished or not",
		Example: `  workbench runs
  workbench runs --dataset study --outcome age --since 2026-03-01
  workbench runs --status retracted`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error {
			if filter.Status == retracted {
				filter.Status, filter.OnlyRetracted = "", true
			}
			runs, err := a.openRuns(ctx, filter)
			if err != nil {
				return err
			}
			return a.print(report.Runs(runs))
		}),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&filter.Dataset, "dataset", "", "only of this `DATASET`, or version such as study@2")
	addOutcomeFilter(cmd, &filter)
	cmd.Flags().StringVar(&filter.Person, "person", "", "only by this user or account `NAME`")
	addChoice(cmd, &filter.Status, "status", "only with this `STATUS`", db.Done, db.Unfinished, db.Failed, db.Interrupted, retracted)
	addChoice(cmd, &filter.Kind, "kind", "only of this `KIND`", db.Kinds()...)
	addPeriod(cmd, &filter.Period)
	cmd.Flags().Func("last", "only the newest `N`", config.Whole(&filter.Last, 1, 1e9))
	completeFlag(cmd, "dataset", from(datasetNames))
	return cmd
}

func addOutcomeFilter(cmd *cobra.Command, filter *db.RunFilter) {
	cmd.Flags().StringVar(&filter.Outcome, "outcome", "", "only on the outcome with this `NAME`")
	completeFlag(cmd, "outcome", from(columnNames(isOutcome)))
}

// openRuns lists runs. The filter's Dataset may name a version, and must exist.
func (a *app) openRuns(ctx context.Context, filter db.RunFilter) ([]db.Run, error) {
	if err := a.open(ctx, toRead); err != nil {
		return nil, err
	}
	if filter.Dataset != "" {
		if _, err := a.store.Version(ctx, filter.Dataset); err != nil {
			return nil, err
		}
		filter.Dataset, filter.Version, _ = db.SplitReference(filter.Dataset)
	}
	return a.store.Runs(ctx, filter)
}
