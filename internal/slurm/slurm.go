// Package slurm submits job arrays and asks after them, through Slurm's own commands. It schedules nothing
// itself. No text passes through a shell: the commands get their arguments directly, and so does the job script.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// CheckInstalled fails unless this machine has the commands that submit jobs and follow them.
func CheckInstalled() error {
	for _, program := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("the command %s of Slurm is not on the PATH; run this on a login node of the cluster, "+
				"or write the tasks with --plan and start them yourself", program)
		}
	}
	return nil
}

// GrantedCPUs returns the CPUs that Slurm gave this process, or 0 outside a job.
func GrantedCPUs() int {
	for _, variable := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if cpus, err := strconv.Atoi(os.Getenv(variable)); err == nil && cpus > 0 {
			return cpus
		}
	}
	return 0
}

// call runs one of Slurm's commands and returns its output. A failure carries the command's own words.
func call(ctx context.Context, input, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	command.Env = slices.DeleteFunc(os.Environ(), changesAnswers)
	var out, complaints bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &out, &complaints
	if err := command.Run(); err != nil {
		return "", cmp.Or(ctx.Err(), errors.New(cmp.Or(strings.TrimSpace(complaints.String()), program+": "+err.Error())))
	}
	return out.String(), nil
}

// changesAnswers is true of the variables by which users filter the queue, or make sbatch wait.
func changesAnswers(variable string) bool {
	return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SBATCH_WAIT=")
}
