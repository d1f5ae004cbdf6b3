package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
)

// access is how a command opens the database.
type access int

const (
	toRead access = iota
	toWrite
	toCreate
)

// open opens the database once; it is closed when the command ends.
func (a *app) open(ctx context.Context, how access) (err error) {
	switch {
	case a.store != nil:
	case how == toRead:
		a.store, err = db.Open(ctx, a.config.DB)
	case how == toWrite:
		a.store, err = db.OpenToWrite(ctx, a.config.DB, a.origin())
	default:
		a.store, err = db.Create(ctx, a.config.DB, a.origin())
	}
	if err == nil {
		a.store.OnWait = a.out.Warn
	}
	return err
}

// openRun opens the database and finds the run that args[0] names, in any state.
// Without args it takes the newest finished, unretracted run of the given kinds, or of any.
func (a *app) openRun(ctx context.Context, how access, args []string, kinds ...record.Kind) (record.Run, error) {
	var id int64
	if len(args) > 0 {
		var err error
		if id, err = strconv.ParseInt(args[0], 10, 64); err != nil {
			return record.Run{}, usagef("%q is not a run; give its number, which `workbench runs` shows", args[0])
		}
	}
	if err := a.open(ctx, how); err != nil {
		return record.Run{}, err
	}
	if kinds == nil {
		kinds = record.Kinds()
	}
	if len(args) == 0 {
		return a.store.NewestRun(ctx, kinds...)
	}
	run, err := a.store.Run(ctx, id)
	if err == nil && !slices.Contains(kinds, run.Kind) {
		err = fmt.Errorf("run %d is of kind %s, and this command takes a run of kind %s; `%s` shows it",
			run.ID, run.Kind, phrase.Or(kinds), a.commandLine("report", reportOn[run.Kind], args[0]))
	}
	return run, err
}

// reportOn names the report that suits each kind of run.
var reportOn = map[record.Kind]string{
	record.KindAnalysis: "held-out", record.KindPrediction: "patients", record.KindSimulation: "simulation",
}

// openSubject is openRun for a command that reports on a run in any state.
func (a *app) openSubject(ctx context.Context, args []string) (report.Subject, error) {
	run, err := a.openRun(ctx, toRead, args)
	if err != nil {
		return report.Subject{}, err
	}
	return load.Subject(ctx, a.store, run)
}

// openFinished is openRun for a command that uses results, which must be as they were stored.
func (a *app) openFinished(ctx context.Context, how access, args []string, kinds ...record.Kind) (load.Whole, error) {
	run, err := a.openRun(ctx, how, args, kinds...)
	if err != nil {
		return load.Whole{}, err
	}
	whole, err := a.loadWhole(ctx, run)
	return whole, errors.Join(a.checkDone(run), err)
}

// openWhole is openFinished for a run in any state.
func (a *app) openWhole(ctx context.Context, args []string) (load.Whole, error) {
	run, err := a.openRun(ctx, toRead, args)
	if err != nil {
		return load.Whole{}, err
	}
	return a.loadWhole(ctx, run)
}

// loadWhole reads a run whose paths, if it stored none, are recomputed when a report asks for them.
func (a *app) loadWhole(ctx context.Context, run record.Run) (load.Whole, error) {
	whole, err := load.Run(ctx, a.store, run)
	whole.Recompute = a.engine("Recomputing paths").RecomputePaths
	return whole, err
}

func (a *app) checkDone(run record.Run) error {
	if run.Status != record.Done {
		return fmt.Errorf("run %d has no results, as its status is %s; `%s` says more", run.ID, run.Status, a.commandLine("show", idOf(run)))
	}
	return nil
}

func idOf(run record.Run) string { return strconv.FormatInt(run.ID, 10) }
