package report

import (
	"fmt"
	"math"

	"workbench/internal/record"
	"workbench/internal/table"
)

// ClaimsGain reports whether the verdict says that expression helps, beyond noise. It does so only if no leak is
// known, the Primary method's loss lies below the Baseline's by its whole 95% interval, and it beats the Guess too.
func (c Comparison) ClaimsGain() bool {
	primary := c.Primary()
	return c.answersQuestion() && !c.HasLeak() &&
		primary.FromBaseline.High < 0 && beats(primary, c.Baseline) && beats(primary, c.Guess)
}

// answersQuestion is true of the evaluations that predict real patients whom the fit never saw.
func (c Comparison) answersQuestion() bool {
	return c.Evaluation.IsHeldOut() || c.Evaluation == record.New
}

// Question asks what the run was made to find out.
func (c Comparison) Question() string {
	if c.HasCovariates() {
		return fmt.Sprintf("Does expression add to %s in predicting %s?", c.covariates(), c.topic())
	}
	return fmt.Sprintf("Does expression predict %s?", c.topic())
}

// topic names what is predicted. The name of a column of times would not say it.
func (c Comparison) topic() string {
	if c.Traits().Timed {
		return fmt.Sprintf("the risk of an event by %s %.6g", c.run.Outcome, c.Horizon)
	}
	return c.run.Outcome
}

// covariates names a few, and counts many.
func (c Comparison) covariates() string {
	const mostNamed = 3
	names := c.run.Settings.Covariates
	if len(names) > mostNamed {
		return fmt.Sprintf("the %d covariates", len(names))
	}
	return And(names)
}

// hypothesis is what a gain would show. New patients can differ from the training ones as a whole, which
// may favour a model over its baseline by luck, so there it speaks of the model and not of expression.
func (c Comparison) hypothesis() string {
	switch {
	case c.Evaluation == record.New:
		return "the model beats its baseline in the new patients"
	case c.HasCovariates():
		return "expression adds to " + c.covariates()
	}
	return "expression predicts " + c.topic()
}

// answer is the verdict's first sentence. The words "beyond noise" stand in it exactly if it ClaimsGain.
func (c Comparison) answer() string {
	claim, noClaim := Capitalised(c.hypothesis()), "It is not shown that "+c.hypothesis()
	primary := c.Primary()
	switch {
	case !beats(primary, c.Baseline):
		return fmt.Sprintf("%s: %s does not beat %s (%s).", noClaim, primary.Method, nameOf(c.Baseline),
			c.losses(primary, c.Baseline))
	case !beats(primary, c.Guess):
		return fmt.Sprintf("%s: %s is ahead of %s, but does not beat %s (%s).", noClaim, primary.Method,
			nameOf(c.Baseline), nameOf(c.Guess), c.losses(primary, c.Guess))
	case !c.ClaimsGain():
		claim = noClaim
	}
	return fmt.Sprintf("%s: %s has %s less error than %s (%s)%s.", claim, primary.Method,
		table.Percent(1-primary.Loss.Value/c.Baseline.Loss.Value), nameOf(c.Baseline), c.losses(primary, c.Baseline),
		noise(primary.FromBaseline))
}

// nameOf tells the median, which is in no table, from the methods.
func nameOf(row Row) string {
	if row.Method == Median {
		return "the median"
	}
	return row.Method
}

// leakAnswer stands in the place of a verdict that would rest on flattered errors.
func (c Comparison) leakAnswer() []string {
	var causes []string
	for _, l := range c.leaks {
		causes = append(causes, l.cause)
	}
	return []string{
		fmt.Sprintf("These errors cannot be trusted: %s.", And(causes)),
		"So no verdict is given. Follow the run's warning, and then run it again.",
	}
}

// skill gives the Primary method's r², AUC or C-index and, with covariates, what expression adds to it.
func (c Comparison) skill() string {
	measure, primary := c.Traits().Skill, c.Primary()
	own := primary.Measure(measure.Name)
	if math.IsNaN(own.Value) {
		return ""
	}
	sentence := fmt.Sprintf("%s's %s is %s", primary.Method, measure.Label, unitless.estimate(own))
	if clinical := c.Row(Clinical).Measure(measure.Name); !math.IsNaN(clinical.Value) {
		sentence += fmt.Sprintf(", against %s for the covariates alone: a change of %s",
			unitless.number(clinical.Value), unitless.difference(c.skillGain(primary)))
	}
	return sentence + "."
}

// chanceNote keeps a reader from taking an AUC or a C-index below ½, which pooling folds gives on noise, for a finding.
func (c Comparison) chanceNote() string {
	skill := c.Traits().Skill
	for _, row := range c.Rows {
		if c.IsRisk() && c.Evaluation.IsHeldOut() && row.Measure(skill.Name).Value < 0.5 {
			return fmt.Sprintf("%s below 0.5 means no signal, not an inverse one.", skill.Label)
		}
	}
	return ""
}

// baselineNote says why the baseline is not the row that a reader would expect.
func (c Comparison) baselineNote() string {
	mean := c.Row(Mean)
	switch {
	case !c.HasCovariates() && !beats(c.contenders()[0], mean):
		return "No method beats mean, which ignores the expression data."
	case c.Baseline.Method == Median:
		return fmt.Sprintf("Gains count from the training patients' median, as guessing it errs less than mean (%s).",
			c.losses(c.Guess, mean))
	case c.HasCovariates() && !beats(c.Baseline, c.Guess):
		return fmt.Sprintf("The covariates alone do not beat %s (%s).", nameOf(c.Guess), c.losses(c.Baseline, c.Guess))
	}
	return ""
}
