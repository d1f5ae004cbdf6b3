package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/report"
	"workbench/internal/report/load"
)

func newShowCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "show [RUN]",
		Short:             "Show how a run was made: data, settings, warnings, who and when",
		Example:           "  workbench show 3",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			subject, err := a.openSubject(ctx, args)
			if err != nil {
				return err
			}
			trail, err := load.Trail(ctx, a.store, subject)
			if err != nil {
				return err
			}
			return a.print(report.Show(subject, trail))
		}),
	}
}
