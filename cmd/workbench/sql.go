package main

import (
	"context"
	"regexp"

	"github.com/spf13/cobra"

	"workbench/internal/report"
	"workbench/internal/spool"
)

func newSQLCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "sql QUERY",
		Short: "Answer one read-only SQL query",
		Long: `Answer one SQL query. It cannot write. These views are the stable interface:

  v_datasets, v_annotations, v_sources    versions, their per-sample columns and their files
  v_runs, v_exclusions, v_folds           runs, the samples left out, and the inner folds
  v_run_features, v_warnings              the ids that --features kept, and what a run warned of
  v_predictions, v_paths, v_comparison    per-patient selections, whole paths, and mean errors
  v_audit                                 the log`,
		Example: `  workbench sql "SELECT method, mean_abs_error FROM v_comparison WHERE evaluation = 'loo'"
  workbench sql "PRAGMA table_info(v_predictions)"`,
		Args:              takes(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.sql(ctx, args[0]) }),
	}
}

func (a *app) sql(ctx context.Context, statement string) error {
	if err := a.open(ctx, toRead); err != nil {
		return err
	}
	limit := a.config.MemoryLimit()
	ask := func(sink report.RowSink) error { return a.store.Query(ctx, statement, limit, sink) }
	if a.out.Format.IsForPeople() {
		answer, err := report.Query(ask, limit)
		if err != nil {
			return err
		}
		return a.print(answer)
	}
	// A query keeps writers out of the database, so it must not wait for a slow reader of its output.
	out := spool.New(a.out.Out)
	defer out.Discard()
	if err := report.StreamQuery(ask, out, a.out.Format); err != nil {
		return err
	}
	return a.interruptibly(out.Flush)
}

var openingComment = regexp.MustCompile(`^--[^=\s]*(?: .*)?\r?\n`)

// shieldSQLComments puts a space before a query that opens with a comment, which would pass for a flag.
func shieldSQLComments(args []string) []string {
	shielded := make([]string, len(args))
	for i, arg := range args {
		shielded[i] = openingComment.ReplaceAllString(arg, " $0")
	}
	return shielded
}
