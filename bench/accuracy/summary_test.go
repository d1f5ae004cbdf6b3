package main

import (
	"path/filepath"
	"slices"
	"testing"

	"workbench/internal/outcome"
)

func twoResults() []result {
	return []result{
		{task{cohort: "a", outcome: "y", flags: []string{"--folds", "5"}}, outcome.Number, false,
			map[string]float64{"ridge": 2, "lasso": 1, "mean": 4, "pav": 2, "cv5": 2, "blend": 0.5}},
		{task{cohort: "b", outcome: "y", flags: []string{"--folds", "5"}}, outcome.Number, true,
			map[string]float64{"ridge": 1, "lasso": 2, "mean": 9, "clinical": 8, "pav": 4, "cv5": 1, "blend": 1}},
	}
}

func TestSummaryTakesGeometricMeansOverRidge(t *testing.T) {
	const want = "| number | 2 | 4.000 | 1.000 | 2.000 | 1.000 | 0.500 | 1.000 | 1; 2 |\n"
	if got := summaryRow("number", twoResults()); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWrittenLossesAreReadAsRecorded(t *testing.T) {
	name := filepath.Join(t.TempDir(), "losses.tsv")
	if err := writeLosses(name, twoResults()); err != nil {
		t.Fatal(err)
	}
	tasks, err := readTasks(name, true)
	if err != nil || len(tasks) != 2 || tasks[1].lasso != 2 || !slices.Equal(tasks[0].flags, []string{"--folds", "5"}) {
		t.Errorf("got %v, %v", tasks, err)
	}
}
