package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/config"
	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
	"workbench/internal/table"
)

// retracted is a mark on a run, not a status, but users look for it among them.
const retracted record.Status = "retracted"

// runsInTable is as many as a person would scroll through.
const runsInTable = 100

func newRunsCommand(a *app) *cobra.Command {
	var filter db.RunFilter
	var all bool
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List runs, finished or not",
		Example: `  workbench runs
  workbench runs --dataset study --outcome age --since 2026-03-01
  workbench runs --status retracted`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error { return a.listRuns(ctx, filter, all) }),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&filter.Dataset, "dataset", "", "only of this `DATASET`, or version such as study@2")
	addOutcomeFilter(cmd, &filter)
	cmd.Flags().StringVar(&filter.Person, "person", "", "only by this user or account `NAME`")
	addChoice(cmd, &filter.Status, "status", "only with this `STATUS`", record.Done, record.Unfinished, record.Failed, record.Interrupted, retracted)
	addChoice(cmd, &filter.Kind, "kind", "only of this `KIND`", record.Kinds()...)
	addPeriod(cmd, &filter.Period)
	cmd.Flags().Func("last", "only the newest `N`", config.Whole(&filter.Last, 1, 1e9))
	cmd.Flags().BoolVar(&all, "all", false, fmt.Sprintf("every run in the table, which otherwise has the newest %d", runsInTable))
	cmd.MarkFlagsMutuallyExclusive("last", "all")
	completeFlag(cmd, "dataset", from(datasetNames))
	return cmd
}

func (a *app) listRuns(ctx context.Context, filter db.RunFilter, all bool) error {
	if filter.Status == retracted {
		filter.Status, filter.OnlyRetracted = "", true
	}
	capped := a.config.Format == table.Aligned && filter.Last == 0 && !all
	if capped {
		filter.Last = runsInTable + 1
	}
	runs, err := a.openRuns(ctx, filter)
	if err != nil {
		return err
	}
	if !capped || len(runs) <= runsInTable {
		return a.print(report.Runs(runs))
	}
	newest := report.Runs(runs[1:])
	newest.Sayf("These are the newest %d; --all, or any other --format, lists every run.", runsInTable)
	return a.print(newest)
}

func addOutcomeFilter(cmd *cobra.Command, filter *db.RunFilter) {
	cmd.Flags().StringVar(&filter.Outcome, "outcome", "", "only on the outcome with this `NAME`")
	completeFlag(cmd, "outcome", from(columnNames(isOutcome)))
}

// openRuns lists runs. The filter's Dataset may name a version, and must exist.
func (a *app) openRuns(ctx context.Context, filter db.RunFilter) ([]record.Run, error) {
	if err := a.open(ctx, toRead); err != nil {
		return nil, err
	}
	if filter.Dataset != "" {
		if _, err := a.store.Version(ctx, filter.Dataset); err != nil {
			return nil, err
		}
		filter.Dataset, filter.Version, _ = db.SplitReference(filter.Dataset)
	}
	runs, err := load.Runs(ctx, a.store, filter)
	if err == nil && len(runs) == 0 && filter != (db.RunFilter{Last: filter.Last}) {
		a.out.Warn("no run matches; check the spelling and the dates before taking that to mean that none was made")
	}
	return runs, err
}
