package report

import (
	"fmt"
	"math"
	"slices"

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
	if !c.isAnswered() {
		return c.findings()
	}
	return slices.Concat(c.findings(), said(c.medianNote(), c.howPAVCompares(), c.intervalNote()))
}

// isAnswered reports whether the verdict says yes or no to the Question.
func (c Comparison) isAnswered() bool {
	return c.answersQuestion() && c.KnowsOutcomes() && !math.IsNaN(c.Primary().Loss.Value) && !c.HasLeak()
}

// findings are the sentences of the Verdict that a reader must not miss.
func (c Comparison) findings() []string {
	switch {
	case !c.KnowsOutcomes():
		return nil
	case math.IsNaN(c.Primary().Loss.Value):
		return said(fmt.Sprintf("There is no %s, and so no verdict, as nobody was followed past the horizon.",
			c.LossLabel()), c.skill())
	case c.Evaluation == record.InSample:
		return said(c.againstRival(), c.interpolation())
	case c.Evaluation == record.Simulated:
		return said(c.againstRival(), c.bestAgainstZero(), c.intervalNote())
	case c.HasLeak():
		return c.leakAnswer()
	}
	return append(said(c.answer(), c.baselineNote(), c.skill(), c.chanceNote()), c.fitNotes()...)
}

// said leaves out the sentences that are empty because they do not apply.
func said(sentences ...string) []string {
	return only(sentences, func(sentence string) bool { return sentence != "" })
}

func (c Comparison) howPAVCompares() string {
	if beats(c.Primary(), c.Baseline) && !beats(c.Row(PAV), c.Baseline) {
		return fmt.Sprintf("%s pav does not beat %s.", c.againstRival(), c.nameOf(c.Baseline))
	}
	return c.againstRival()
}

func (c Comparison) againstRival() string {
	pav, rival := c.Row(PAV), c.Rival()
	if rival.Method == c.Constant {
		return fmt.Sprintf("pav's %s is %s; this run has no other tuning method to set against it.",
			c.LossLabel(), c.lossWriter()(pav.Loss.Value))
	}
	if level(rival, pav) {
		return fmt.Sprintf("pav and %s are level, with the same %s of %s.", rival.Method, c.LossLabel(),
			c.lossWriter()(pav.Loss.Value))
	}
	ahead, behind := rival, pav
	if beats(pav, rival) {
		ahead, behind = pav, rival
	}
	if c.Evaluation == record.InSample {
		return fmt.Sprintf("%s fits the training data more closely than %s (%s).",
			ahead.Method, behind.Method, c.losses(ahead, behind))
	}
	ending := byChance(rival.FromPAV)
	// Where there is nothing to learn, one method often follows the noise further than another. That is no finding.
	isUseful := c.LossDifference(ahead.Predictions, c.Guess.Predictions).High < 0
	if c.answersQuestion() && rival.FromPAV.ExcludesZero() && !isUseful {
		ending = ", but neither is shown to beat " + c.nameOf(c.Guess)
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
		best.Method, table.Percent(1-best.RelativeError), zero.Method, byChance(best.FromBaseline))
	if !beats(c.Row(PAV), zero) {
		sentence += fmt.Sprintf(" pav does not beat %s.", zero.Method)
	}
	return sentence
}

// lossWriter writes a loss in the digits of the run's table.
func (c Comparison) lossWriter() func(float64) string {
	if c.Evaluation == record.Simulated {
		return table.Rounded
	}
	return c.lossDecimals().number
}

// losses sets two losses side by side, in more digits than the table's if those would not tell them apart.
func (c Comparison) losses(a, b Row) string {
	first, second := a.Loss.Value, b.Loss.Value
	write := c.lossWriter()
	for digits := 4; digits <= levelDigits && !level(a, b) && write(first) == write(second); digits++ {
		write = func(x float64) string { return table.Significant(digits, x) }
	}
	return fmt.Sprintf("%s %s against %s", c.LossLabel(), write(first), write(second))
}

// levelDigits is how many significant digits two losses must share for neither to be ahead.
const levelDigits = 5

func level(a, b Row) bool {
	return table.Significant(levelDigits, a.Loss.Value) == table.Significant(levelDigits, b.Loss.Value)
}

func beats(a, b Row) bool { return a.Loss.Value < b.Loss.Value && !level(a, b) }

// byChance ends a sentence with what the interval of a difference says. No other sentence says "beyond chance".
func byChance(difference outcome.Estimate) string {
	switch {
	case math.IsNaN(difference.Low):
		return ", on too few cases to rule out chance"
	case difference.ExcludesZero():
		return ", and the difference is beyond chance"
	}
	return ", but the difference could be chance"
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
		return fmt.Sprintf("The near-zero error of %s comes from memorising the training data, "+
			"and is no evidence of accuracy: %s",
			phrase.And(methods), remedy)
	case !(contenders[0].RelativeError < 1):
		return "No method beats guessing the mean, even on the data that it was fitted to."
	}
	return "In-sample error flatters every method, and can reach zero by mere memorising: " + remedy
}

func (c Comparison) intervalNote() string {
	switch pav := c.Row(PAV); {
	case pav.Groups < 2:
		return ""
	case c.Evaluation == record.Simulated:
		return fmt.Sprintf("The 95%% intervals are approximate, and count %s.", phrase.Count(pav.Groups, "replicate"))
	case pav.Groups == pav.Samples:
		return "The 95% intervals are approximate, and assume one sample a patient."
	default:
		return fmt.Sprintf("The 95%% intervals are approximate, and count %s, not their samples.", phrase.Count(pav.Groups, "patient"))
	}
}
