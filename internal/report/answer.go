package report

import (
	"fmt"
	"math"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// ClaimsGain reports whether the verdict says that expression helps, beyond chance. It does so only if no leak is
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
		return fmt.Sprintf("the risk of an event by time %.6g (%s)", c.Horizon, c.run.Outcome)
	}
	return c.run.Outcome
}

// covariates names a few, and counts many.
func (c Comparison) covariates() string {
	const mostNamed = 4
	names := c.run.Settings.Covariates
	if len(names) > mostNamed {
		return fmt.Sprintf("the %d covariates", len(names))
	}
	return phrase.And(names)
}

// hypothesis is what a gain would show. New patients can differ from the training ones as a whole, which
// may favour a model over its baseline by luck, so there it speaks of the model and not of expression.
func (c Comparison) hypothesis() string {
	switch {
	case c.Evaluation == record.New && c.HasCovariates():
		return fmt.Sprintf("the model does better than %s in the new patients", c.covariates())
	case c.Evaluation == record.New:
		return "the model does better than a guess in the new patients"
	case c.HasCovariates():
		return "expression adds to " + c.covariates()
	}
	return "expression predicts " + c.topic()
}

// answer is the verdict's first sentence. The words "beyond chance" stand in it exactly if it ClaimsGain.
func (c Comparison) answer() string {
	claim, noClaim := Capitalised(c.hypothesis()), "It is not shown that "+c.hypothesis()
	primary := c.Primary()
	model := fmt.Sprintf("the %s model", primary.Method)
	if c.Evaluation == record.New { // The hypothesis has just said "the model".
		model = primary.Method
	}
	switch {
	case !beats(primary, c.Baseline):
		return fmt.Sprintf("%s: %s does not beat %s (%s).", noClaim, model, c.nameOf(c.Baseline),
			c.losses(primary, c.Baseline))
	case !beats(primary, c.Guess):
		return fmt.Sprintf("%s: %s is ahead of %s, but does not beat %s (%s).", noClaim, model,
			c.nameOf(c.Baseline), c.nameOf(c.Guess), c.losses(primary, c.Guess))
	case !c.ClaimsGain():
		claim = noClaim
	}
	return fmt.Sprintf("%s: %s has %s less error than %s (%s)%s.", claim, model,
		table.Percent(1-primary.Loss.Value/c.Baseline.Loss.Value), c.nameOf(c.Baseline), c.losses(primary, c.Baseline),
		byChance(primary.FromBaseline))
}

// nameOf says what a baseline does, since its name alone would not. Any other method goes by its name.
func (c Comparison) nameOf(row Row) string {
	switch {
	case row.Method == Clinical:
		return "the covariates alone"
	case row.Method == Mean && c.IsRisk():
		return "guessing the overall rate"
	case row.Method == Mean || row.Method == Median:
		return "guessing the " + row.Method
	}
	return row.Method
}

// leakAnswer stands in the place of a verdict that would rest on flattered errors.
func (c Comparison) leakAnswer() []string {
	var causes []string
	for _, topic := range c.leaks {
		causes = append(causes, causeOf(topic))
	}
	return []string{
		fmt.Sprintf("These errors cannot be trusted: %s.", phrase.And(causes)),
		"So no verdict is given. Follow the run's warning, and then run it again.",
	}
}

// skill gives the Primary method's r², AUC or C-index and, with covariates, what expression adds to it.
func (c Comparison) skill() string {
	measure, primary := c.Traits().Skill, c.Primary()
	own := c.shownMeasure(primary, measure.Name)
	if math.IsNaN(own.Value) {
		return ""
	}
	guessing := 0.0
	if c.IsRisk() {
		guessing = 0.5
	}
	sentence := fmt.Sprintf("%s's %s is %s; %g is guessing, 1 is perfect.",
		primary.Method, measure.Label, spelt(own, unitless.number), guessing)
	if clinical := c.Row(Clinical).Measure(measure.Name); !math.IsNaN(clinical.Value) {
		sentence += fmt.Sprintf(" The covariates alone reach %s, so the change is %s.",
			unitless.number(clinical.Value), spelt(c.skillGain(primary), unitless.signed))
	}
	return sentence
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

// baselineNote says if a guess does as well as what should beat it.
func (c Comparison) baselineNote() string {
	switch mean := c.Row(Mean); {
	case !c.HasCovariates() && !beats(c.contenders()[0], mean):
		return fmt.Sprintf("No method beats %s, which takes no expression data.", c.nameOf(mean))
	case c.HasCovariates() && !beats(c.Baseline, c.Guess):
		return fmt.Sprintf("The covariates alone do not beat %s (%s).", c.nameOf(c.Guess), c.losses(c.Baseline, c.Guess))
	}
	return ""
}

// medianNote says why the baseline is not the method that a reader would expect.
func (c Comparison) medianNote() string {
	if c.Baseline.Method != Median {
		return ""
	}
	return fmt.Sprintf("The guess to beat is the training patients' median, which errs less than their mean (%s).",
		c.losses(c.Guess, c.Row(Mean)))
}
