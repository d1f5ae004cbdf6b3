package main

import (
	"context"
	"io"
)

// execute runs a command line in this process.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	return newApp(args, stdout, stderr).execute(ctx)
}
