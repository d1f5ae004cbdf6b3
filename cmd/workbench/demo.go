package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/config"
	"workbench/internal/dataset"
	"workbench/internal/demo"
	"workbench/internal/ingest"
	"workbench/internal/record"
)

const demoDataset = "leukaemia"

func newDemoCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Compare PAV with cross-validation on a built-in leukaemia study",
		Long: `Ingest the built-in study of 128 leukaemia patients (Chiaretti et al. 2004), predict their age with
the default settings, and print both comparisons. It all goes into demo.db, unless --db is given.`,
		Example: "  workbench demo",
		Args:    takes(0, 0),
		RunE:    a.does(func(ctx context.Context, _ []string) error { return a.demo(ctx) }),
	}
}

func (a *app) demo(ctx context.Context) error {
	if !a.nameDB { // a database in the settings is the study's, and nothing can be taken out of it
		a.config.DB, a.nameDB = "demo.db", true
	}
	defaults, err := config.Defaults()
	if err != nil {
		return err
	}
	study, err := ingest.Read(ctx, ingest.Options{FS: demo.Study(), Paths: []string{"."}})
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
	a.out.Inform("Data: acute lymphoblastic leukaemia, Chiaretti et al. 2004 (Bioconductor package ALL, Artistic-2.0).")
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
