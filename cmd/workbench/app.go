package main

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"workbench/internal/analysis"
	"workbench/internal/config"
	"workbench/internal/db"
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

	interrupted <-chan struct{}
}

func newApp(args []string, stdout, stderr io.Writer) *app {
	a := &app{args: args, out: table.Printer{Out: stdout, Err: stderr}}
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
		a.working, a.interrupted = true, cmd.Context().Done()
		if err = work(cmd.Context(), args); errors.Is(err, context.Canceled) {
			return errors.New("interrupted")
		}
		return err
	}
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
	// A long table or a stalled pipe must not outlast Ctrl-C.
	printed := make(chan error, 1)
	go func() { printed <- a.out.Print(d) }()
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
	a.out.Suggest(purpose, a.commandLine(args...))
	return nil
}

func (a *app) commandLine(args ...string) string {
	if a.nameDB {
		args = append([]string{"--db", a.config.DB}, args...)
	}
	return phrase.Command(args...)
}
