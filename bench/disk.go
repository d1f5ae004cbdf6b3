package main

import (
	"context"
	"io"
	"os"
	"slices"
)

// measureDisk says what a run adds to the database, with its paths and without.
func measureDisk(ctx context.Context, l *lab) ([]result, error) {
	var results []result
	for _, run := range []struct {
		study   study
		variant variant
	}{{leukaemia, byDefault}, {breast, byDefault}, {lymphoma, byDefault}, {large, pavOnce}} {
		if err := l.prepare(ctx, run.study); err != nil {
			return nil, err
		}
		args := run.study.runArgs(1, run.variant.options...)
		withPaths, err := l.growthPerRun(ctx, run.study, args)
		if err != nil {
			return nil, err
		}
		without, err := l.growthPerRun(ctx, run.study, slices.Concat(args, []string{"--paths", "none"}))
		if err != nil {
			return nil, err
		}
		ours := result{work: run.study.describe(1, run.variant), unit: onDisk, ours: withPaths}
		results = append(results, ours.versus("with --paths none", without, target{}))
	}
	return results, nil
}

// growthPerRun returns megabytes. It takes the mean of a few runs, as the file grows by whole pages.
func (l *lab) growthPerRun(ctx context.Context, s study, args []string) (float64, error) {
	const runs = 4
	if err := l.resetTrial(s.database()); err != nil {
		return 0, err
	}
	var sizes []int64
	for range 1 + runs { // The first run only fills the empty tables' first pages.
		if _, err := l.workbench(ctx, io.Discard, trialDatabase, args...); err != nil {
			return 0, err
		}
		file, err := os.Stat(l.path(trialDatabase))
		if err != nil {
			return 0, err
		}
		sizes = append(sizes, file.Size())
	}
	return float64(sizes[runs]-sizes[0]) / runs / 1e6, nil
}
