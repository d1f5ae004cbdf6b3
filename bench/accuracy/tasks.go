package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// task is one outcome of one cohort.
type task struct {
	cohort, outcome string
	flags           []string
	ridge, lasso    float64 // glmnet's losses, if they were recorded
}

func (t task) String() string {
	return strings.Join(append([]string{t.cohort, t.outcome}, t.flags...), " ")
}

// taskRow is a row of the task file.
type taskRow struct{ header, cells []string }

// get returns "" for a column that the file lacks.
func (r taskRow) get(column string) string {
	if i := slices.Index(r.header, column); i >= 0 {
		return r.cells[i]
	}
	return ""
}

func readTSV(name string) ([][]string, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err == nil && len(rows) < 2 {
		err = fmt.Errorf("%s has no rows under its header", name)
	}
	return rows, err
}

func readTasks(name string, recorded bool) ([]task, error) {
	rows, err := readTSV(name)
	if err != nil {
		return nil, err
	}
	var tasks []task
	for i, cells := range rows[1:] {
		more, err := taskRow{rows[0], cells}.tasks(recorded)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, i+2, err)
		}
		tasks = append(tasks, more...)
	}
	return tasks, nil
}

// tasks gives two for a row with covariates: one without them, and one with.
func (r taskRow) tasks(recorded bool) (_ []task, err error) {
	t := task{cohort: r.get("cohort"), outcome: r.get("outcome"), flags: strings.Fields(r.get("flags"))}
	if t.cohort == "" || t.outcome == "" {
		return nil, fmt.Errorf("a task needs the columns cohort and outcome, and the header has %q", r.header)
	}
	if recorded {
		for column, loss := range map[string]*float64{"ridge": &t.ridge, "lasso": &t.lasso} {
			if *loss, err = strconv.ParseFloat(r.get(column), 64); err != nil {
				return nil, fmt.Errorf("-recorded needs a loss in the column %s: %w", column, err)
			}
		}
	}
	if event := r.get("event_column"); event != "" {
		t.flags = append(t.flags, "--event", event)
	}
	if positive := r.get("positive_value"); positive != "" {
		t.flags = append(t.flags, "--positive", positive)
	}
	if !slices.Contains(t.flags, "--folds") {
		t.flags = append(t.flags, "--folds", "10")
	}
	if r.get("covariates") == "" {
		return []task{t}, nil
	}
	adjusted := t
	adjusted.flags = slices.Concat(t.flags, []string{"--covariates", r.get("covariates")})
	return []task{t, adjusted}, nil
}
