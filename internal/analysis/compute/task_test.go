package compute

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"workbench/internal/outcome"
	"workbench/internal/record"
)

func jobOfThreeOutcomes() Job {
	random := rand.New(rand.NewPCG(1, 1))
	job := Job{
		Settings: record.Settings{
			Methods: []string{"pav", "mean"}, Preprocess: "standard", Scaling: "per-fold", CVLoss: "absolute", Folds: 2,
			Threads: 1,
		},
		Grid: []float64{0.1, 1, 10}, Features: []string{"f", "g"}, Outcomes: make([]outcome.Observations, 3),
	}
	for i := range 10 {
		job.IDs, job.OuterFolds = append(job.IDs, fmt.Sprint("S", i)), append(job.OuterFolds, i%2)
		job.X = append(job.X, []float64{random.NormFloat64(), random.NormFloat64()})
		for o := range job.Outcomes {
			job.Outcomes[o].Observed = append(job.Outcomes[o].Observed, random.NormFloat64())
		}
	}
	job.Groups = job.IDs
	return job
}

func TestAFailingOutcomeLeavesTheOthersTheirResults(t *testing.T) {
	job := jobOfThreeOutcomes()
	want, err := Analyse(t.Context(), job, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, bad := range []float64{math.NaN(), math.MaxFloat64} {
		job.Outcomes[1].Observed[0], job.Outcomes[1].Observed[2] = bad, bad
		answers, err := AnalyseEach(t.Context(), job, nil)
		if err != nil || answers[1].Failure == "" || job.CheckAnswers(answers) != nil {
			t.Fatalf("with %g: got %+v, %v", bad, answers, err)
		}
		for _, o := range []int{0, 2} {
			if answers[o].Failure != "" || !reflect.DeepEqual(answers[o].Results.Paths, want[o].Paths) {
				t.Errorf("with %g: outcome %d changed: %s", bad, o, answers[o].Failure)
			}
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := AnalyseEach(cancelled, job, nil); err == nil {
		t.Error("a cancelled job passes for one whose outcomes failed")
	}
}

func TestAnswersOfTheWrongShapeAreRefused(t *testing.T) {
	job := jobOfThreeOutcomes()
	for name, change := range map[string]func(r *record.Results){
		"":                    func(*record.Results) {},
		"a lost prediction":   func(r *record.Results) { r.Predictions = r.Predictions[1:] },
		"a repeated one":      func(r *record.Results) { r.Predictions[1] = r.Predictions[0] },
		"another sample":      func(r *record.Results) { r.Predictions[0].Sample = "X" },
		"another outcome":     func(r *record.Results) { r.Predictions[0].Observed++ },
		"another fold":        func(r *record.Results) { r.Predictions[len(r.Predictions)-1].Fold++ },
		"a t off the grid":    func(r *record.Results) { r.Predictions[0].T = 2 },
		"no number":           func(r *record.Results) { r.Predictions[0].Predicted = math.NaN() },
		"a lost path":         func(r *record.Results) { r.Paths = r.Paths[1:] },
		"a short path":        func(r *record.Results) { r.Paths[0].R = r.Paths[0].R[1:] },
		"a selection beyond":  func(r *record.Results) { r.Paths[0].Selected = 3 },
		"a lost summary":      func(r *record.Results) { r.Comparisons = r.Comparisons[1:] },
		"a foreign measure":   func(r *record.Results) { r.Measures[0].Method = "cv5" },
		"a repeated measure":  func(r *record.Results) { r.Measures[1] = r.Measures[0] },
		"weights of no blend": func(r *record.Results) { r.Blend = make([]record.BlendWeight, 1) },
	} {
		answers, _ := AnalyseEach(t.Context(), job, nil)
		change(&answers[2].Results)
		if err := job.CheckAnswers(answers); (err == nil) != (name == "") {
			t.Errorf("%q: got %v", name, err)
		}
		slices.Reverse(answers)
		if job.CheckAnswers(answers) == nil || job.CheckAnswers(answers[:0]) == nil {
			t.Errorf("%q: answers in another order, or none, pass", name)
		}
	}
}
