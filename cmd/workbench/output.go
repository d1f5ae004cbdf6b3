package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/disk"
	"workbench/internal/phrase"
	"workbench/internal/report/figure"
)

// writeFile replaces a file only once the new one is whole, and opens it to no
// one whom the database shuts out. "-" is standard output.
func (a *app) writeFile(name string, write func(io.Writer) error) error {
	if name == "-" {
		return buffered(a.out.Out, write)
	}
	if err := a.store.CheckOutput(context.Background(), name); err != nil {
		return err
	}
	err := disk.Replace(name, a.store.OutputAccess(), func(file io.Writer) error { return buffered(file, write) })
	if failure, ok := errors.AsType[*fs.PathError](err); ok { // its path is that of the draft
		return fmt.Errorf("cannot write %s: %w; check its folder, your permissions and the room on the disk",
			name, failure.Err)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	a.out.Inform("Wrote " + name)
	return nil
}

func buffered(out io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(out)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

func figureFormat(name string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
}

// addFigureFile gives a command --out, for a figure in the format that the name ends with.
func addFigureFile(cmd *cobra.Command, target *string, usage string) {
	formats := phrase.Or(figure.Formats())
	cmd.Flags().Func("out", fmt.Sprintf("%s as `FILE`: %s", usage, formats), func(name string) error {
		*target = name
		if !slices.Contains(figure.Formats(), figureFormat(name)) {
			return fmt.Errorf("want a name that ends in %s", formats)
		}
		return nil
	})
}

func (a *app) writeFigure(name string, f figure.Figure) error {
	return a.writeFile(name, func(w io.Writer) error { return f.Write(w, figureFormat(name)) })
}
