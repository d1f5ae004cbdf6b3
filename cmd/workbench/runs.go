package main

import (
	"context"
	"fmt"
	"slices"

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
  workbench runs --dataset study --outcome age --since 2026-03
  workbench runs --status retracted`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error { return a.listRuns(ctx, filter, all) }),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&filter.Dataset, "dataset", "", "only of this `DATASET`, or version such as study@2")
	addOutcomeFilter(cmd, &filter)
	cmd.Flags().StringVar(&filter.Person, "person", "", "only by a user or account with these words in its `NAME`")
	addChoice(cmd, &filter.Status, "status", "only with this `STATUS`", record.Done, record.Unfinished, record.Failed, record.Interrupted, retracted)
	addChoice(cmd, &filter.Kind, "kind", "only of this `KIND`", record.Kinds()...)
	addPeriod(cmd, &filter.Period)
	cmd.Flags().Func("last", "only the newest `N`", config.Whole(&filter.Last, 1, 1e9))
	cmd.Flags().BoolVar(&all, "all", false,
		fmt.Sprintf("a line for every run; the table otherwise folds screens, and has the newest %d", runsInTable))
	cmd.MarkFlagsMutuallyExclusive("last", "all")
	completeFlag(cmd, "dataset", from(datasetNames))
	return cmd
}

func (a *app) listRuns(ctx context.Context, filter db.RunFilter, all bool) error {
	if filter.Status == retracted {
		filter.Status, filter.OnlyRetracted = "", true
	}
	runs, err := a.openRuns(ctx, filter)
	if err != nil {
		return err
	}
	if !a.config.Format.IsForPeople() {
		return a.print(report.Runs(runs))
	}
	grouped, isBrief := slices.Collect(slices.Chunk(runs, 1)), a.config.Format == table.Aligned && !all
	var remarks []string
	if isBrief {
		grouped = report.FoldScreens(runs)
	}
	if len(grouped) < len(runs) {
		remarks = append(remarks,
			"A screen shows its median result; --all lists its runs, and `report screen` ranks them.")
	}
	if isBrief && filter.Last == 0 && len(grouped) > runsInTable {
		grouped = grouped[len(grouped)-runsInTable:]
		remarks = append(remarks,
			fmt.Sprintf("These are the newest %d; --all, or any other --format, lists every run.", runsInTable))
	}
	lines, err := load.RunLines(ctx, a.store, grouped)
	if err != nil {
		return err
	}
	listed := report.RunLines(lines)
	listed.Say(remarks...)
	return a.print(listed)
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
