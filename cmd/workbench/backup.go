package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/report"
)

func newBackupCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Make a consistent copy of the database, and verify it",
		Long: `Copy the database to a new FILE, even while others write to it, and verify the copy.
Put a backup back with restore, never by copying it over the database.`,
		Example: "  workbench backup backups/2026-03-01.db",
		Args:    takes(1, 1),
		RunE: a.does(func(ctx context.Context, args []string) error {
			verified, err := db.Backup(ctx, a.config.DB, args[0])
			if err != nil {
				return err
			}
			a.warnOfAdditions(verified)
			return a.print(report.Head(verified.Head, fmt.Sprintf("Wrote %s, and verified it.", args[0])))
		}),
	}
}
