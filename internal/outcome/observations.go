package outcome

import (
	"cmp"
	"slices"
	"strconv"

	"workbench/internal/phrase"
)

// Observations are the outcomes of some samples. None is missing or infinite.
type Observations struct {
	Observed []float64 // the number, or 1 for a yes or an event and 0 otherwise
	Time     []float64 // of the event or of censoring; nil unless the kind is timed
	Horizon  float64   // the time by which the risk of an event is predicted
	Patients []string  // equal labels are one patient; nil makes each sample a patient
}

// Subset returns the observations of some rows, in that order.
func (y Observations) Subset(rows []int) Observations {
	return Observations{pick(y.Observed, rows), pick(y.Time, rows), y.Horizon, pick(y.Patients, rows)}
}

// patient returns the label of a sample's patient.
func (y Observations) patient(row int) string {
	if y.Patients == nil {
		return strconv.Itoa(row + 1)
	}
	return y.Patients[row]
}

// byPatient lists each patient's rows, in order of first appearance.
func (y Observations) byPatient() [][]int {
	var patients [][]int
	positions := make(map[string]int, len(y.Observed))
	for row := range y.Observed {
		label := y.patient(row)
		if _, seen := positions[label]; !seen {
			positions[label] = len(patients)
			patients = append(patients, nil)
		}
		patients[positions[label]] = append(patients[positions[label]], row)
	}
	return patients
}

// patientsWith lists the patients who have a sample that meets a condition.
func (y Observations) patientsWith(condition func(row int) bool) []string {
	var labels []string
	for _, rows := range y.byPatient() {
		if slices.ContainsFunc(rows, condition) {
			labels = append(labels, y.patient(rows[0]))
		}
	}
	return labels
}

func (y Observations) isYes(row int) bool { return y.Observed[row] == 1 }
func (y Observations) isNo(row int) bool  { return !y.isYes(row) }

func (y Observations) countYes(rows []int) int {
	count := 0
	for _, row := range rows {
		if y.isYes(row) {
			count++
		}
	}
	return count
}

// size writes "80 samples" or "80 samples of 20 patients".
func (y Observations) size() string {
	samples, patients := len(y.Observed), len(y.byPatient())
	if patients == samples {
		return phrase.Count(samples, "sample")
	}
	return phrase.Count(samples, "sample") + " of " + phrase.Count(patients, "patient")
}

// pick returns the values of some rows, or nil if there are no values.
func pick[T any](values []T, rows []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, row := range rows {
		picked[k] = values[row]
	}
	return picked
}

// tiedRuns groups the rows that have the same value, the smallest value first.
func tiedRuns(values []float64) [][]int {
	order := make([]int, len(values))
	for row := range order {
		order[row] = row
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(values[a], values[b]), a-b) })
	var runs [][]int
	start := 0
	for end := 1; end <= len(order); end++ {
		if end == len(order) || values[order[end]] != values[order[start]] {
			runs = append(runs, order[start:end:end])
			start = end
		}
	}
	return runs
}
