package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/cohort"
	"workbench/internal/config"
	"workbench/internal/dataset"
	"workbench/internal/demo"
	"workbench/internal/ingest"
	"workbench/internal/record"
)

const (
	demoDataset = "leukaemia"
	demoCredit  = "Data: acute lymphoblastic leukaemia, Chiaretti et al. 2004 (Bioconductor package ALL, Artistic-2.0)."
)

func newDemoCommand(a *app) *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Analyse a built-in leukaemia study, or write it out as files",
		Long: `Predict the age of leukaemia patients from their gene expression (Chiaretti et
al. 2004), and compare PAV with cross-validation. It all goes into demo.db,
unless --db is given.

With --files, write the study as ordinary files to practise on, and analyse
nothing. Every fourth patient goes into a second cohort, for validation.`,
		Example: `  workbench demo
  workbench demo --files practice`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error {
			study, err := ingest.Read(ctx, ingest.Options{FS: demo.Study(), Paths: []string{"."}})
			switch {
			case err != nil:
				return err
			case folder != "":
				return a.writeDemoFiles(ctx, folder, study)
			}
			return a.demo(ctx, study)
		}),
	}
	addText(cmd, &folder, "files", "`FOLDER` to write the study into")
	return cmd
}

func (a *app) demo(ctx context.Context, study *cohort.Cohort) error {
	if !a.nameDB { // a database in the settings is the study's, and nothing can be taken out of it
		a.config.DB, a.nameDB = "demo.db", true
	}
	defaults, err := config.Defaults()
	if err != nil {
		return err
	}
	if err := a.open(ctx, toCreate); err != nil {
		return err
	}
	saved, err := dataset.Save(ctx, a.store, demoDataset, study, "")
	if err != nil {
		return err
	}
	a.out.Inform(demoCredit)
	runs, err := a.engine("Fitting").Analyse(ctx, analysis.Request{
		Dataset: saved.String(), Outcomes: []string{"age"}, Settings: defaults.Analysis,
	})
	if err != nil {
		return err
	}
	comparisons, err := a.compare(ctx, runs[0], record.LeaveOneOut, record.InSample)
	if err != nil {
		return err
	}
	if err := a.printThen(comparisons, "see each patient", "report", "patients"); err != nil {
		return err
	}
	a.out.Suggest("get a page with figures", a.commandLine("report", "html", "--out", "demo.html"))
	a.out.Suggest("use your own data", "workbench ingest MATRIX --outcomes TABLE --name NAME")
	return nil
}
