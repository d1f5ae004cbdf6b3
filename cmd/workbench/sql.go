package main

import (
	"context"
	"regexp"

	"github.com/spf13/cobra"

	"workbench/internal/report"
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
		RunE: a.does(func(ctx context.Context, args []string) error {
			if err := a.open(ctx, toRead); err != nil {
				return err
			}
			answer, err := report.Query(func(sink report.RowSink) error { return a.store.Query(ctx, args[0], sink) })
			if err != nil {
				return err
			}
			return a.print(answer)
		}),
	}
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
