package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/report/load"
	"workbench/internal/report/page"
)

const pageFormat = "html"

func newScreenCommand(a *app) *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:   "screen [RUN]",
		Short: "Rank the outcomes of a run of several (a screen)",
		Long: `Rank the outcomes of the command that made RUN by the evidence that expression predicts them, with
an allowance for their number. Without RUN it takes the newest screen of analyses.`,
		Example: `  workbench report screen
  workbench report screen 12 --out screen.html`,
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.reportScreen(ctx, args, file)
		}),
	}
	formats := append([]string{pageFormat}, figure.Formats()...)
	cmd.Flags().Func("out", "also write a page, or its figure, as `FILE`: "+phrase.Or(formats), func(name string) error {
		file = name
		if !slices.Contains(formats, figureFormat(name)) {
			return fmt.Errorf("want a name that ends in %s", phrase.Or(formats))
		}
		return nil
	})
	return cmd
}

func (a *app) reportScreen(ctx context.Context, args []string, file string) error {
	run, err := a.openScreen(ctx, args)
	if err != nil {
		return err
	}
	screen, err := load.Screen(ctx, a.store, run)
	switch {
	case err != nil || file == "":
	case figureFormat(file) == pageFormat:
		err = a.writeFile(file, func(w io.Writer) error { return page.WriteScreen(w, screen) })
	case len(screen.Ranked) == 0:
		err = errors.New("no outcome can be ranked, so there is no figure; without --out the report says why")
	default:
		err = a.writeFigure(file, figure.Screen(screen))
	}
	if err != nil {
		return err
	}
	return a.print(report.Screened(screen))
}

// openScreen finds the run that args name, or else one of the newest screen, or else the newest analysis.
func (a *app) openScreen(ctx context.Context, args []string) (record.Run, error) {
	if len(args) > 0 {
		return a.openRun(ctx, toRead, args, record.KindAnalysis, record.KindPrediction)
	}
	if err := a.open(ctx, toRead); err != nil {
		return record.Run{}, err
	}
	runs, err := a.store.Runs(ctx, db.RunFilter{Kind: record.KindAnalysis, Status: record.Done})
	if err != nil {
		return record.Run{}, err
	}
	for _, run := range slices.Backward(runs) {
		if run.ScreenID != 0 && !run.Retracted {
			return run, nil
		}
	}
	return a.store.NewestRun(ctx, record.KindAnalysis)
}
