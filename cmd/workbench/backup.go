package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/report"
)

func newBackupCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "backup FILE",
		Short:   "Make a consistent copy of the database, and verify it",
		Long:    "Copy the database to a new FILE, even while others write to it, and verify the copy.",
		Example: "  workbench backup backups/2026-03-01.db",
		Args:    takes(1, 1),
		RunE: a.does(func(ctx context.Context, args []string) error {
			if err := a.open(ctx, toRead); err != nil {
				return err
			}
			head, err := a.store.Backup(ctx, args[0])
			if err != nil {
				return err
			}
			return a.print(report.Head(head, fmt.Sprintf("Wrote %s, and verified it.", args[0])))
		}),
	}
}
