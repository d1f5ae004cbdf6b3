package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
)

func newPatientsCommand(a *app) *cobra.Command {
	var s selector
	cmd := &cobra.Command{
		Use:   "patients [RUN]",
		Short: "List the predictions, one line a patient",
		Example: `  workbench report patients
  workbench report patients 3 --method cv5 --format csv`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.reportPatients(ctx, args, s) }),
	}
	s.bindEvaluation(cmd)
	s.bindMethod(cmd, "", "show the method with this `NAME`, and the penalty that it chose")
	return cmd
}

func (a *app) reportPatients(ctx context.Context, args []string, s selector) error {
	picked, err := a.openEvaluation(ctx, args, s)
	if err != nil {
		return err
	}
	patients, err := report.Patients(picked.Subject, picked.comparison, s.method)
	if err != nil {
		return err
	}
	method := cmp.Or(s.method, picked.comparison.Primary().Method)
	err = a.printThen(patients, "see what lies behind one", "explain", idOf(picked.Run), "--method", method, "--sample", "ID")
	if err == nil && picked.Kind == record.KindPrediction && picked.comparison.KnowsOutcomes() {
		a.out.Suggest("see only how well the model did", a.commandLine("report", "validation", idOf(picked.Run)))
	}
	return err
}
