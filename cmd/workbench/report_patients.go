package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/report"
)

func newPatientsCommand(a *app) *cobra.Command {
	var s selector
	cmd := &cobra.Command{
		Use:   "patients [RUN]",
		Short: "List each patient's selections and predictions",
		Example: `  workbench report patients
  workbench report patients 3 --method cv5 --format csv`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.reportPatients(ctx, args, s) }),
	}
	s.bindEvaluation(cmd)
	s.bindMethod(cmd, "", "only the method with this `NAME`")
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
	return a.printThen(patients, "see what lies behind one", "explain", idOf(picked.Run), "--sample", "ID")
}
