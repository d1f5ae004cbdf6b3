// Package analysis makes runs. It checks a request against the stored data, records the run, hands a job
// to package compute, and stores the results. It can also rebuild the job of a stored run.
package analysis

import (
	"context"
	"errors"
	"fmt"

	"workbench/internal/db"
	"workbench/internal/memguard"
	"workbench/internal/record"
)

// Engine makes and recomputes runs in one database. All but Store may be left zero.
type Engine struct {
	Store       *db.Store
	MemoryLimit int64 // in bytes
	DiskLimit   int64 // on what one command adds; the disk itself is a limit too
	Progress    func(done, total int)
	Inform      func(message string)
	Warn        func(message string)

	loaded *loaded // nil unless one screen is being worked through
}

func (e Engine) inform(format string, args ...any) {
	if e.Inform != nil {
		e.Inform(fmt.Sprintf(format, args...))
	}
}

func (e Engine) warn(message string) {
	if e.Warn != nil {
		e.Warn(message)
	}
}

// progressWithin maps one step's progress to its share of the whole.
func (e Engine) progressWithin(before, share, whole int) func(done, total int) {
	if e.Progress == nil {
		return nil
	}
	const resolution = 1000
	return func(done, total int) { e.Progress(resolution*before+resolution*share*done/total, resolution*whole) }
}

// carryOut records a run, computes it while holding no lock, and records how it ended.
func (e Engine) carryOut(ctx context.Context, run record.Run, setup record.Setup, note string, work func() (record.Results, error)) (record.Run, error) {
	var err error
	if run.ID, err = e.Store.StartRun(ctx, run, setup, note); err != nil {
		return record.Run{}, err
	}
	results, err := work()
	if err == nil {
		err = e.Store.FinishRun(ctx, run, results)
	}
	if err != nil {
		return record.Run{}, e.abandon(ctx, err, run)
	}
	e.announce(results.Warnings)
	return e.Store.Run(context.WithoutCancel(ctx), run.ID)
}

// abandon records why runs that have started will not finish, and returns the error to report.
func (e Engine) abandon(ctx context.Context, cause error, runs ...record.Run) error {
	if len(runs) == 0 || errors.Is(cause, db.ErrReplaced) { // the runs are not in the file that is there now
		return cause
	}
	status, message := record.Failed, cause.Error()
	switch stop := context.Cause(ctx); {
	case errors.Is(stop, memguard.ErrExceeded):
		message, cause = stop.Error(), stop
	case stop != nil:
		status, message, cause = record.Interrupted, "", errors.New("no results were stored")
	}
	for _, run := range runs {
		if err := e.Store.AbandonRun(context.WithoutCancel(ctx), run, status, message); err != nil {
			return errors.Join(cause, fmt.Errorf("run %d stays unfinished, as its end could not be recorded either", run.ID))
		}
	}
	which := fmt.Sprintf("run %d", runs[0].ID)
	if len(runs) > 1 {
		which += fmt.Sprintf(" and %d more", len(runs)-1)
	}
	return fmt.Errorf("%s %s: %w", which, status, cause)
}
