package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/report"
	"workbench/internal/report/figure"
)

func newPathCommand(a *app) *cobra.Command {
	var s selector
	var all bool
	var file string
	cmd := &cobra.Command{
		Use:   "path [RUN] --sample ID",
		Short: "Draw how one patient's prediction changes with the penalty",
		Long: `Draw and list one patient's path: their prediction at every penalty t, with the point that each method
chose. A larger penalty pulls the prediction towards the average patient.`,
		Example: `  workbench report path --sample 01005
  workbench report path 3 --sample 01005 --out path.pdf`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			p, err := a.openSample(ctx, args, s)
			if err != nil {
				return err
			}
			if file != "" {
				if err := a.writeFigure(file, figure.Path(p.Run, p.Setup.Grid, p.path, p.selections)); err != nil {
					return err
				}
			}
			drawing := figure.DrawPath(p.Run, p.Setup.Grid, p.path, p.selections)
			return a.print(report.Path(p.Subject, p.path, p.selections, drawing, all))
		}),
	}
	s.bindSample(cmd)
	s.bindEvaluation(cmd)
	cmd.Flags().BoolVar(&all, "all", false, "list every point in the table too")
	addFigureFile(cmd, &file, "save the figure")
	return cmd
}
