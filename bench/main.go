// Bench times whole workbench commands beside glmnet, scikit-learn, NumPy and pandas.
// It prints the last section of docs/performance.md, and on standard error which speed
// targets are met. Run it in the project's folder:
//
//	go run ./bench [-cases leukaemia,gram] [-repeats 3]
//
// It needs Debian's r-cran-glmnet, python3-sklearn, python3-pandas and libopenblas0-pthread.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"
)

func main() {
	names := flag.String("cases", strings.Join(caseNames(), ","), "the cases to run, separated by commas")
	repeats := flag.Int("repeats", 3, "how often to time each command, unless it is long; the best time counts")
	python := flag.String("python", "/usr/bin/python3", "the interpreter that runs the peers")
	flag.Parse()
	if err := run(strings.Split(*names, ","), *repeats, *python); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(names []string, repeats int, python string) error {
	if repeats < 1 || flag.NArg() > 0 {
		return errors.New("give only flags, and -repeats of 1 or more; -help lists them")
	}
	for _, name := range names {
		if !slices.Contains(caseNames(), name) {
			return fmt.Errorf("there is no case %q; choose from %s", name, strings.Join(caseNames(), ", "))
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	folder, err := os.MkdirTemp("", "workbench-bench-")
	if err != nil {
		return err
	}
	l := newLab(folder, python, repeats)
	return errors.Join(l.runCases(ctx, names), os.RemoveAll(folder))
}

// runCases prints the results of every case that works, and returns the failures of the others.
func (l *lab) runCases(ctx context.Context, names []string) error {
	start := time.Now()
	if err := l.build(ctx); err != nil {
		return err
	}
	found := findings{peakFlops: measurePeak(), repeats: l.repeats}
	var failures []error
	for _, c := range cases {
		if !slices.Contains(names, c.name) || ctx.Err() != nil {
			continue
		}
		fmt.Fprintf(os.Stderr, "%4.0f s: timing %s\n", time.Since(start).Seconds(), c.name)
		rows, err := c.run(ctx, l)
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", c.name, err))
			continue
		}
		found.tables[c.table] = append(found.tables[c.table], rows...)
	}
	// A second look at the peak, in case the machine was busy during the first.
	found.peakFlops = max(found.peakFlops, measurePeak())
	_, err := fmt.Print(found.markdown())
	return errors.Join(append(failures, err, found.printVerdicts(os.Stderr))...)
}
