package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"workbench/internal/config"
	"workbench/internal/record"
	"workbench/internal/report"
)

func newExplainCommand(a *app) *cobra.Command {
	var s selector
	var all bool
	top := 10
	cmd := &cobra.Command{
		Use:   "explain [RUN] --sample ID",
		Short: "Show what lies behind one patient's prediction",
		Long: `Show the covariates and features that contribute most to one stored prediction, and why its penalty
was chosen. For blend, also show what each of its parts adds, and the most similar training patients. The
model is fitted again, and checked against the stored prediction.`,
		Example: `  workbench explain 1 --sample 01005
  workbench explain 1 --sample 01005 --all --format csv`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			if all {
				top = 0
			}
			return a.explain(ctx, args, s, top)
		}),
	}
	s.bindSample(cmd)
	s.bindEvaluation(cmd)
	s.bindMethod(cmd, report.PAV, "`NAME` of the method to explain")
	cmd.Flags().Func("top", "show `N` features (default 10)", config.Whole(&top, 1, 1e9))
	cmd.Flags().BoolVar(&all, "all", false, "list the whole model, intercept included")
	cmd.MarkFlagsMutuallyExclusive("top", "all")
	return cmd
}

func (a *app) explain(ctx context.Context, args []string, s selector, top int) error {
	picked, err := a.openSample(ctx, args, s)
	if err != nil {
		return err
	}
	row, err := picked.comparison.Find(s.method)
	if err != nil {
		return err
	}
	stored := picked.selections[max(0, slices.IndexFunc(picked.selections, func(p record.Prediction) bool { return p.Method == row.Method }))]
	explanation, err := a.engine("Refitting").Explain(ctx, picked.Run, stored, picked.path)
	if err != nil {
		return err
	}
	return a.printThen(report.Explained(picked.Subject, explanation, top),
		"see the whole path", "report", "path", idOf(picked.Run), "--sample", s.sample)
}
