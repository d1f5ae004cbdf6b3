// Accuracy compares workbench's held-out loss with that of cv.glmnet, on workbench's own folds.
// Run it in the project's folder:
//
//	go run ./bench/accuracy [-tasks FILE] [-out losses.tsv] FOLDER
//
// FOLDER has a subfolder for each cohort, with expression.tsv.gz (features in rows) and outcomes.tsv
// (sample ids first). The tasks are a TSV file, FOLDER/tasks.tsv unless named, with the columns cohort and
// outcome, and either flags (those of `workbench run`) or any of event_column, positive_value and covariates.
//
// It needs Debian's r-cran-glmnet. With -recorded it takes glmnet's losses from the task file's columns
// ridge and lasso instead, which -out writes.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

type options struct {
	folder, tasks, out, program string
	recorded                    bool
}

func main() {
	var o options
	flag.StringVar(&o.tasks, "tasks", "", "the `file` of tasks (default: FOLDER/tasks.tsv)")
	flag.StringVar(&o.out, "out", "", "write every task's losses to this `file`")
	flag.StringVar(&o.program, "workbench", "", "the `program` to test (default: build this checkout)")
	flag.BoolVar(&o.recorded, "recorded", false, "take glmnet's losses from the task file")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench/accuracy [flags] FOLDER")
		flag.PrintDefaults()
		os.Exit(2)
	}
	o.folder = flag.Arg(0)
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

func run(o options) error {
	if o.tasks == "" {
		o.tasks = filepath.Join(o.folder, "tasks.tsv")
	}
	tasks, err := readTasks(o.tasks, o.recorded)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	scratch, err := os.MkdirTemp("", "workbench-accuracy-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	l := lab{options: o, scratch: scratch}
	if err := l.prepare(ctx); err != nil {
		return err
	}
	var results []result
	var failures []error
	for i, t := range tasks {
		if ctx.Err() != nil {
			break
		}
		fmt.Fprintf(os.Stderr, "%d of %d: %s\n", i+1, len(tasks), t)
		r, err := l.compare(ctx, t)
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", t, err))
			continue
		}
		results = append(results, r)
		if err := writeLosses(o.out, results); err != nil {
			return err
		}
	}
	return errors.Join(append(failures, printSummary(os.Stdout, results), ctx.Err())...)
}
