package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"workbench/internal/analysis"
	"workbench/internal/cluster"
	"workbench/internal/disk"
	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/slurm"
)

// writePlan records a request's runs and writes their tasks. A task is one CPU's work unless the user says otherwise.
func (a *app) writePlan(ctx context.Context, request analysis.Request, name string) (*cluster.Folder, error) {
	if !a.config.Chosen("threads") {
		request.Settings.Threads = 1
	}
	if err := a.open(ctx, toWrite); err != nil {
		return nil, err
	}
	return a.runEngine("Planning").Plan(ctx, request, name)
}

func (a *app) planOnly(ctx context.Context, request analysis.Request, name string) error {
	folder, err := a.writePlan(ctx, request, name)
	if err != nil {
		return err
	}
	c, err := a.engine("Planning").OpenCollection(ctx, folder)
	if err != nil {
		return err
	}
	if err := a.print(report.Planned(taskRows(c))); err != nil {
		return err
	}
	a.out.Suggest(fmt.Sprintf("compute a task, from 0 to %d", len(c.Tasks)-1), phrase.Command("work", name, "0"))
	a.out.Suggest("store the results", a.commandLine("collect", name))
	return nil
}

// runOnSlurm prints what a local run would. Without a name, the plan lies beside the database until it is collected.
func (a *app) runOnSlurm(ctx context.Context, request analysis.Request, name string) error {
	isOurs := name == ""
	if isOurs {
		name = a.config.DB + ".plan-" + strings.ToLower(rand.Text()[:6])
	}
	path, err := disk.Absolute(name)
	if err := errors.Join(err, slurm.CheckInstalled(), slurm.CheckFolder(path)); err != nil {
		return err
	}
	folder, err := a.writePlan(ctx, request, name)
	if err != nil {
		return err
	}
	a.out.Inform(fmt.Sprintf("The plan is in %s. Ctrl-C stops the wait, and leaves the jobs running.", name))
	c, err := a.gather(ctx, folder, collectFlags{resubmit: true})
	if err != nil {
		return err
	}
	if err := a.missingTasks(c); err != nil {
		return err
	}
	if isOurs {
		folder.Remove()
	}
	runs := c.Runs()
	skipped, err := a.store.Skipped(ctx, runs[0].ID)
	if err != nil {
		return err
	}
	return errors.Join(a.reportRuns(ctx, runs), request.Shortfall(runs, skipped))
}
