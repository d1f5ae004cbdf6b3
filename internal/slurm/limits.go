package slurm

import (
	"context"
	"regexp"
	"slices"
	"strconv"
)

// Limits are the site's bounds on a job array.
type Limits struct {
	Indices  int // every index must lie below this
	Elements int
}

// usualArraySize is Slurm's default for MaxArraySize.
const usualArraySize = 1001

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d{1,9})`)
	maxArrayTasks = regexp.MustCompile(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d{1,9})`)
)

// SiteLimits asks the controller. If it does not answer, Slurm's defaults stand in, and sbatch has the last word.
func SiteLimits(ctx context.Context) Limits {
	configuration, _ := call(ctx, "", "scontrol", "show", "config")
	return parseLimits(configuration)
}

func parseLimits(configuration string) Limits {
	setting := func(pattern *regexp.Regexp, otherwise int) int {
		match := pattern.FindStringSubmatch(configuration)
		if match == nil {
			return otherwise
		}
		number, _ := strconv.Atoi(match[1]) // at most nine digits
		return max(number, 1)
	}
	indices := setting(maxArraySize, usualArraySize)
	return Limits{Indices: indices, Elements: min(indices, setting(maxArrayTasks, indices))}
}

// Element is one job of an array, and the tasks that it works through.
type Element struct {
	Index int   `json:"index"`
	Tasks []int `json:"tasks"`
}

// Deal spreads one or more tasks, in ascending order, over one array. Where the limits allow, each task is an
// element with its own number as the index. Otherwise the elements take turns.
func (l Limits) Deal(tasks []int) []Element {
	elements := make([]Element, min(len(tasks), l.Elements))
	ownNumbers := len(elements) == len(tasks) && slices.Max(tasks) < l.Indices
	for i, task := range tasks {
		element := &elements[i%len(elements)]
		element.Index, element.Tasks = i%len(elements), append(element.Tasks, task)
		if ownNumbers {
			element.Index = task
		}
	}
	return elements
}
