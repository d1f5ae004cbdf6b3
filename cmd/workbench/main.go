// Command workbench predicts patients' outcomes from gene expression with a
// ridge penalty for each patient, and keeps the results in one SQLite file.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// graceAfterInterrupt is how long work may take to stop. Past it the process ends anyway.
const graceAfterInterrupt = 5 * time.Second

func main() {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe becomes an error, so that work is not cut short
	stoppers := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		stoppers = append(stoppers, syscall.SIGHUP)
	}
	a := newApp(os.Args[1:], os.Stdout, os.Stderr)
	a.ownsProcess = true
	ctx, stop := signal.NotifyContext(context.Background(), stoppers...)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the process at once
		time.Sleep(graceAfterInterrupt)
		a.exitNow(errors.New("interrupted"))
	})
	os.Exit(a.execute(ctx))
}

// usageError is a command line that cannot be right, whatever the data.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// execute runs the command line, and returns the exit status.
func (a *app) execute(ctx context.Context) int {
	root := newRootCommand(a)
	root.SetArgs(shieldSQLComments(a.args))
	root.SetOut(a.out.Out)
	root.SetErr(a.out.Err)
	command, err := root.ExecuteContextC(ctx)
	if a.store != nil {
		err = errors.Join(err, a.store.Close())
	}
	switch {
	case err == nil || isClosedPipe(err):
		return exitDone
	case !a.working || errors.As(err, new(usageError)):
		if command.Name() == "help" {
			command = root
		}
		a.out.Fail(fmt.Errorf("%w\nSee `%s --help`", err, command.CommandPath()))
		return exitUsage
	}
	a.out.Fail(err)
	return exitFailed
}

func isClosedPipe(err error) bool {
	const windowsNoData, windowsBrokenPipe = syscall.Errno(232), syscall.Errno(109)
	return errors.Is(err, syscall.EPIPE) ||
		os.PathSeparator == '\\' && (errors.Is(err, windowsNoData) || errors.Is(err, windowsBrokenPipe))
}
