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
	Lead     string
	Context  string   // what was predicted, or how far it missed
	Verdict  []string // the rest of it after the Lead, word for word as in the terminal
	Warnings []string
	Caveats  []string
	Picture  picture
}

func (s study) heading() string {
	switch {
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
		top = s.verdict("Answer")
		top.Verdict = append(top.Verdict, s.carrying...)
		top.Caveats = append([]string{s.primaryNote()}, s.Caveats()...)
	}
	top.Warnings = s.warnings()
	return top
}

// verdict leads with the sentence that answers the question.
func (s stored) verdict(heading string) summary {
	sentences := s.judged.Verdict()
	return summary{Heading: heading, Lead: sentences[0], Context: s.context(), Verdict: sentences[1:]}
}

// predictionSummary leads with how the model did on the new patients, if that is known.
func (s study) predictionSummary() summary {
	top := s.model.verdict("How far to trust them")
	inTraining := fmt.Sprintf("The model is that of run %d, and this was its verdict on the training cohort. %s",
		s.ParentID, top.Lead)
	top.Lead = inTraining
	if s.judged.KnowsOutcomes() {
		top = s.verdict("How the model did on them")
		top.Caveats = []string{inTraining}
	}
	top.Caveats = append(top.Caveats, s.primaryNote())
	if s.model.Attempts > 1 { // a single attempt would call the parent "this one"
		top.Caveats = append(top.Caveats, s.model.Caveats()...)
	}
	if !s.judged.IsRisk() {
		top.Caveats = append(top.Caveats, s.intervalMeaning())
	}
	return top
}

func (s study) simulationSummary() summary {
	top := summary{Heading: "Verdict", Verdict: s.judged.Verdict()}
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
	return fmt.Sprintf("For a patient it had not seen, %s missed %s by %s on average.",
		primary.Method, s.Label(), table.Brief(primary.Loss.Value))
}

func (s study) primaryNote() string {
	return fmt.Sprintf("The answer rests on %s, which was fixed before any result was seen.", s.judged.Primary().Method)
}

func guaranteeLead(g record.Guarantee) string {
	return fmt.Sprintf("The factor-3 guarantee held for %s of the %s with an oracle point, and the Gaussian bound for %s of all %s.",
		phrase.Thousands(g.Factor3Held), phrase.Count(g.Tests-g.NoOracle, "test vector"),
		phrase.Thousands(g.GaussianHeld), phrase.Thousands(g.Tests))
}

func (s study) intervalMeaning() string {
	if math.IsNaN(s.pav().Predictions[0].Lower) {
		return "There are no intervals: the training set is too small for the level asked for."
	}
	return fmt.Sprintf("A %s should hold the true value for about that share of patients like those in the training data.",
		report.IntervalName(s.Settings.Level))
}

// warnings lists those of the run and its parent. Many samples with the same kind are counted, with one example.
func (s study) warnings() []string {
	const mostListed = 3
	var texts []string
	for _, run := range s.runs() {
		onTopic := map[string]int{}
		for _, warning := range run.Warnings {
			if warning.Sample != "" {
				onTopic[warning.Topic]++
			}
		}
		counted := map[string]bool{}
		for _, warning := range run.Warnings {
			text, count := warning.Text, onTopic[warning.Topic]
			if warning.Sample != "" && count > mostListed {
				if counted[warning.Topic] {
					continue
				}
				counted[warning.Topic] = true
				text = fmt.Sprintf("%s are flagged “%s”. For example, %s", phrase.Count(count, "sample"), warning.Topic, text)
			}
			if run.ID != s.ID {
				text = fmt.Sprintf("In the training of run %d: %s", run.ID, text)
			}
			texts = append(texts, text)
		}
	}
	return texts
}
