package page

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/record"
	"workbench/internal/report"
)

// terms explains, once, the methods of this run and the columns of its comparisons.
func (s study) terms() []fact {
	var terms []fact
	for _, method := range s.judged.Methods() {
		term := fact{Name: method, Text: report.DescribeMethod(method)}
		if method == report.Mean && s.judged.IsRisk() {
			term.Text += " Here that is their overall risk."
		}
		terms = append(terms, term)
	}
	return slices.Concat(terms, s.baselineTerms(), s.measureTerms(), []fact{
		{Name: "penalty t", Text: "How strongly ridge regression, the model used here, holds back the weight of " +
			"each gene. A small t follows the training data closely; " +
			"a large t gives everyone nearly the same prediction."},
		{Name: "error/" + s.judged.Constant, Text: fmt.Sprintf("The %s over that of %s. Below 1 is better.",
			s.judged.LossLabel(), s.judged.Constant)},
		{Name: "minus pav", Text: fmt.Sprintf("The method's %s less that of pav on the same cases. Below 0 the "+
			"method is better; if the interval includes 0, the difference is within noise.", s.judged.LossLabel())},
		{Name: "time/pav", Text: "The computing time over that of pav."},
		{Name: "grid edge", Text: "How often the smallest or the largest t on offer was picked."},
	})
}

// baselineTerms explain what the methods are measured against, which can differ between a prediction and its parent.
func (s study) baselineTerms() []fact {
	if s.Kind == record.KindSimulation {
		return []fact{{Name: "test vector", Text: "A simulated new patient, whose true signal is known."}}
	}
	var terms []fact
	var columns []string
	for _, run := range s.runs() {
		baseline := run.judged.Baseline.Method
		if !run.judged.KnowsOutcomes() || slices.Contains(columns, "minus "+baseline) {
			continue
		}
		columns = append(columns, "minus "+baseline)
		if baseline == report.Median {
			terms = append(terms, fact{Name: baseline, Text: "The middle outcome of the training patients. " +
				"Here it is a better guess than their average, so it is the one to beat."})
		}
	}
	return append(terms, fact{Name: strings.Join(columns, ", "), Text: fmt.Sprintf("The method's %s less that of the "+
		"prediction without expression. Below 0 expression helps; if the interval includes 0, that could be chance.",
		s.judged.LossLabel())})
}

func (s study) measureTerms() []fact {
	if s.Kind == record.KindSimulation {
		return []fact{
			{Name: "mean error (sd)", Text: "The average distance between prediction and true signal, " +
				"with its standard deviation."},
			{Name: "RMSE", Text: measureMeanings["rmse"]},
		}
	}
	var terms []fact
	for _, measure := range s.judged.Traits().Measures {
		term := fact{Name: measure.Label, Text: measureMeanings[measure.Name]}
		if measure.Name == s.judged.Traits().Loss.Name {
			term.Name = s.judged.LossLabel()
			if s.judged.Traits().Timed {
				term.Text += " It is taken at the horizon, where those still followed stand in for " +
					"those censored before it."
			}
		}
		terms = append(terms, term)
	}
	return terms
}

// measureMeanings explain each measure, by its stored name.
var measureMeanings = map[string]string{
	"mean_abs_error": "The average distance between prediction and observed value, in the outcome's unit. " +
		"Its sd is the standard deviation of those distances.",
	"rmse": "The root mean square error, which gives large misses more weight.",
	"r2":   "The share of the outcome's variance that the predictions explain. 1 is perfect, and 0 or less is none.",
	"brier": "The average squared distance between the predicted probability and what happened, counted as 1 or 0. " +
		"Lower is better.",
	"auc": "The chance that a patient with a yes gets a higher probability than one with a no. " +
		"1 is perfect, and 0.5 or less is no signal.",
	"c_index": "The chance that, of two patients, the one whose event comes first gets the higher risk. " +
		"1 is perfect, and 0.5 or less is no signal.",
	"calibration_slope": "1 if differences between predictions are borne out in full. " +
		"Below 1 the predictions are too extreme, and above 1 too timid.",
}
