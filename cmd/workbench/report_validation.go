package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
)

func newValidationCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "validation [RUN]",
		Short:             "Say how a model did on new patients whose outcome is known",
		Example:           "  workbench report validation 2",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			run, err := a.openFinished(ctx, toRead, args, record.KindPrediction)
			if err != nil {
				return err
			}
			validation, err := report.Validation(run.Stored)
			if err != nil {
				return err
			}
			return a.print(validation)
		}),
	}
}
