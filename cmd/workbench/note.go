package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
)

func newNoteCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "note RUN TEXT",
		Short:             "Add a comment to a run",
		Long:              "Add a comment to a run. It stays in the log for good, so leave personal details out of it.",
		Example:           `  workbench note 3 "Shown to the steering committee"`,
		Args:              takes(2, 2),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			if strings.TrimSpace(args[1]) == "" {
				return usagef("the note is empty; give some text")
			}
			run, err := a.openRun(ctx, toWrite, args)
			if err != nil {
				return err
			}
			if err := a.store.AddNote(ctx, run, args[1]); err != nil {
				return err
			}
			return a.printLastEvent(ctx, run)
		}),
	}
}

// printLastEvent shows what has just been recorded about a run.
func (a *app) printLastEvent(ctx context.Context, run record.Run) error {
	events, err := a.store.Events(ctx, db.EventFilter{RunID: run.ID})
	if err != nil {
		return err
	}
	return a.print(report.Log(events[max(len(events)-1, 0):]))
}
