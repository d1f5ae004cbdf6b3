package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"workbench/internal/outcome"
	"workbench/internal/quality"
	"workbench/internal/record"
	"workbench/internal/solver/blend"
)

// madeUp is a finished analysis of y whose predictions a test chooses.
type madeUp struct {
	Subject
	observed []float64
	perGroup int // samples to a patient
	results  record.Results
}

func analysisOf(observed ...float64) *madeUp {
	run := record.Run{Kind: record.KindAnalysis, Status: record.Done, Outcome: "y", Samples: len(observed), Features: 99}
	return &madeUp{Subject: Subject{Run: run}, observed: observed, perGroup: 1}
}

// predicts adds a method, with the same predictions in each of the run's evaluations.
func (m *madeUp) predicts(method string, predicted ...float64) *madeUp {
	n := len(m.observed)
	for _, evaluation := range m.Evaluations() {
		m.results.Comparisons = append(m.results.Comparisons,
			record.Comparison{Evaluation: evaluation, Method: method, Samples: n, Groups: n / m.perGroup})
		for i, y := range m.observed {
			m.results.Predictions = append(m.results.Predictions, record.Prediction{
				Evaluation: evaluation, Method: method, Sample: fmt.Sprint(i), Group: fmt.Sprint(i / m.perGroup),
				Observed: y, Predicted: predicted[i%len(predicted)], T: math.NaN(),
			})
		}
	}
	return m
}

// misses adds a method by its errors.
func (m *madeUp) misses(method string, absErrors ...float64) *madeUp {
	predicted := slices.Clone(m.observed)
	for i := range predicted {
		predicted[i] += absErrors[i%len(absErrors)]
	}
	return m.predicts(method, predicted...)
}

func (m *madeUp) stored() Stored { return NewStored(m.Subject, m.results, nil) }

// spread returns an analysis whose outcomes lie so far apart that their median is no rival to any method.
func spread() *madeUp { return analysisOf(0, 100, 200, 300) }

func wantVerdict(t *testing.T, c Comparison, claims bool, parts ...string) {
	t.Helper()
	verdict := c.Verdict()
	text := strings.Join(verdict, " ")
	if !strings.HasPrefix(text, parts[0]) {
		t.Errorf("want %q at the start of: %s", parts[0], text)
	}
	for _, part := range parts[1:] {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in: %s", part, text)
		}
	}
	if c.ClaimsGain() != claims || strings.Contains(verdict[0], "beyond chance") != claims {
		t.Errorf("ClaimsGain is %v, want %v, with the words to match: %s", c.ClaimsGain(), claims, verdict[0])
	}
}

func TestDifferencesCountPatients(t *testing.T) {
	// The differences 1, 2, 3, 6 have mean 3 and variance 14/3; t₀.₉₇₅ on 3 degrees of freedom is 3.182446305.
	margin := 3.182446305 * math.Sqrt(14.0/3/4)
	once := spread().misses("cv5", 2, 4, 6, 10).misses(PAV, 1, 2, 3, 4).stored().Judged()
	twice := analysisOf(make([]float64, 8)...)
	twice.perGroup = 2
	twice.misses("cv5", 2, 2, 4, 4, 6, 6, 10, 10).misses(PAV, 1, 1, 2, 2, 3, 3, 4, 4)
	unpaired := append(slices.Clone(once.Row("cv5").Predictions), record.Prediction{Sample: "more", Predicted: 99})
	for name, got := range map[string]outcome.Estimate{
		"one visit each":   once.Row("cv5").FromPAV,
		"each visit twice": twice.stored().Judged().Row("cv5").FromPAV,
		"one unpaired":     once.LossDifference(unpaired, once.Row(PAV).Predictions),
	} {
		if got.Value != 3 || !(math.Abs(got.Low-(3-margin)) < 1e-8) || !(math.Abs(got.High-(3+margin)) < 1e-8) {
			t.Errorf("%s: got %+v, want 3 ± %v", name, got, margin)
		}
	}
}

