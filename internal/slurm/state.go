package slurm

import (
	"bytes"
	"context"
	"os"
	"strconv"
	"strings"
)

// State is Slurm's word for how an element stands. It is empty for one that Slurm has forgotten.
type State string

// The states that call for an action of their own.
const (
	Pending     State = "PENDING"
	Completed   State = "COMPLETED"
	Timeout     State = "TIMEOUT"
	OutOfMemory State = "OUT_OF_MEMORY"
)

// endings says what became of an element in each state that it never leaves.
var endings = map[State]string{
	"":          "has left the queue",
	Completed:   "ended",
	Timeout:     "timed out",
	OutOfMemory: "ran out of memory",
	"BOOT_FAIL": "lost its node",
	"NODE_FAIL": "lost its node",
	"CANCELLED": "was cancelled",
	"DEADLINE":  "missed its deadline",
	"FAILED":    "failed",
	"PREEMPTED": "was preempted",
}

// IsOver reports whether the element will do no more.
func (s State) IsOver() bool { return endings[s] != "" }

// RanOut reports whether the element was ended for want of time or memory.
func (s State) RanOut() bool { return s == Timeout || s == OutOfMemory }

// Describe ends a sentence about the element, such as "timed out" or "is pending".
func (s State) Describe() string {
	if s.IsOver() {
		return endings[s]
	}
	return "is " + strings.ReplaceAll(strings.ToLower(string(s)), "_", " ")
}

// States returns the state of each element that Slurm still knows, by index. It asks the controller once.
func (j Job) States(ctx context.Context) (map[int]State, error) {
	args := []string{
		"--noheader", "--all", "--array", "--states=all", "--format=%K|%T", "--jobs=" + strconv.FormatInt(j.ID, 10),
	}
	if j.Cluster != "" {
		args = append(args, "--clusters="+j.Cluster)
	}
	answer, err := call(ctx, "", "squeue", args...)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // as it says of a job that it has forgotten
		return nil, err
	}
	return parseStates(answer), nil
}

func parseStates(answer string) map[int]State {
	states := map[int]State{}
	for line := range strings.Lines(answer) {
		indices, state, _ := strings.Cut(strings.TrimSpace(line), "|")
		// Elements that were cancelled before they started can share a line, as in "3-5,8%2".
		indices, _, _ = strings.Cut(indices, "%")
		for span := range strings.SplitSeq(indices, ",") {
			first, last, isSpan := strings.Cut(span, "-")
			if !isSpan {
				last = first
			}
			from, fromErr := strconv.Atoi(first)
			to, toErr := strconv.Atoi(last)
			for index := from; fromErr == nil && toErr == nil && index <= to; index++ {
				states[index] = State(state)
			}
		}
	}
	return states
}

// farewells are what the node's daemon writes into the log of a job that it ends, the most telling first.
var farewells = []struct {
	words string
	state State
}{
	{"DUE TO TIME LIMIT", Timeout},
	{"oom-kill", OutOfMemory}, {"oom_kill", OutOfMemory}, {"Exceeded job memory limit", OutOfMemory},
	{"DUE TO NODE FAILURE", "NODE_FAIL"},
	{"DUE TO PREEMPTION", "PREEMPTED"},
	{" CANCELLED AT ", "CANCELLED"},
}

// OrFromLog finds out from its log what became of an element that Slurm has forgotten, as it does within minutes.
func (s State) OrFromLog(name string) State {
	if s != "" {
		return s
	}
	log, _ := os.ReadFile(name) // Without it, the state stays unknown.
	for _, farewell := range farewells {
		if bytes.Contains(log, []byte(farewell.words)) {
			return farewell.state
		}
	}
	return s
}
