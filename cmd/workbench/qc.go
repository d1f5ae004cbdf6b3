package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"workbench/internal/quality/inspect"
	"workbench/internal/report"
	"workbench/internal/report/page"
)

func newQCCommand(a *app) *cobra.Command {
	var outcome, file string
	cmd := &cobra.Command{
		Use:   "qc DATASET",
		Short: "Check data quality: outliers, copies and batch effects",
		Long: `Look for unusual samples, copies, repeated patients and batch effects, before any run. Show the main
patterns in the data, and which columns go with them or with the outcome. Nothing is stored.`,
		Example: `  workbench qc study
  workbench qc counts --transform log-cpm --outcome response --out qc.html`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.qc(ctx, args[0], outcome, file)
		}),
	}
	addText(cmd, &outcome, "outcome", "`NAME` of the outcome, to see whether batches go with it")
	addText(cmd, &file, "out", "also write a page with figures to `FILE`")
	addSettings(cmd, cmd.Flags(), "group", "transform")
	completeFlag(cmd, "outcome", from(columnNames(isAnyColumn)))
	completeFlag(cmd, "group", from(columnNames(isAnyColumn)))
	return cmd
}

func (a *app) qc(ctx context.Context, reference, outcome, file string) error {
	version, content, err := a.openDataset(ctx, reference)
	if err != nil {
		return err
	}
	excluded, err := a.store.Excluded(ctx, version.Dataset)
	if err != nil {
		return err
	}
	inspection, err := inspect.Inspect(&content.Cohort, inspect.Request{
		Dataset: version.String(), Outcome: outcome, Excluded: excluded,
		Group: a.config.Analysis.Group, Transform: a.config.Analysis.Transform,
	})
	if err != nil {
		return err
	}
	qc := report.QC{Inspection: &inspection}
	if file != "-" { // The page then has standard output to itself.
		if err := a.print(qc.Document()); err != nil {
			return err
		}
	}
	if file == "" {
		return nil
	}
	return a.writeFile(file, func(w io.Writer) error { return page.WriteQC(w, qc) })
}
