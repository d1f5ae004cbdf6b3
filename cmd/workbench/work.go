package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"workbench/internal/cluster"
	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/slurm"
)

func newWorkCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "work DIR TASK",
		Short: "Compute one task of a plan, without the database",
		Long: `Compute one of the tasks that run --plan wrote, and leave its result in DIR for collect. Tasks are
numbered from 0. A task that has a sound result already is not computed again.`,
		Example: `  workbench work screen 0 --threads 4`,
		Args:    takes(2, 2),
		RunE:    a.does(a.work),
	}
	addSettings(cmd, cmd.Flags(), "threads")
	return cmd
}

func (a *app) work(ctx context.Context, args []string) error {
	number, err := strconv.Atoi(args[1])
	if err != nil {
		return usagef("%q is not a task; give its number, from 0", args[1])
	}
	folder, err := cluster.Open(args[0])
	if err != nil {
		return err
	}
	entry, err := folder.Entry(number)
	if err != nil {
		return err
	}
	result, err := folder.Result(number, entry.Digest)
	if err == nil {
		a.out.Inform(fmt.Sprintf("Task %d has a sound result already.", number))
		return a.print(report.Worked(number, entry.Outcomes, result.Worker))
	}
	threads := a.useGrantedCPUs()
	need, limit := folder.Memory(entry, threads), a.config.MemoryLimit()
	if limit > 0 && need > limit {
		return fmt.Errorf("task %d needs about %s of memory and only %s is there to use; give it more, or fewer --threads",
			number, phrase.Bytes(need), phrase.Bytes(limit))
	}
	if result, err = folder.Work(ctx, entry, threads, a.track("Fitting")); err != nil {
		return err
	}
	for i, answer := range result.Answers {
		if answer.Failure != "" {
			a.out.Warn(fmt.Sprintf("outcome %d of the task failed, as collect will record: %s", i+1, answer.Failure))
		}
	}
	return a.print(report.Worked(number, entry.Outcomes, result.Worker))
}

// useGrantedCPUs returns how many threads to use. A node that does not confine its jobs shows them all its cores.
func (a *app) useGrantedCPUs() int {
	threads := a.config.Analysis.Threads
	if granted := slurm.GrantedCPUs(); granted > 0 {
		threads = min(threads, granted)
	}
	if a.ownsProcess {
		runtime.GOMAXPROCS(min(threads, runtime.GOMAXPROCS(0))) // which holds the garbage collector to them too
	}
	return threads
}
