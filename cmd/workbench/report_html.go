package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/page"
)

func newHTMLCommand(a *app) *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:   "html [RUN] --out FILE",
		Short: "Write a web page with the answer, figures and genes",
		Long: `Write one self-contained page with the answer, figures and provenance. For an analysis it refits
one method to rank the genes, which can take as long as the run did.`,
		Example:           "  workbench report html --out report.html",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			return a.reportHTML(ctx, args, file)
		}),
	}
	addText(cmd, &file, "out", "`FILE` to write")
	requireFlag(cmd, "out")
	return cmd
}

func (a *app) reportHTML(ctx context.Context, args []string, file string) error {
	run, err := a.openFinished(ctx, toRead, args)
	if err != nil {
		return err
	}
	dossier, err := run.Dossier(ctx)
	if err != nil {
		return err
	}
	a.out.Inform(run.Title())
	dossier.Ranking, err = a.rankFeatures(ctx, run.Stored)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil { // the stored results deserve their page even where the refit cannot be made
		a.out.Warn("the page does not say which genes matter: " + err.Error())
	}
	return a.writeFile(file, func(w io.Writer) error { return page.Write(w, dossier) })
}

// rankFeatures ranks them by the method that the verdict rests on. Only an analysis has a ranking.
func (a *app) rankFeatures(ctx context.Context, run report.Stored) (*record.FeatureRanking, error) {
	if run.Kind != record.KindAnalysis {
		return nil, nil
	}
	ranking, err := a.engine("Ranking the genes").RankFeatures(ctx, run.Run, run.Judged().Primary().Method)
	if err != nil {
		return nil, err
	}
	return &ranking, nil
}
