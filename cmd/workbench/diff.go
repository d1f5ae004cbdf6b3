package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/report"
	"workbench/internal/report/load"
)

func newDiffCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "diff RUN RUN",
		Short:             "Show what differs between two runs, in inputs and in results",
		Example:           "  workbench diff 1 2",
		Args:              takes(2, 2),
		ValidArgsFunction: byPosition(runNumbers, runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			first, err := a.openWhole(ctx, args[:1])
			if err != nil {
				return err
			}
			second, err := a.openWhole(ctx, args[1:])
			if err != nil {
				return err
			}
			cohortA, cohortB, err := load.Cohorts(ctx, a.store, first.Run, second.Run)
			if err != nil {
				return err
			}
			return a.print(report.Diff(first.Stored, second.Stored, cohortA, cohortB))
		}),
	}
}
