package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/report/figure"
)

// writeFile replaces a file only once the new one is whole. "-" is standard output.
func (a *app) writeFile(name string, write func(io.Writer) error) error {
	if name == "-" {
		return buffered(a.out.Out, write)
	}
	if db.IsSQLiteFile(name) {
		return fmt.Errorf("%s is a database, which --out never overwrites; choose another name", name)
	}
	if err := replaceFile(name, write); err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	a.out.Inform("Wrote " + name)
	return nil
}

func replaceFile(name string, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if old, err := os.Lstat(name); err == nil && !old.Mode().IsRegular() {
		return createFile(name, mode, write) // a link, a pipe or a device
	} else if err == nil {
		mode = old.Mode().Perm() // a private file stays private
	}
	partial := fmt.Sprintf("%s.%d.partial", name, os.Getpid())
	defer os.Remove(partial)
	if err := createFile(partial, mode, write); err != nil {
		return err
	}
	return os.Rename(partial, name)
}

func createFile(name string, mode fs.FileMode, write func(io.Writer) error) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return fmt.Errorf("%w; check its folder and your permissions", errors.Unwrap(err))
	}
	return errors.Join(buffered(file, write), file.Close())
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
		if *target = name; !slices.Contains(figure.Formats(), figureFormat(name)) {
			return fmt.Errorf("want a name that ends in %s", formats)
		}
		return nil
	})
}

func (a *app) writeFigure(name string, f figure.Figure) error {
	return a.writeFile(name, func(w io.Writer) error { return f.Write(w, figureFormat(name)) })
}
