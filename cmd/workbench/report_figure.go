package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/report/figure"
)

func newFigureCommand(a *app) *cobra.Command {
	var file string
	names := func(context.Context, *db.Store, []string) ([]cobra.Completion, error) { return figure.Names(), nil }
	cmd := &cobra.Command{
		Use:   "figure NAME [RUN] --out FILE",
		Short: "Save one of the page's figures for a manuscript",
		Long: "Save one of the page's figures for a manuscript. Not all suit every run. NAME is one of: " +
			strings.Join(figure.Names(), ", ") + ".",
		Example:           "  workbench report figure observed 3 --out observed.pdf",
		Args:              takes(1, 2),
		ValidArgsFunction: byPosition(names, runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.reportFigure(ctx, args[0], args[1:], file)
		}),
	}
	addFigureFile(cmd, &file, "save the figure")
	requireFlag(cmd, "out")
	return cmd
}

func (a *app) reportFigure(ctx context.Context, name string, args []string, file string) error {
	run, err := a.openFinished(ctx, toRead, args)
	if err != nil {
		return err
	}
	history, err := run.History(ctx)
	if err != nil {
		return err
	}
	gallery := figure.NewGallery(run.Stored, history)
	if name == figure.OfFeatures {
		ranking, err := a.rankFeatures(ctx, run.Stored)
		if err != nil {
			return err
		}
		gallery = gallery.WithRanking(ranking)
	}
	drawn, err := gallery.Named(name)
	if err != nil {
		return err
	}
	a.out.Inform(run.Title())
	return a.writeFigure(file, drawn)
}
