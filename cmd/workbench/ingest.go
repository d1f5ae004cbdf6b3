package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/db"
	"workbench/internal/ingest"
	"workbench/internal/quality"
	"workbench/internal/report"
	"workbench/internal/table"
)

// ingestOptions are what ingest and fetch have in common.
type ingestOptions struct {
	name, reason string
	dryRun       bool
	read         ingest.Options
}

func (o *ingestOptions) bind(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().Func("name", "`NAME` by which other commands know the dataset (default: from the source)", func(name string) error {
		o.name = name
		return dataset.CheckName(name)
	})
	cmd.Flags().StringArrayVar(&o.read.Outcomes, "outcomes", nil,
		"`FILE` with a row for each sample: its id, outcomes and clinical data (repeatable)")
	addText(cmd, &o.reason, "reason", "`TEXT` that says why stored values change")
	bindReaderFlags(cmd, &o.read)
	completeFlag(cmd, "name", from(datasetNames))
}

func newIngestCommand(a *app) *cobra.Command {
	var o ingestOptions
	cmd := &cobra.Command{
		Use:   "ingest [PATH...]",
		Short: "Read expression data and outcomes into the database",
		Long: `Store a table of expression values, with the samples' outcomes, as a dataset. PATH is a text table,
a workbook, an R file, a download from GEO or ArrayExpress, a folder, an archive, or - for standard input.
The layout is found from the content, and samples are matched by id. Use --dry-run to check how it is read.

With --name and --outcomes but no PATH, add follow-up columns as a new version. The same content
again changes nothing. Changing a stored value or the matrix needs --reason.`,
		Example: `  workbench ingest E-GEOD-49454/
  workbench ingest counts.tsv.gz --outcomes patients.xlsx --name study
  workbench ingest counts.tsv.gz --dry-run
  workbench ingest --name study --outcomes follow-up.csv`,
		RunE: a.does(func(ctx context.Context, paths []string) error {
			o.read.Paths = paths
			if len(paths) == 0 {
				return a.ingestFollowUp(ctx, o)
			}
			return a.ingest(ctx, o)
		}),
	}
	o.bind(cmd)
	cmd.Flags().BoolVar(&o.dryRun, "dry-run", false, "show how the files are read, and store nothing")
	return cmd
}

func (a *app) readerOptions(o ingestOptions) ingest.Options {
	o.read.Stdin, o.read.Exclude, o.read.Progress = os.Stdin, a.config.DB, a.track("Reading")
	o.read.MemoryLimit = a.config.MemoryLimit()
	return o.read
}

// checkDatabase refuses a wrong --db before slow reading, and without creating one.
func (a *app) checkDatabase(ctx context.Context) error {
	if err := a.open(ctx, toWrite); !errors.Is(err, db.ErrNoDatabase) {
		return err
	}
	return nil
}

func (a *app) ingest(ctx context.Context, o ingestOptions) (err error) {
	if o.name == "" {
		if o.name, err = dataset.NameFrom(o.read.Paths[0]); err != nil {
			return usageError{err}
		}
	}
	if !o.dryRun {
		if err := a.checkDatabase(ctx); err != nil {
			return err
		}
	}
	read, err := ingest.Read(ctx, a.readerOptions(o))
	if err != nil {
		return err
	}
	a.warnOfFlaws(read)
	if o.dryRun {
		return a.printDryRun(o.name, read)
	}
	return a.saveDataset(ctx, o, read)
}

func (a *app) saveDataset(ctx context.Context, o ingestOptions, read *cohort.Cohort) error {
	if err := a.open(ctx, toCreate); err != nil {
		return err
	}
	preview := report.MatrixPreview(&read.Matrix) // Saving sorts the matrix.
	saved, err := dataset.Save(ctx, a.store, o.name, read, o.reason)
	if err != nil {
		return err
	}
	return a.printSaved(saved, preview)
}

func (a *app) ingestFollowUp(ctx context.Context, o ingestOptions) error {
	if o.name == "" || len(o.read.Outcomes) == 0 {
		return usagef("give a PATH to ingest, or --name and --outcomes to add columns to a stored dataset")
	}
	how := toWrite
	if o.dryRun {
		how = toRead
	}
	if err := a.open(ctx, how); err != nil {
		return err
	}
	stored, err := a.store.ContentOf(ctx, o.name)
	if err != nil {
		return fmt.Errorf("with no PATH, --name must be a stored dataset: %w", err)
	}
	followUp, err := ingest.ReadAnnotations(ctx, a.readerOptions(o), &stored.Cohort)
	if err != nil {
		return err
	}
	a.warnOfFlaws(&cohort.Cohort{
		Matrix: cohort.Matrix{Samples: stored.Samples}, Annotations: followUp.Annotations, Notes: followUp.Notes,
	})
	if o.dryRun {
		followUp.Samples, followUp.Features = stored.Samples, stored.Features
		return a.printDryRun(o.name, followUp)
	}
	saved, err := dataset.SaveFollowUp(ctx, a.store, o.name, followUp, o.reason)
	if err != nil {
		return err
	}
	return a.printSaved(saved, table.Document{})
}

func (a *app) printSaved(saved dataset.Saved, preview table.Document) error {
	a.warnOfNotes(saved.Notes)
	d := report.Ingested(saved.Version, saved.Stored, saved.Changes, saved.Notes)
	d.Append(preview)
	return a.printThen(d, "see its outcomes", "describe", saved.Dataset)
}

func (a *app) printDryRun(name string, read *cohort.Cohort) error {
	a.warnOfNotes(read.Notes)
	return a.print(report.DryRun(name, read))
}

func (a *app) warnOfFlaws(read *cohort.Cohort) {
	for _, finding := range quality.CheckFiles(read) {
		a.out.Warn(finding.Topic + ": " + finding.Text)
	}
}

func (a *app) warnOfNotes(notes []cohort.Note) {
	for _, note := range notes {
		if note.Warning {
			a.out.Warn(note.Topic + ": " + note.Text)
		}
	}
}
