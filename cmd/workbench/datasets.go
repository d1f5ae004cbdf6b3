package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/report"
)

func newDatasetsCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "datasets",
		Short:   "List every version of every dataset",
		Example: "  workbench datasets --format csv",
		Args:    takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error {
			if err := a.open(ctx, toRead); err != nil {
				return err
			}
			versions, err := a.store.Versions(ctx, "")
			if err != nil {
				return err
			}
			return a.print(report.Datasets(versions))
		}),
	}
}
