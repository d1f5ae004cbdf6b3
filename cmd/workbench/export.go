package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"workbench/internal/report"
	"workbench/internal/report/load"
)

func newExportCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "export",
		Short: "Write out a dataset's values, a model, or a whole run",
		Example: `  workbench export expression study > study.tsv
  workbench export run 3 --out run3.zip`,
	}, newExportExpressionCommand(a), newExportRunCommand(a), newExportModelCommand(a))
}

func newExportExpressionCommand(a *app) *cobra.Command {
	file := "-"
	cmd := &cobra.Command{
		Use:   "expression DATASET",
		Short: "Write a dataset's values exactly, features in rows",
		Long: `Write a dataset's values exactly: a column "feature", then one column a sample, both sorted by id,
with NA where a value is missing. The format is TSV unless --format asks for another.`,
		Example:           "  workbench export expression study@1 --out study.tsv",
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			_, content, err := a.openDataset(ctx, args[0])
			if err != nil {
				return err
			}
			return a.writeFile(file, func(w io.Writer) error {
				return report.WriteExpression(ctx, w, &content.Matrix, a.config.Format, file == "-" && isTerminal(a.out.Out))
			})
		}),
	}
	addText(cmd, &file, "out", "`FILE` to write (default: standard output)")
	return cmd
}

func newExportRunCommand(a *app) *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:               "run [RUN] --out FILE",
		Short:             "Pack a run's results and history in a zip file (an RO-Crate)",
		Example:           "  workbench export run 3 --out run3.zip",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.exportRun(ctx, args, file)
		}),
	}
	addText(cmd, &file, "out", "zip `FILE` to write")
	requireFlag(cmd, "out")
	return cmd
}

func (a *app) exportRun(ctx context.Context, args []string, file string) error {
	run, err := a.openWhole(ctx, args)
	if err != nil {
		return err
	}
	trail, err := load.Trail(ctx, a.store, run.Subject)
	if err != nil {
		return err
	}
	paths, err := run.Paths(ctx, run.Evaluations()...)
	if err != nil {
		return err
	}
	a.out.Inform(run.Title())
	return a.writeFile(file, func(w io.Writer) error { return report.WriteCrate(ctx, w, run.Stored, trail, paths) })
}
