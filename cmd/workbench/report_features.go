package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/config"
	"workbench/internal/record"
	"workbench/internal/report"
)

func newFeaturesCommand(a *app) *cobra.Command {
	const usuallyShown = 20
	var s selector
	var top int
	var all bool
	cmd := &cobra.Command{
		Use:   "features [RUN]",
		Short: "List the genes or other features that matter most",
		Long: `Refit one method on all samples and without each held-out set, and list the features by their
weight. This takes about as long as the run did. CSV, TSV and JSON have every feature, unless --top
is given.`,
		Example: `  workbench report features
  workbench report features 3 --method cv5 --format csv`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			run, err := a.openFinished(ctx, toRead, args, record.KindAnalysis)
			if err != nil {
				return err
			}
			ranking, err := a.engine("Refitting").RankFeatures(ctx, run.Run, s.method)
			if err != nil {
				return err
			}
			if all {
				top = run.Features
			}
			return a.print(report.Features(run.Stored, ranking, cmp.Or(top, usuallyShown), cmp.Or(top, run.Features)))
		}),
	}
	s.bindMethod(cmd, "", "`NAME` of the method (default: blend, else the first cross-validation, else pav)")
	cmd.Flags().Func("top", "show `N` features (default 20)", config.Whole(&top, 1, 1e9))
	cmd.Flags().BoolVar(&all, "all", false, "show every feature")
	cmd.MarkFlagsMutuallyExclusive("top", "all")
	return cmd
}
