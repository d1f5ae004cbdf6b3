package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"workbench/internal/ingest"
	"workbench/internal/ingest/text"
)

// bindReaderFlags registers the flags that settle how files are read.
func bindReaderFlags(cmd *cobra.Command, options *ingest.Options) {
	flags := cmd.Flags()
	usual := map[string]bool{}
	flags.VisitAll(func(flag *pflag.Flag) { usual[flag.Name] = true })
	flags.StringVar(&options.SampleColumn, "sample-column", "", "annotation `COLUMN` that names the samples")
	flags.StringVar(&options.ValueColumn, "value-column", "", "`COLUMN` to take when each sample has several, such as TPM and counts")
	flags.StringVar(&options.FeatureColumn, "feature-column", "", "matrix `COLUMN` that names the features")
	flags.StringVar(&options.NamesFrom, "names-from", "",
		"`COLUMN` of a long table of outcomes that names each row's outcome")
	flags.StringVar(&options.ValuesFrom, "values-from", "",
		"`COLUMN` of a long table of outcomes that holds the values")
	flags.StringVar(&options.Matrix, "matrix", "",
		"`FILE` name, or part of it, of the matrix to take when there are several")
	flags.StringVar(&options.Sheet, "sheet", "", "`WORKSHEET` that holds the matrix")
	flags.StringVar(&options.OutcomesSheet, "outcomes-sheet", "", "`WORKSHEET` that holds the outcomes")
	flags.StringVar(&options.Object, "object", "", "`NAME` of the object to take from an R file that holds several")
	flags.StringVar(&options.Assay, "assay", "", "`NAME` of the assay to take from an R object that holds several")
	flags.StringArrayVar(&options.SkipColumns, "skip-column", nil, "matrix `COLUMN` that is not a sample (repeatable)")
	flags.StringArrayVar(&options.KeepColumns, "keep-column", nil,
		"matrix `COLUMN` that is a sample, whatever it looks like (repeatable)")

	addChoice(cmd, &options.SamplesIn, "samples-in", "the `DIRECTION` in which the matrix has its samples",
		"rows", "columns")
	addChoice(cmd, &options.Decimal, "decimal", "decimal `MARK`", "point", "comma")
	addChoice(cmd, &options.OutcomesDecimal, "outcomes-decimal", "decimal `MARK` of the outcomes, if they differ",
		"point", "comma")
	addChoice(cmd, &options.Separator, "separator", "`NAME` of the matrix's cell separator",
		"tab", "comma", "semicolon", "space", "pipe")

	flags.Func("encoding", "text `ENCODING` of files that are not Unicode, such as windows-1250",
		func(name string) error {
			options.Encoding = name
			_, err := text.LegacyEncoding(name)
			return err
		})
	flags.Func("header-line", "`LINE` of the matrix's header, counted from 1", func(value string) error {
		line, err := strconv.Atoi(value)
		if err != nil || line < 1 {
			return errors.New("want a line number, 1 or more")
		}
		options.HeaderLine = line
		return nil
	})
	flags.VisitAll(func(flag *pflag.Flag) {
		if !usual[flag.Name] {
			inSection(cmd, "Flags for files that are not read as you meant", flag.Name)
		}
	})
}
