package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"workbench/internal/analysis"
	"workbench/internal/config"
	"workbench/internal/db"
	"workbench/internal/disk"
	"workbench/internal/memguard"
	"workbench/internal/phrase"
	"workbench/internal/progress"
	"workbench/internal/provenance"
	"workbench/internal/table"
)

// app is what every command works with.
type app struct {
	args    []string
	config  *config.Config
	out     table.Printer
	bar     *progress.Bar // nil unless stderr is a terminal
	store   *db.Store     // once opened
	working bool          // the command line and the settings were accepted
	nameDB  bool          // --db was given, so suggested commands need it

	ownsProcess bool // nothing else runs in this process, so its memory is the command's
	interrupted <-chan struct{}
}

func newApp(args []string, stdout, stderr io.Writer) *app {
	a := &app{args: args, out: table.Printer{
		Out: stdout, Err: stderr, OutWidth: columnsOf(stdout), ErrWidth: columnsOf(stderr),
	}}
	a.out.Colour = isTerminal(stdout) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != ""
	if isTerminal(stderr) {
		a.bar = progress.NewBar(stderr)
		a.out.Err = a.bar
	}
	return a
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// columnsOf is the width of a terminal, or else that in the variable COLUMNS, or else the default.
func columnsOf(w io.Writer) int {
	const fewest = 40 // below which nothing can be laid out
	if file, isFile := w.(*os.File); isFile {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return max(columns, fewest)
		}
	}
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return max(columns, fewest)
	}
	return table.DefaultWidth
}

// does turns a command's work into its RunE, which first resolves the settings.
func (a *app) does(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) (err error) {
		if a.config, err = config.Load(cmd.Flags()); err != nil {
			return err
		}
		a.out.Format, a.out.Quiet, a.nameDB = a.config.Format, a.config.Quiet, cmd.Flags().Changed("db")
		for _, warning := range a.config.Warnings {
			a.out.Warn(warning)
		}
		ctx, stopGuarding := a.guardMemory(cmd.Context())
		a.working, a.interrupted = true, ctx.Done()
		err = work(ctx, args)
		stopGuarding()
		if a.store != nil && err == nil {
			for _, warning := range a.store.Warnings() {
				a.out.Warn(warning)
			}
		}
		return explainStop(ctx, err)
	}
}

// explainStop says why work was cancelled, if its own error does not.
func explainStop(ctx context.Context, err error) error {
	cause := context.Cause(ctx)
	switch {
	case err == nil || errors.Is(err, memguard.ErrExceeded):
		return err
	case errors.Is(cause, memguard.ErrExceeded):
		return cause
	case errors.Is(err, context.Canceled):
		return errors.New("interrupted")
	}
	return err
}

// guardMemory returns a context that ends when the process outgrows the limit on memory.
func (a *app) guardMemory(ctx context.Context) (guarded context.Context, stop func()) {
	if !a.ownsProcess {
		return ctx, func() {}
	}
	return memguard.Watch(ctx, a.config.MemoryLimit(), func(cause error) {
		// The work goes on growing, so its runs are recorded for it, and the process ends.
		recording, cancel := context.WithTimeout(context.WithoutCancel(ctx), graceAfterInterrupt)
		if a.store != nil {
			_ = a.store.FailOpenRuns(recording, cause.Error()) // if not, they stay unfinished, as after a kill
		}
		cancel()
		a.exitNow(cause)
	})
}

// exitNow ends the process while work is still going on, which the database survives as it does a kill.
func (a *app) exitNow(cause error) {
	a.out.Fail(cause)
	disk.RemoveTemporaries()
	os.Exit(exitFailed)
}

func (a *app) origin() provenance.Origin { return provenance.Here(a.config.User, a.args) }

func (a *app) engine(label string) analysis.Engine {
	return analysis.Engine{
		Store: a.store, MemoryLimit: a.config.MemoryLimit(), Progress: a.track(label), Inform: a.out.Inform, Warn: a.out.Warn,
	}
}

// track returns a task's progress function, or nil if no bar is to be shown.
func (a *app) track(label string) func(done, total int) {
	if a.bar == nil || a.out.Quiet {
		return nil
	}
	return a.bar.Track(label)
}

func (a *app) print(d table.Document) error {
	if a.bar != nil {
		a.bar.Clear()
	}
	return a.interruptibly(func() error { return a.out.Print(d) })
}

// interruptibly prints so that a long table or a stalled pipe does not outlast Ctrl-C.
func (a *app) interruptibly(output func() error) error {
	printed := make(chan error, 1)
	go func() { printed <- output() }()
	select {
	case err := <-printed:
		return err
	case <-a.interrupted:
		return context.Canceled
	}
}

// printThen prints a document and names the natural next command.
func (a *app) printThen(d table.Document, purpose string, args ...string) error {
	if err := a.print(d); err != nil {
		return err
	}
	if a.out.Format.IsForPeople() {
		a.out.Inform("")
	}
	a.out.Suggest(purpose, a.commandLine(args...))
	return nil
}

func (a *app) commandLine(args ...string) string {
	if a.nameDB {
		args = append([]string{"--db", a.config.DB}, args...)
	}
	return phrase.Command(args...)
}
