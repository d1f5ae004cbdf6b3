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
	Verdict  []string // word for word as in the terminal
	Warnings []string
	Caveats  []string
	Picture  picture
}

func (s study) heading() string {
	switch {
	case s.Kind == record.KindPrediction:
		return fmt.Sprintf("Predicted %s for %s", report.OutcomeLabel(s.Run), phrase.Count(s.Samples, "sample"))
	case s.Kind == record.KindAnalysis:
		return fmt.Sprintf("How well does expression predict %s?", s.Outcome)
	case s.guarantee != nil:
		return "Do PAV's guarantees hold where they apply?"
	}
	return "How do the methods fare when the truth is known?"
}

func (s study) summary() summary {
	top := summary{Heading: "Verdict", Lead: s.model.lead(), Verdict: s.model.judged.Verdict(), Warnings: s.warnings()}
	top.Caveats = s.model.Caveats()
	if s.Kind == record.KindPrediction {
		top.Heading = "How far to trust them"
		top.Lead = fmt.Sprintf("The model is that of run %d. %s", s.ParentID, top.Lead)
		if s.model.Attempts == 1 {
			top.Caveats = nil // it would call the parent "this one"
		}
		top.Caveats = append(top.Caveats, s.intervalMeaning())
	}
	if s.guarantee != nil {
		top.Lead = guaranteeLead(*s.guarantee)
	}
	return top
}

// lead gives the size of PAV's error in the outcome's own terms.
func (s stored) lead() string {
	size, baseline := table.Brief(s.pav().MeanAbsError), table.Brief(s.judged.Row(s.judged.Baseline).MeanAbsError)
	if s.Kind == record.KindSimulation {
		return fmt.Sprintf("PAV missed the true signal by %s on average. Always predicting 0 missed it by %s.", size, baseline)
	}
	return fmt.Sprintf("For a patient it had not seen, PAV missed %s by %s on average. Guessing the average of the others missed it by %s. %s",
		report.OutcomeLabel(s.Run), size, baseline, againstGuessing(s.judged.Row(report.Mean).FromPAV))
}

// againstGuessing answers the page's question from the error of mean minus that of PAV.
func againstGuessing(gain report.Estimate) string {
	switch {
	case gain.Low > 0:
		return "PAV did clearly better than guessing."
	case gain.Mean > 0:
		return "That gain could be chance."
	}
	return "PAV did no better than guessing."
}

func guaranteeLead(g record.Guarantee) string {
	return fmt.Sprintf("The factor-3 guarantee held for %s of the %s with an oracle point, and the Gaussian bound for %s of all %s.",
		phrase.Thousands(g.Factor3Held), phrase.Count(g.Tests-g.NoOracle, "test vector"),
		phrase.Thousands(g.GaussianHeld), phrase.Thousands(g.Tests))
}

func (s study) intervalMeaning() string {
	var known, covered int
	for _, p := range s.pav().Predictions {
		if math.IsNaN(p.Lower) {
			return "There are no intervals: the training set is too small for the level asked for."
		}
		if !math.IsNaN(p.Observed) {
			known++
		}
		if p.Lower <= p.Observed && p.Observed <= p.Upper {
			covered++
		}
	}
	meaning := fmt.Sprintf("A %s should hold the true value for about that share of patients like those in the training data.",
		report.IntervalName(s.Settings.Level))
	if known > 0 {
		meaning += fmt.Sprintf(" Here pav's held it for %s of the %s whose outcome is known.",
			phrase.Thousands(covered), phrase.Count(known, "sample"))
	}
	return meaning
}

// warnings lists those of the run and its parent. Many samples with the same kind are counted, with one example.
func (s study) warnings() []string {
	const mostListed = 3
	var texts []string
	for _, run := range s.runs() {
		onTopic := map[string]int{}
		for _, warning := range run.Setup.Warnings {
			if warning.Sample != "" {
				onTopic[warning.Topic]++
			}
		}
		counted := map[string]bool{}
		for _, warning := range run.Setup.Warnings {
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
