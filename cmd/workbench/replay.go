package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/report"
)

func newReplayCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "replay [RUN]",
		Short: "Recompute a run from what is stored, and compare",
		Long: fmt.Sprintf(`Recompute a run from its stored data and settings, whatever today's config says, and log the
verdict. The exit status is 1 if a prediction differs by more than %[1]g of the outcome's standard
deviation, or a t or r by more than %[1]g of itself.`, analysis.Tolerance),
		Example:           "  workbench replay 3",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(a.replay),
	}
}

func (a *app) replay(ctx context.Context, args []string) error {
	subject, err := a.openFinished(ctx, toWrite, args)
	if err != nil {
		return err
	}
	replay, err := a.engine("Replaying").Replay(ctx, subject.Run)
	if err != nil {
		return err
	}
	if subject.Head, err = a.store.Head(ctx); err != nil {
		return err
	}
	err = a.print(report.Replayed(subject, replay))
	if !replay.Agrees {
		return fmt.Errorf("run %d does not replay within %g; `%s` shows whether what is stored was altered",
			subject.ID, replay.Tolerance, a.commandLine("audit", "verify"))
	}
	return err
}
