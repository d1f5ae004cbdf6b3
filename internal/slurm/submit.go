package slurm

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"workbench/internal/phrase"
)

// Array describes a job array. An element runs `Program work Folder TASK` for each of its tasks.
type Array struct {
	Program  string // an absolute path that the nodes can reach, as are the next two
	Folder   string
	Logs     string // the folder for logs, which must exist
	Elements []Element
	CPUs     int     // of each element, as are Seconds and Bytes
	Seconds  float64 // after which Slurm ends it
	Bytes    int64
	Options  Options // they come last, and so win
}

// Job identifies a submitted array.
type Job struct {
	ID      int64  `json:"id"`
	Cluster string `json:"cluster,omitempty"` // only where a site has several
}

// LogName is the name of the file that holds all that an element printed, and Slurm's reason for ending it.
func (j Job) LogName(index int) string { return fmt.Sprintf("%d_%d.log", j.ID, index) }

// CancelCommand is what a user types to cancel the whole array.
func (j Job) CancelCommand() string {
	if j.Cluster != "" {
		return fmt.Sprintf("scancel --clusters=%s %d", phrase.ShellWord(j.Cluster), j.ID)
	}
	return fmt.Sprintf("scancel %d", j.ID)
}

// CheckFolder refuses an absolute path under which Slurm could not write logs.
func CheckFolder(path string) error {
	if strings.Contains(path, `\`) {
		return fmt.Errorf("%s has a backslash, which Slurm drops from the names of logs; name another folder with --plan",
			path)
	}
	return nil
}

// submitted matches sbatch's answer, before which a site's wrapper may print lines of its own.
var submitted = regexp.MustCompile(`(?m)^(\d{1,18})(?:;(\S+))?\s*$`)

// Submit hands the array to sbatch. It ignores cancellation, as a job whose id was lost could not be followed.
func Submit(ctx context.Context, array Array) (Job, error) {
	answer, err := call(context.WithoutCancel(ctx), array.script(), "sbatch", array.arguments()...)
	if err != nil {
		return Job{}, err
	}
	match := submitted.FindStringSubmatch(answer)
	if match == nil {
		return Job{}, fmt.Errorf("sbatch named no job in its answer %q; see with squeue whether it made one", answer)
	}
	id, err := strconv.ParseInt(match[1], 10, 64)
	return Job{id, match[2]}, err
}

func (a Array) arguments() []string {
	indices := make([]int, len(a.Elements))
	for i, element := range a.Elements {
		indices[i] = element.Index
	}
	array := "--array=" + Ranges(indices)
	if a.Options.atOnce > 0 {
		array += fmt.Sprintf("%%%d", a.Options.atOnce)
	}
	args := []string{
		"--parsable", "--job-name=workbench", array, "--nodes=1", "--ntasks=1",
		"--chdir=" + a.Folder, "--output=" + strings.ReplaceAll(a.Logs, "%", "%%") + "/%A_%a.log",
		fmt.Sprintf("--cpus-per-task=%d", a.CPUs), fmt.Sprintf("--time=%.0f", math.Ceil(a.Seconds/60)),
	}
	if !a.Options.setsMemory() {
		args = append(args, fmt.Sprintf("--mem=%dM", a.Bytes>>20+1))
	}
	return append(append(args, a.Options.words...), "/dev/stdin", a.Program, a.Folder)
}

// script holds nothing but numbers of ours. The program and the folder are its arguments.
func (a Array) script() string {
	var cases strings.Builder
	for _, element := range a.Elements {
		fmt.Fprintf(&cases, "%d) tasks='%s' ;;\n", element.Index, strings.Trim(fmt.Sprint(element.Tasks), "[]"))
	}
	return `#!/bin/sh
case $SLURM_ARRAY_TASK_ID in
` + cases.String() + `esac
# A task holds its own settings, and the submitter's limits are not this node's.
unset WORKBENCH_CONFIG WORKBENCH_THREADS WORKBENCH_MAX_MEMORY_MB
status=0
for task in $tasks; do
	"$1" work "$2" "$task" || status=$?
done
exit $status
`
}

// Ranges writes ascending numbers as Slurm does, such as "0-3,7".
func Ranges(numbers []int) string {
	var parts []string
	for from := 0; from < len(numbers); {
		to := from
		for to+1 < len(numbers) && numbers[to+1] == numbers[to]+1 {
			to++
		}
		part := strconv.Itoa(numbers[from])
		if to > from {
			part += "-" + strconv.Itoa(numbers[to])
		}
		parts, from = append(parts, part), to+1
	}
	return strings.Join(parts, ",")
}
