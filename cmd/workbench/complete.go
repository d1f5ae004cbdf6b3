package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/cohort"
	"workbench/internal/config"
	"workbench/internal/db"
	"workbench/internal/table"
)

// candidates lists what a word could be, given the arguments before it.
type candidates func(ctx context.Context, store *db.Store, args []string) ([]cobra.Completion, error)

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, complete)) // fails only for a flag that does not exist
}

// byPosition completes each argument from its own list.
func byPosition(lists ...candidates) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) >= len(lists) {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return from(lists[len(args)])(cmd, args, typed)
	}
}

// from completes a word from the database. Where that fails it offers nothing: a shell has no place for errors.
func from(list candidates) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		all, _ := lookUp(cmd, args, list)
		var matches []cobra.Completion
		for _, candidate := range all {
			if word, _, _ := strings.Cut(candidate, "\t"); strings.HasPrefix(word, typed) && word == table.Printable(word) {
				matches = append(matches, candidate)
			}
		}
		return matches, cobra.ShellCompDirectiveNoFileComp
	}
}

func lookUp(cmd *cobra.Command, args []string, list candidates) ([]cobra.Completion, error) {
	settings, err := config.Load(cmd.Flags())
	if err != nil {
		return nil, err
	}
	store, err := db.Open(cmd.Context(), settings.DB)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	return list(cmd.Context(), store, args)
}

func datasetNames(ctx context.Context, store *db.Store, _ []string) ([]cobra.Completion, error) {
	return store.DatasetNames(ctx)
}

func runNumbers(ctx context.Context, store *db.Store, _ []string) ([]cobra.Completion, error) {
	runs, err := store.Runs(ctx, db.RunFilter{})
	numbers := make([]cobra.Completion, len(runs))
	for i, run := range runs {
		about := fmt.Sprintf("%s %s %s", run.Kind, run.Reference(), run.Outcome)
		if run.Retracted {
			about += ", retracted"
		}
		numbers[i] = cobra.CompletionWithDesc(idOf(run), table.Printable(strings.TrimSpace(about)))
	}
	return numbers, err
}

// columnNames lists the columns of the dataset that args name, or else of all datasets.
func columnNames(wanted func(cohort.Column) bool) candidates {
	return func(ctx context.Context, store *db.Store, args []string) (names []cobra.Completion, err error) {
		if len(args) == 0 {
			if args, err = store.DatasetNames(ctx); err != nil {
				return nil, err
			}
		}
		for _, reference := range args {
			content, err := store.ContentOf(ctx, reference)
			if err != nil {
				return nil, err
			}
			for _, column := range cohort.Columns(&content.Cohort) {
				if wanted(column) {
					names = append(names, column.Name)
				}
			}
		}
		return names, nil
	}
}

func isOutcome(column cohort.Column) bool { return column.Unusable() == "" }

func isAnyColumn(cohort.Column) bool { return true }
