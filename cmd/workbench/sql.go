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
		Long: `Answer one SQL query. It cannot write. These views keep their columns in later releases:

  v_datasets          every version of each dataset
  v_annotations       the samples' outcomes and clinical data
  v_sources           the files that were read
  v_excluded_samples  the samples that "exclude" keeps out
  v_runs              every run, with its settings and status
  v_exclusions        the samples that a run left out, and why
  v_skipped_outcomes  the outcomes that a screen left out, and why
  v_run_features      the features that a run was limited to
  v_folds             the folds in which cross-validation chose a penalty
  v_tasks             the tasks of runs on a cluster
  v_warnings          what a run warned of
  v_predictions       each method's prediction for each sample
  v_paths             each sample's prediction at every penalty
  v_comparison        each method's average error and time
  v_measures          AUC, C-index, r² and the other measures, with intervals
  v_blend             the weights of blend's parts
  v_audit             the log of all changes`,
		Example: `  workbench sql "SELECT run_id, method, measure, value FROM v_measures"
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
