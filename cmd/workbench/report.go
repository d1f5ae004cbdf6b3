package main

import (
	"context"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

func newReportCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:   "report",
		Short: "Show stored results as tables, figures or a page",
		Long: `Show stored results. A report never refits. With no RUN it takes the newest finished, unretracted
run that it accepts, and names it.`,
		Example: `  workbench report loo
  workbench report html 3 --out report.html`,
	},
		newComparisonCommand(a, record.LeaveOneOut, "Compare the methods by leave-one-out error"),
		newComparisonCommand(a, record.InSample, "Compare the methods on the samples that they were fitted to"),
		newPatientsCommand(a), newPathCommand(a), newSimulationReportCommand(a),
		newHistoryCommand(a), newHTMLCommand(a), newFigureCommand(a),
	)
}

func newComparisonCommand(a *app, evaluation record.Evaluation, short string) *cobra.Command {
	return &cobra.Command{
		Use:               string(evaluation) + " [RUN]",
		Short:             short,
		Example:           "  workbench report " + string(evaluation) + " 3 --format json",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			subject, err := a.openFinished(ctx, toRead, args, record.KindAnalysis)
			if err != nil {
				return err
			}
			comparison, err := a.compareLoaded(ctx, subject, evaluation)
			if err != nil {
				return err
			}
			return a.print(comparison)
		}),
	}
}

func (a *app) compare(ctx context.Context, run record.Run, evaluations ...record.Evaluation) (table.Document, error) {
	subject, err := report.Load(ctx, a.store, run)
	if err != nil {
		return table.Document{}, err
	}
	return a.compareLoaded(ctx, subject, evaluations...)
}

func (a *app) compareLoaded(ctx context.Context, subject report.Subject, evaluations ...record.Evaluation) (_ table.Document, err error) {
	comparisons := make([]report.Comparison, len(evaluations))
	for i, evaluation := range evaluations {
		if comparisons[i], err = report.Compare(ctx, a.store, subject.Run, evaluation); err != nil {
			return table.Document{}, err
		}
	}
	return report.Comparisons(subject, comparisons...), nil
}

func newSimulationReportCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:               "simulation [RUN]",
		Short:             "Compare the methods in a stored simulation",
		Example:           "  workbench report simulation 4",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			subject, err := a.openFinished(ctx, toRead, args, record.KindSimulation)
			if err != nil {
				return err
			}
			simulation, err := report.LoadSimulation(ctx, a.store, subject.Run)
			if err != nil {
				return err
			}
			return a.print(report.Simulated(simulation))
		}),
	}
}
