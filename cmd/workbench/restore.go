package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/report"
)

func newRestoreCommand(a *app) *cobra.Command {
	var keptHead string
	cmd := &cobra.Command{
		Use:   "restore BACKUP",
		Short: "Put a verified backup in the database's place, and keep the old file",
		Long: `Verify a copy of BACKUP, and put it in the place of the database, which may be damaged or missing.
The old file is kept beside it under another name, and BACKUP stays as it is.

Never copy a backup over a database yourself. After a crash, SQLite would play the old file's
journal back into it, and damage it.`,
		Example: `  workbench restore backups/2026-03-01.db
  workbench restore backups/2026-03-01.db --db study.db --head "$(cat head.txt)"`,
		Args: takes(1, 1),
		RunE: a.does(func(ctx context.Context, args []string) error { return a.restore(ctx, args[0], keptHead) }),
	}
	addKeptHead(cmd, &keptHead)
	return cmd
}

func (a *app) restore(ctx context.Context, backup, keptHead string) error {
	restoration := db.Restoration{Database: a.config.DB, Backup: backup, KeptHead: keptHead, OnWait: a.out.Warn}
	restored, err := db.Restore(ctx, restoration)
	if err != nil {
		return err
	}
	a.warnOfAdditions(restored.Verified)
	if lacking := restored.OldEvents - restored.Head.Events; lacking > 0 {
		a.out.Warn(fmt.Sprintf("the backup is %s behind the old file, and the numbers of later runs will be used again",
			phrase.Count(int(lacking), "event")))
	}
	d := report.Head(restored.Head, fmt.Sprintf("Verified %s, and restored it as %s.", backup, a.config.DB))
	if restored.OldFile != "" {
		d.Sayf("The old file is kept as %s.", restored.OldFile)
	}
	return a.print(d)
}
