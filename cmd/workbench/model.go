package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

func newExportModelCommand(a *app) *cobra.Command {
	var s selector
	file := "-"
	cmd := &cobra.Command{
		Use:   "model [RUN]",
		Short: "Write a model's coefficients, for use in R or Python",
		Long: `Write one method's fit on all samples, a row for each term, in the units of your own files. The
format is CSV unless --format asks for another. To apply it, take for each row the patient's value
of "name", or for a level 1 if they have it and else 0. Put "fill" for a missing value, bring it
within "lowest" and "highest", multiply by "coefficient", add up, and undo the "link".

pav and blend are not one linear model: use "workbench predict" for those.`,
		Example: `  workbench export model --out model.csv
  workbench export model 3 --method clinical`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.exportModel(ctx, args, s.method, file) }),
	}
	s.bindMethod(cmd, "", "`NAME` of the method (default: the first cross-validation)")
	addText(cmd, &file, "out", "`FILE` to write (default: standard output)")
	return cmd
}

func (a *app) exportModel(ctx context.Context, args []string, method, file string) error {
	run, err := a.openFinished(ctx, toRead, args, record.KindAnalysis)
	if err != nil {
		return err
	}
	model, err := a.engine("Refitting").Model(ctx, run.Run, method)
	if err != nil {
		return err
	}
	for _, sentence := range report.ModelSentences(run.Subject, model) {
		a.out.Inform(sentence)
	}
	for _, alert := range run.Alerts() {
		a.out.Warn(alert)
	}
	return a.writeFile(file, func(w io.Writer) error {
		printer := table.Printer{Out: w, Err: a.out.Err, Format: a.config.Format}
		if printer.Format == table.Aligned { // It would round the coefficients.
			printer.Format = table.CSV
		}
		return printer.Print(table.Only(report.ModelTable(run.Subject, model)))
	})
}
