package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// nearZero is the share of mean's error under which an in-sample error is called so.
const nearZero = 0.1

// Verdict says in plain words what the numbers support, and no more. It rests on the loss. For patients whom the fit
// never saw, its first sentence answers the Question, and a later one says how PAV compares.
func (c Comparison) Verdict() []string {
	var sentences []string
	switch {
	case !c.KnowsOutcomes():
	case math.IsNaN(c.Primary().Loss.Value):
		sentences = []string{
			fmt.Sprintf("There is no %s, and so no verdict, as nobody was followed past the horizon.", c.LossLabel()),
			c.skill(),
		}
	case c.Evaluation == record.InSample:
		sentences = []string{c.againstRival(), c.interpolation()}
	case c.Evaluation == record.Simulated:
		sentences = []string{c.againstRival(), c.bestAgainstZero(), c.intervalNote()}
	case c.HasLeak():
		sentences = c.leakAnswer()
	default:
		sentences = slices.Concat([]string{c.answer(), c.baselineNote(), c.skill(), c.chanceNote()},
			c.fitNotes(), []string{c.howPAVCompares(), c.intervalNote()})
	}
	return only(sentences, func(sentence string) bool { return sentence != "" })
}

func (c Comparison) howPAVCompares() string {
	if beats(c.Primary(), c.Baseline) && !beats(c.Row(PAV), c.Baseline) {
		return fmt.Sprintf("%s pav does not beat %s.", c.againstRival(), nameOf(c.Baseline))
	}
	return c.againstRival()
}

func (c Comparison) againstRival() string {
	pav, rival := c.Row(PAV), c.Rival()
	if rival.Method == c.Constant {
		return fmt.Sprintf("pav's %s is %s; this run has no other tuning method to set against it.",
			c.LossLabel(), table.Rounded(pav.Loss.Value))
	}
	if level(rival, pav) {
		return fmt.Sprintf("pav and %s are level, with a %s of %s.", rival.Method, c.LossLabel(),
			table.Rounded(pav.Loss.Value))
	}
	ahead, behind := rival, pav
	if beats(pav, rival) {
		ahead, behind = pav, rival
	}
	if c.Evaluation == record.InSample {
		return fmt.Sprintf("%s fits the training data more closely than %s (%s).",
			ahead.Method, behind.Method, c.losses(ahead, behind))
	}
	ending := noise(rival.FromPAV)
	// Where there is nothing to learn, one method often follows the noise further than another. That is no finding.
	isUseful := c.LossDifference(ahead.Predictions, c.Guess.Predictions).High < 0
	if c.answersQuestion() && rival.FromPAV.ExcludesZero() && !isUseful {
		ending = ", but neither is shown to beat " + nameOf(c.Guess)
	}
	return fmt.Sprintf("%s is ahead of %s (%s)%s.", ahead.Method, behind.Method, c.losses(ahead, behind), ending)
}

// bestAgainstZero may pick the best method, since a simulation is there to compare them.
func (c Comparison) bestAgainstZero() string {
	best, zero := c.contenders()[0], c.Baseline
	if !beats(best, zero) {
		return fmt.Sprintf("No method beats %s, which ignores the expression data and has an error of %s.",
			zero.Method, table.Rounded(zero.Loss.Value))
	}
	sentence := fmt.Sprintf("%s does best, with %s less error than %s%s.",
		best.Method, table.Percent(1-best.RelativeError), zero.Method, noise(best.FromBaseline))
	if !beats(c.Row(PAV), zero) {
		sentence += fmt.Sprintf(" pav does not beat %s.", zero.Method)
	}
	return sentence
}

// losses sets two losses side by side in the digits of the run's table, or in more if those would not tell them apart.
func (c Comparison) losses(a, b Row) string {
	write := table.Rounded
	if short := decimalsFor(c.Guess.Loss.Value).number; !c.ByAbsoluteError() && short(a.Loss.Value) != short(b.Loss.Value) {
		write = short
	}
	return fmt.Sprintf("%s %s against %s", c.LossLabel(), write(a.Loss.Value), write(b.Loss.Value))
}

// level reports whether two losses are the same in every digit that a reader sees.
func level(a, b Row) bool { return table.Rounded(a.Loss.Value) == table.Rounded(b.Loss.Value) }

func beats(a, b Row) bool { return a.Loss.Value < b.Loss.Value && !level(a, b) }

// noise ends a sentence with what the interval of a difference says. No other sentence says "beyond noise".
func noise(difference outcome.Estimate) string {
	switch {
	case math.IsNaN(difference.Low):
		return ", on too few cases to tell from noise"
	case difference.ExcludesZero():
		return ", and the difference is beyond noise"
	}
	return ", but the difference is within noise"
}

func (c Comparison) interpolation() string {
	contenders, remedy := c.contenders(), "judge by leave-one-out."
	if c.run.MainEvaluation() == record.KFold {
		remedy = "judge by the held-out folds."
	}
	canFitAnything := c.run.Features >= c.run.Samples-1
	var methods []string
	for _, row := range contenders {
		if canFitAnything && row.RelativeError < nearZero {
			methods = append(methods, row.Method)
		}
	}
	switch {
	case len(methods) > 0:
		return fmt.Sprintf("The near-zero error of %s is interpolation of the training data, "+
			"and no evidence of accuracy: %s",
			strings.Join(methods, ", "), remedy)
	case !(contenders[0].RelativeError < 1):
		return "No method beats mean even on the data that it was fitted to."
	}
	return "In-sample error flatters every method, and can reach zero by mere interpolation: " + remedy
}

func (c Comparison) intervalNote() string {
	switch pav := c.Row(PAV); {
	case pav.Groups < 2:
		return ""
	case c.Evaluation == record.Simulated:
		return fmt.Sprintf("Intervals are approximate, and count %s.", phrase.Count(pav.Groups, "replicate"))
	case pav.Groups == pav.Samples:
		return fmt.Sprintf("Intervals are approximate, and count each of the %s as a patient.",
			phrase.Count(pav.Samples, "sample"))
	default:
		return fmt.Sprintf("Intervals are approximate, and count %s, not their samples.", phrase.Count(pav.Groups, "patient"))
	}
}