var (
	low   = []float64{1, 1.1, 0.9, 1}
	noisy = []float64{0.1, 3, 0.2, 2}
	high  = []float64{5, 5.2, 4.9, 5}
)

func TestVerdictAnswersByAMethodFixedBeforehand(t *testing.T) {
	three := func(pav, cv, mean []float64) Comparison {
		return spread().misses(PAV, pav...).misses("cv5", cv...).misses(Mean, mean...).stored().Judged()
	}
	wantVerdict(t, three(high, low, high), true, "Expression predicts y: the cv5 model has 80% less error than guessing the mean",
		"cv5 is ahead of pav (average error 1.00 against 5.03), and the difference is beyond chance. "+
			"pav does not beat guessing the mean.")
	wantVerdict(t, three(high, low, noisy), false, "It is not shown that expression predicts y: the cv5 model has 25% less error",
		"1.32), but the difference could be chance", "5.03), but neither is shown to beat guessing the mean.")
	wantVerdict(t, three(low, high, noisy), false, "It is not shown that expression predicts y: the cv5 model does not beat guessing the mean",
		"pav is ahead of cv5")
	wantVerdict(t, three(low, low, low), false, "It is not shown", "No method beats guessing the mean",
		"pav and cv5 are level, with the same average error of 1.00.")

	for want, methods := range map[string][]string{
		Blend: {PAV, "cv5", Blend, Mean}, "cv10": {PAV, "fridge", "cv10", "cv5"}, "loocv": {PAV, "loocv", "cv5"},
		PAV: {PAV, "fridge", "cvx", Mean},
	} {
		if got := PrimaryMethod(methods); got != want {
			t.Errorf("%v: got %s, want %s", methods, got, want)
		}
	}
}

func TestVerdictWithCovariatesAsksWhatExpressionAdds(t *testing.T) {
	with := func(cv, clinical, mean []float64) Comparison {
		m := spread()
		m.Settings.Covariates = []string{"age", "sex"}
		return m.misses(PAV, cv...).misses("cv5", cv...).misses(Clinical, clinical...).misses(Mean,
			mean...).stored().Judged()
	}
	wantVerdict(t, with(low, high, []float64{9}), true,
		"Expression adds to age and sex: the cv5 model has 80% less error than the covariates alone")
	wantVerdict(t, with(low, noisy, high), false, "It is not shown that expression adds to age and sex: the cv5 model has 25%")
	wantVerdict(t, with(low, high, []float64{0.5}), false, "It is not shown",
		"the cv5 model is ahead of the covariates alone, but does not beat guessing the mean",
		"The covariates alone do not beat guessing the mean")
}

// On a skewed outcome a constant near the median beats the mean beyond chance, and has learnt nothing.
func TestNoGainIsClaimedThatTheMedianHasToo(t *testing.T) {
	observed := slices.Repeat([]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 101}, 10)
	c := analysisOf(observed...).predicts(PAV, 2).predicts("cv5", 2).predicts(Mean, 11).stored().Judged()
	if fromMean := c.LossDifference(c.Row("cv5").Predictions, c.Row(Mean).Predictions); !(fromMean.High < 0) {
		t.Fatalf("cv5 should beat mean, but differs by %+v", fromMean)
	}
	wantVerdict(t, c, false, "It is not shown that expression predicts y: "+
		"the cv5 model does not beat guessing the median (average error 10.8 against 10.0)")
}

func TestMedianNeverSeesThePatientsHeldOutWithIt(t *testing.T) {
	observed := []float64{7, 1, 5, 5, 9, 2, 30}
	for evaluation, want := range map[record.Evaluation][]float64{
		record.LeaveOneOut: {5, 5, 7, 7, 5, 5, 5},       // in groups of two
		record.KFold:       {3.5, 5, 7, 3.5, 5, 7, 3.5}, // in folds 0, 1, 2, 0, …
	} {
		var samples []record.Prediction
		for i, y := range observed {
			samples = append(samples, record.Prediction{
				Evaluation: evaluation, Observed: y, Group: fmt.Sprint(i / 2), Fold: i % 3,
			})
		}
		if got := heldOutMedians(samples); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", evaluation, got, want)
		}
	}
}

