package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"workbench/internal/report"
)

func newExcludeCommand(a *app) *cobra.Command {
	var reason string
	var undo bool
	cmd := &cobra.Command{
		Use:   "exclude DATASET SAMPLE... --reason TEXT",
		Short: "Keep samples out of every later run and prediction",
		Long: `Keep samples out of every later run and prediction, in all versions of the dataset. The reason goes
into the audit log. Their stored values stay, and earlier runs that used them say so.`,
		Example: `  workbench exclude study S17 S23 --reason "withdrew consent"
  workbench exclude study S23 --undo --reason "named by mistake"`,
		Args:              takes(2, math.MaxInt),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			if err := a.open(ctx, toWrite); err != nil {
				return err
			}
			change, err := a.engine("").Exclude(ctx, args[0], args[1:], !undo, reason)
			if err != nil {
				return err
			}
			return a.print(report.Excluded(change))
		}),
	}
	addText(cmd, &reason, "reason", "`TEXT` that says why")
	cmd.Flags().BoolVar(&undo, "undo", false, "take the samples back into later runs")
	requireFlag(cmd, "reason")
	return cmd
}
