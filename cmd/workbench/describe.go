package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/dataset"
	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
)

func newDescribeCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "describe DATASET",
		Short: "List a dataset's outcomes, and how to analyse each",
		Example: `  workbench describe study
  workbench describe study@1`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE:              a.does(func(ctx context.Context, args []string) error { return a.describe(ctx, args[0]) }),
	}
}

func (a *app) describe(ctx context.Context, reference string) error {
	version, content, err := a.openDataset(ctx, reference)
	if err != nil {
		return err
	}
	excluded, err := a.store.Excluded(ctx, version.Dataset)
	if err != nil {
		return err
	}
	description, warnings := report.Describe(report.Description{
		Version: version, Content: &content.Cohort, Excluded: excluded,
		Command: func(flags ...string) string { return a.commandLine(append([]string{"run", reference}, flags...)...) },
	})
	for _, warning := range warnings {
		a.out.Warn(warning)
	}
	switch outcomes := dataset.UsableOutcomes(&content.Cohort); len(outcomes) {
	case 0:
		return a.print(description)
	case 1:
		return a.printThen(description, "analyse the numeric outcome", "run", reference, "--outcome", outcomes[0])
	default:
		return a.printThen(description, "analyse a numeric outcome", "run", reference, "--outcome", "NAME")
	}
}

// openDataset reads the whole of a version.
func (a *app) openDataset(ctx context.Context, reference string) (version record.Version, content *db.Content, err error) {
	if err = a.open(ctx, toRead); err != nil {
		return version, nil, err
	}
	if version, err = a.store.Version(ctx, reference); err != nil {
		return version, nil, err
	}
	if content, err = a.store.Content(ctx, version); err != nil {
		return version, nil, err
	}
	return version, content, a.store.LoadValues(ctx, content)
}
