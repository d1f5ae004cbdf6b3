package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/analysis/compute"
	"workbench/internal/db"
	"workbench/internal/report"
	"workbench/internal/report/load"
)

func newReplayCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "replay [RUN]",
		Short: "Compute a run again, and check that the results agree",
		Long: fmt.Sprintf(`Recompute a run from its stored data and settings, whatever today's config says, and log the
verdict. The exit status is 1 if a prediction differs by more than %[1]g of the outcome's standard
deviation, or a t or r by more than %[1]g of itself.`, compute.Tolerance),
		Example:           "  workbench replay 3",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(a.replay),
	}
}

func (a *app) replay(ctx context.Context, args []string) error {
	run, err := a.openRun(ctx, toWrite, args)
	if errors.Is(err, db.ErrCannotWrite) { // a monitor's copy, in a format that cannot be migrated in place
		run, err = a.openRun(ctx, toRead, args)
	}
	if err != nil {
		return err
	}
	if err := a.checkDone(run); err != nil {
		return err
	}
	replay, err := a.engine("Replaying").Replay(ctx, run)
	if err != nil {
		return err
	}
	subject, err := load.Subject(ctx, a.store, run)
	if err != nil {
		return err
	}
	err = a.print(report.Replayed(subject, replay))
	if !replay.Agrees {
		return fmt.Errorf("run %d does not replay within %g; `%s` shows whether what is stored was altered",
			subject.ID, replay.Tolerance, a.commandLine("audit", "verify"))
	}
	return err
}