func TestNewPatientsAreGuessedByTheTrainingMedian(t *testing.T) {
	m := analysisOf(2, 3, 4, 3)
	m.Kind = record.KindPrediction
	m.predicts(PAV, 5).predicts(Mean, 20)
	c := NewStored(m.Subject, m.results, []float64{74, 1, 2, 3}).Judged()
	wantVerdict(t, c, false, "It is not shown", "pav does not beat guessing the median (average error 2.000 against 0.750)")
}

func TestALeakReplacesTheVerdict(t *testing.T) {
	for topic, cause := range map[string]string{
		quality.TopicCopies: "some samples are copies", quality.TopicRepeats: "some patients seem to have several samples",
		quality.TopicOutcomeAsFeature: "the outcome itself",
	} {
		m := spread().misses(PAV, high...).misses("cv5", low...).misses(Mean, high...)
		m.Warnings = []record.Warning{{Topic: "scale"}, {Topic: topic}}
		c := m.stored().Judged()
		wantVerdict(t, c, false, "These errors cannot be trusted: "+cause)
		if text := strings.Join(c.Verdict(), " "); strings.Contains(text, "chance") {
			t.Errorf("a difference is judged in spite of the leak: %s", text)
		}
	}
}

func TestVerdictOnProbabilitiesRestsOnTheBrierScore(t *testing.T) {
	yesNo := func(cv ...float64) Comparison {
		m := analysisOf(slices.Repeat([]float64{1, 0}, 10)...)
		m.Settings = record.Settings{OutcomeKind: outcome.YesNo.Traits().Name, Positive: "yes", Folds: 5}
		return m.predicts(PAV, cv...).predicts("cv5", cv...).predicts(Mean, 0.5).stored().Judged()
	}
	wantVerdict(t, yesNo(0.8, 0.2, 0.6, 0.4), true,
		"Expression predicts y: the cv5 model has 60% less error than guessing the overall rate (Brier score 0.100 against 0.250)",
		"cv5's AUC is 1.00")
	// These rank the patients perfectly, and are still worse probabilities than one half.
	wantVerdict(t, yesNo(0.99, 0.98), false, "It is not shown", "cv5's AUC is 1.00")
	wantVerdict(t, yesNo(0.4, 0.6), false, "It is not shown", "AUC below 0.5 means no signal")
}

func TestInSampleVerdictClaimsNothing(t *testing.T) {
	inSample := func(pav, cv, mean []float64) Comparison {
		return spread().misses(PAV, pav...).misses("cv5", cv...).misses(Mean,
			mean...).stored().Comparison(record.InSample)
	}
	wantVerdict(t, inSample([]float64{0, 0.01}, low, high), false, "pav fits",
		"near-zero error of pav comes from memorising")
	wantVerdict(t, inSample(high, noisy, low), false, "cv5 fits", "No method beats guessing the mean, even")
}

func TestCarryingViewsAreThoseOfTheFitOnAllSamples(t *testing.T) {
	for want, weights := range map[string][]float64{
		"blend leaned most on the genes most related to the outcome (view related, 70%).": {0.1, 0.1, 0.7, 0.1},
		"(view related, 40%); then on all genes alike (view all, 30%).":                   {0.3, 0.2, 0.4, 0.1},
		"blend spread its weight over many views, with the most on all genes alike":       {0.2, 0.16, 0.16, 0.16, 0.16, 0.16},
	} {
		s := Stored{Blend: []record.BlendWeight{{Evaluation: record.KFold, View: "strongest", Weight: 1}}}
		for k, weight := range weights {
			s.Blend = append(s.Blend, record.BlendWeight{Evaluation: record.InSample, View: blend.Views()[k].Name, Weight: weight})
		}
		if got := s.carryingViews(); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
