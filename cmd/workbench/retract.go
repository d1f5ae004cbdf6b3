package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/record"
)

func newRetractCommand(a *app) *cobra.Command {
	var reason string
	cmd := &cobra.Command{
		Use:   "retract RUN --reason TEXT",
		Short: "Mark a run as withdrawn, without hiding it",
		Long: `Withdraw a run, for good. Its results stay, marked wherever they appear. It is no longer any
command's default, and predict refuses it.`,
		Example:           `  workbench retract 3 --reason "Repeat visits were not grouped"`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.retract(ctx, args, reason) }),
	}
	addText(cmd, &reason, "reason", "`TEXT` that says why")
	requireFlag(cmd, "reason")
	return cmd
}

func (a *app) retract(ctx context.Context, args []string, reason string) error {
	run, err := a.openRun(ctx, toWrite, args)
	if err != nil {
		return err
	}
	if err := a.store.Retract(ctx, run, reason); err != nil {
		return err
	}
	predictions, err := a.store.Runs(ctx, db.RunFilter{Kind: record.KindPrediction})
	if err != nil {
		return err
	}
	for _, child := range predictions {
		if child.ParentID == run.ID && !child.Retracted {
			a.out.Warn(fmt.Sprintf("run %d holds predictions made from run %d; retract it too if they should not stand", child.ID, run.ID))
		}
	}
	return a.printLastEvent(ctx, run)
}
