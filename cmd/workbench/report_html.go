package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"workbench/internal/report/page"
)

func newHTMLCommand(a *app) *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:               "html [RUN] --out FILE",
		Short:             "Write one self-contained page with the verdict, figures and provenance",
		Example:           "  workbench report html --out report.html",
		Args:              takes(0, 1),
		ValidArgsFunction: byPosition(runNumbers),
		RunE: a.does(func(ctx context.Context, args []string) error {
			run, err := a.openFinished(ctx, toRead, args)
			if err != nil {
				return err
			}
			dossier, err := run.Dossier(ctx)
			if err != nil {
				return err
			}
			a.out.Inform(run.Title())
			return a.writeFile(file, func(w io.Writer) error { return page.Write(w, dossier) })
		}),
	}
	addText(cmd, &file, "out", "`FILE` to write")
	requireFlag(cmd, "out")
	return cmd
}
