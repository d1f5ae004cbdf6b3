package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/report"
)

func newAuditCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "audit",
		Short: "Read the log of all changes, and check that nothing was altered",
		Example: `  workbench audit log --run 3
  workbench audit verify`,
	}, newAuditLogCommand(a), newAuditHeadCommand(a), newAuditVerifyCommand(a))
}

func newAuditLogCommand(a *app) *cobra.Command {
	var filter db.EventFilter
	var run string
	cmd := &cobra.Command{
		Use:   "log",
		Short: "List who did what, and when",
		Example: `  workbench audit log --dataset study --since 2026-03-01
  workbench audit log --format csv > log.csv`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error { return a.auditLog(ctx, run, filter) }),
	}
	cmd.Flags().SortFlags = false
	addText(cmd, &run, "run", "only about this `RUN`")
	addText(cmd, &filter.Dataset, "dataset", "only about this `DATASET`, in any version, and its runs")
	addText(cmd, &filter.Person, "person", "only by this user or account `NAME`")
	addPeriod(cmd, &filter.Period)
	completeFlag(cmd, "run", from(runNumbers))
	completeFlag(cmd, "dataset", from(datasetNames))
	return cmd
}

func (a *app) auditLog(ctx context.Context, runArgument string, filter db.EventFilter) error {
	if err := a.open(ctx, toRead); err != nil {
		return err
	}
	if runArgument != "" {
		run, err := a.openRun(ctx, toRead, []string{runArgument})
		if err != nil {
			return err
		}
		filter.RunID = run.ID
	}
	if filter.Dataset != "" {
		version, err := a.store.Version(ctx, filter.Dataset)
		if err != nil {
			return err
		}
		filter.Dataset = version.Dataset
	}
	events, err := a.store.Events(ctx, filter)
	if err != nil {
		return err
	}
	return a.print(report.Log(events))
}

func newAuditHeadCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "head",
		Short: "Print the log's fingerprint (its head), to keep elsewhere",
		Long: `Print the number of events and the head: a digest that is a fingerprint of the whole log. Keep it where
those who can write to the database cannot change it. "audit verify --head" can then show that the log was not
cut off or rebuilt.`,
		Example: "  workbench audit head",
		Args:    takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error {
			if err := a.open(ctx, toRead); err != nil {
				return err
			}
			head, err := a.store.Head(ctx)
			if err != nil {
				return err
			}
			return a.printThen(report.Head(head), "check against it later", "audit", "verify", "--head", "DIGEST")
		}),
	}
}

var wholeDigest = regexp.MustCompile(`^[0-9a-f]{64}$`)

func newAuditVerifyCommand(a *app) *cobra.Command {
	var keptHead string
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check that nothing stored was altered",
		Long: `Recompute the chain of events and the digest of everything that they stored, look for rows that no
event accounts for, and check the schema. Name the first thing that is wrong, and exit with 1.`,
		Example: `  workbench audit verify
  workbench audit verify --head "$(cat head.txt)"`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error { return a.auditVerify(ctx, keptHead) }),
	}
	addKeptHead(cmd, &keptHead)
	return cmd
}

func addKeptHead(cmd *cobra.Command, target *string) {
	const usage = "a head `DIGEST` that was kept elsewhere, which the log must still contain"
	cmd.Flags().Func("head", usage, func(text string) error {
		*target = strings.ToLower(strings.TrimSpace(text))
		if !wholeDigest.MatchString(*target) {
			return errors.New("want the 64 hexadecimal digits that `workbench audit head` printed")
		}
		return nil
	})
}

func (a *app) warnOfAdditions(verified db.Verified) {
	if len(verified.Additions) > 0 {
		a.out.Warn("not made by workbench, and so not verified, but harmless to its tables and views: " +
			strings.Join(verified.Additions, ", "))
	}
}

func (a *app) auditVerify(ctx context.Context, keptHead string) error {
	if err := a.open(ctx, toRead); err != nil {
		return err
	}
	verified, err := a.store.Verify(ctx, keptHead, a.track("Verifying"))
	if err != nil {
		return fmt.Errorf("%s does not verify: %w", a.config.DB, err)
	}
	a.warnOfAdditions(verified)
	head := verified.Head
	if head.Events == 0 {
		a.out.Warn("the database is empty; " +
			"if it once held anything, put a backup in its place with `workbench restore BACKUP`")
	}
	aboutHead := "A log that was cut off or rebuilt shows only against a digest kept elsewhere, given as --head."
	if keptHead != "" {
		aboutHead = "The log contains the given head, so nothing up to that event has changed."
	}
	return a.print(report.Head(head,
		fmt.Sprintf("Verified %s, all that they stored, and the schema.", phrase.Count(int(head.Events), "event")), aboutHead))
}
