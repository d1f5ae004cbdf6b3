package report

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/record"

	"gonum.org/v1/gonum/stat"
)

// withErrors makes one method's predictions, perGroup samples to a patient.
func withErrors(method string, perGroup int, absErrors ...float64) []record.Prediction {
	predictions := make([]record.Prediction, len(absErrors))
	for i, e := range absErrors {
		predictions[i] = record.Prediction{Method: method, Sample: strconv.Itoa(i), Group: strconv.Itoa(i / perGroup), Predicted: e}
	}
	return predictions
}

func TestPairedDifferenceCountsPatients(t *testing.T) {
	// The differences 1, 2, 3, 6 have mean 3 and variance 14/3; t₀.₉₇₅ on 3 degrees of freedom is 3.182446305.
	margin := 3.182446305 * math.Sqrt(14.0/3/4)
	for name, got := range map[string]Estimate{
		"one visit each":   PairedDifference(withErrors("a", 1, 2, 4, 6, 10), withErrors("b", 1, 1, 2, 3, 4)),
		"each visit twice": PairedDifference(withErrors("a", 2, 2, 2, 4, 4, 6, 6, 10, 10), withErrors("b", 2, 1, 1, 2, 2, 3, 3, 4, 4)),
		"one unpaired":     PairedDifference(withErrors("a", 1, 2, 4, 6, 10, 99), withErrors("b", 1, 1, 2, 3, 4)),
	} {
		if got.Mean != 3 || !(math.Abs(got.Low-(3-margin)) < 1e-8) || !(math.Abs(got.High-(3+margin)) < 1e-8) {
			t.Errorf("%s: got %+v, want 3 ± %v", name, got, margin)
		}
	}
	if got := MeanError(withErrors("a", 2, 1, 3)); got.Mean != 2 || !math.IsNaN(got.Low) {
		t.Errorf("one patient: got %+v, want a mean and no interval", got)
	}
}

func TestVerdictSaysWhatTheNumbersSupport(t *testing.T) {
	low, noisy, high, tiny := []float64{1, 1.1, 0.9, 1}, []float64{0.1, 3, 0.2, 2}, []float64{5, 5.2, 4.9, 5}, []float64{0, 0.01, 0, 0}
	for _, c := range []struct {
		evaluation    record.Evaluation
		pav, cv, mean []float64
		want          []string
	}{
		{record.LeaveOneOut, low, noisy, high, []string{"pav is ahead of cv5", "1.3250), but the difference is within noise", "pav does best, with 80% less error than mean"}},
		{record.LeaveOneOut, high, low, noisy, []string{"cv5 is ahead of pav", "5.0250), and the difference is beyond noise", "pav does not beat mean"}},
		{record.LeaveOneOut, high, noisy, low, []string{"No method beats mean"}},
		{record.LeaveOneOut, low, low, low, []string{"pav and cv5 are level", "No method beats mean"}},
		{record.InSample, tiny, low, high, []string{"near-zero error of pav is interpolation"}},
		{record.InSample, high, noisy, low, []string{"No method beats mean even"}},
	} {
		var stored []record.Comparison
		var predictions []record.Prediction
		for i, absErrors := range [][]float64{c.pav, c.cv, c.mean} {
			method := []string{PAV, "cv5", Mean}[i]
			stored = append(stored, record.Comparison{Method: method, Groups: 4, MeanAbsError: stat.Mean(absErrors, nil)})
			predictions = append(predictions, withErrors(method, 1, absErrors...)...)
		}
		verdict := strings.Join(newComparison(record.Run{Samples: 4, Features: 9}, c.evaluation, stored, predictions).Verdict(), " ")
		for _, want := range c.want {
			if !strings.Contains(verdict, want) {
				t.Errorf("want %q in: %s", want, verdict)
			}
		}
	}
}
