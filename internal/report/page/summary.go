package page

import (
	"fmt"
	"math"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

// summary is the top of the page.
type summary struct {
	Heading  string
	Cohort   string // whom the Lead is about, on a page that has two cohorts
	Lead     string
	Context  string   // what was predicted, or how far it missed
	Verdict  []string // the rest of it after the Lead, word for word as in the terminal
	Key      []fact   // the terms that a reader meets first
	Warnings []string
	Caveats  []string
	Picture  *picture
}

func (s study) heading() string {
	switch {
	case s.isValidation():
		return fmt.Sprintf("Does the model hold up in the new patients of %s?", s.Dataset)
	case s.Kind == record.KindPrediction && s.judged.IsRisk():
		return "Predicted probabilities for " + phrase.Count(s.Samples, "sample")
	case s.Kind == record.KindPrediction:
		return fmt.Sprintf("Predicted %s for %s", s.Label(), phrase.Count(s.Samples, "sample"))
	case s.Kind == record.KindAnalysis:
		return s.judged.Question()
	case s.guarantee != nil:
		return "Do PAV's guarantees hold where they apply?"
	}
	return "How do the methods fare when the truth is known?"
}

func (s study) summary() summary {
	var top summary
	switch s.Kind {
	case record.KindSimulation:
		top = s.simulationSummary()
	case record.KindPrediction:
		top = s.predictionSummary()
	default:
		top = s.verdict("Answer", s.stored)
		top.Caveats = append(top.Caveats, s.Caveats()...)
	}
	top.Warnings = s.warnings()
	return top
}

// verdict leads with the sentence that answers the question for one of the page's runs.
func (s study) verdict(heading string, run stored) summary {
	sentences, primary := run.judged.Verdict(), run.judged.Primary().Method
	return summary{
		Heading: heading, Cohort: s.cohortOf(run), Lead: sentences[0], Context: run.context(), Verdict: sentences[1:],
		Key:     keyTo(run.judged.LossLabel(), primary, report.PAV, run.judged.Baseline.Method),
		Caveats: []string{fmt.Sprintf("The answer rests on %s, which was picked before any result was seen.", primary)},
	}
}

// predictionSummary leads with how the model did on the new patients, if that is known.
func (s study) predictionSummary() summary {
	top := s.verdict("How far to trust them", s.model)
	if s.isValidation() {
		inTraining := fmt.Sprintf("For comparison, the answer in the training patients (%s): %s", s.model.Reference(), top.Lead)
		top = s.verdict("Answer", s.stored)
		top.Caveats = append([]string{inTraining}, top.Caveats...)
	}
	if s.model.Attempts > 1 { // a single attempt would call the parent "this one"
		top.Caveats = append(top.Caveats, s.model.Caveats()...)
	}
	if !s.judged.IsRisk() {
		top.Caveats = append(top.Caveats, s.intervalMeaning())
	}
	return top
}

func (s study) simulationSummary() summary {
	top := summary{Heading: "Answer", Verdict: s.judged.Verdict(), Key: keyTo("test vector", s.judged.Methods()...)}
	top.Lead = fmt.Sprintf("PAV missed the true signal by %s on average. Always predicting 0 missed it by %s.",
		table.Brief(s.pav().MeanAbsError), table.Brief(s.judged.Baseline.MeanAbsError))
	if s.guarantee != nil {
		top.Lead = guaranteeLead(*s.guarantee)
	}
	return top
}

// context says what a probability is of, or gives the size of the error in the outcome's own terms.
func (s stored) context() string {
	if s.judged.IsRisk() {
		return fmt.Sprintf("Each method predicts %s. %s", s.judged.Predicts(), s.judged.Tallied())
	}
	if s.judged.HasLeak() {
		return ""
	}
	primary := s.judged.Primary()
	loss := primary.Loss
	loss.Low = math.NaN() // the table has the interval
	return fmt.Sprintf("For patients that it had never seen, %s missed the true %s by %s on average.",
		primary.Method, s.Label(), s.judged.LossCell(loss))
}

func guaranteeLead(g record.Guarantee) string {
	return fmt.Sprintf("The first guarantee held for %s of the %s to which it applies, and the second for %s of all %s.",
		phrase.Thousands(g.Factor3Held), phrase.Count(g.Tests-g.NoOracle, "test vector"),
		phrase.Thousands(g.GaussianHeld), phrase.Thousands(g.Tests))
}

func (s study) intervalMeaning() string {
	if math.IsNaN(s.pav().Predictions[0].Lower) {
		return "There are no intervals: there were too few training patients for the level that was asked for."
	}
	return fmt.Sprintf("Each patient has a prediction interval. It should hold the true value for about %s in 100 "+
		"patients, if they are like the training patients.", table.Brief(100*s.Settings.Level))
}
