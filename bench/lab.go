package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// lab is a temporary folder with the program, and the studies made so far.
type lab struct {
	folder, python string
	repeats        int
	prepared       map[string]bool
	peers          map[string]peerResult
}

func newLab(folder, python string, repeats int) *lab {
	return &lab{folder, python, repeats, map[string]bool{}, map[string]peerResult{}}
}

func (l *lab) path(name string) string { return filepath.Join(l.folder, name) }

// program has the ending that Windows needs, which other systems do not mind.
func (l *lab) program() string { return l.path("workbench.exe") }

func (l *lab) build(ctx context.Context) error {
	_, err := execute(ctx, "", nil, "go", "build", "-o", l.program(), "workbench/cmd/workbench")
	return err
}

// cost is what one process took. Memory is 0 where it is not known.
type cost struct{ seconds, megabytes float64 }

// execute runs a command in dir, with no setting from the environment that could steer either side.
func execute(ctx context.Context, dir string, stdout io.Writer, name string, args ...string) (cost, error) {
	cmd := exec.CommandContext(ctx, name, args...) //nolint:gosec // The commands are the benchmark's own.
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return slices.ContainsFunc([]string{"WORKBENCH_", "OPENBLAS_", "OMP_"}, func(prefix string) bool {
			return strings.HasPrefix(setting, prefix)
		})
	})
	var stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", cmd, err, stderr.Bytes())
	}
	return cost{time.Since(start).Seconds(), peakMegabytes(cmd.ProcessState)}, nil
}

// workbench runs the program on one of the lab's databases.
func (l *lab) workbench(ctx context.Context, stdout io.Writer, database string, args ...string) (cost, error) {
	return execute(ctx, l.folder, stdout, l.program(), append([]string{"--db", database}, args...)...)
}

// trialDatabase holds what the command timed last has stored.
const trialDatabase = "trial.db"

// enoughTime ends the repeats of long work early, here and in peers.py.
const enoughTime = 10 * time.Second

// measure returns the least time and the most memory of a repeated command.
// Each repeat gets a fresh copy of the database, or none if the name is empty,
// so that it cannot profit from an earlier one.
func (l *lab) measure(ctx context.Context, database string, args ...string) (cost, error) {
	var best cost
	for repeat, start := 0, time.Now(); repeat < l.repeats && time.Since(start) < enoughTime; repeat++ {
		if err := l.resetTrial(database); err != nil {
			return cost{}, err
		}
		spent, err := l.workbench(ctx, io.Discard, trialDatabase, args...)
		if err != nil {
			return cost{}, err
		}
		if repeat == 0 || spent.seconds < best.seconds {
			best.seconds = spent.seconds
		}
		best.megabytes = max(best.megabytes, spent.megabytes)
	}
	return best, nil
}

func (l *lab) resetTrial(database string) error {
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if err := os.RemoveAll(l.path(trialDatabase + suffix)); err != nil {
			return err
		}
	}
	if database == "" {
		return nil
	}
	source, err := os.Open(l.path(database))
	if err != nil {
		return err
	}
	return errors.Join(l.writeFile(trialDatabase, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	}), source.Close())
}

// writeFile waits for the disk, so that no timed command has to.
func (l *lab) writeFile(name string, write func(io.Writer) error) error {
	file, err := os.Create(l.path(name))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Sync(), file.Close())
}
