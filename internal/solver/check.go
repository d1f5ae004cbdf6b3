package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"workbench/internal/covariate"
	"workbench/internal/outcome"
)

func checkSettings(s Settings) error {
	switch {
	case s.Preprocess != Standard && s.Preprocess != Paper:
		return fmt.Errorf("unknown preprocessing %q; choose %s or %s", s.Preprocess, Standard, Paper)
	case s.Scaling != PerFold && s.Scaling != Once:
		return fmt.Errorf("unknown scaling %q; choose %s or %s", s.Scaling, PerFold, Once)
	case s.Loss != Absolute && s.Loss != Squared:
		return fmt.Errorf("unknown loss %q; choose %s or %s", s.Loss, Absolute, Squared)
	case s.Clip != 0 && !(s.Clip >= 1):
		return fmt.Errorf("clipping at %g would change the training samples; give 1 or more, or 0 for none", s.Clip)
	case len(s.Grid) == 0:
		return errors.New("the grid is empty; give it at least one point")
	case !slices.IsSorted(s.Grid):
		return errors.New("the grid is not increasing; give its smallest penalty first")
	}
	for _, t := range s.Grid {
		if !(t > 0) || math.IsInf(t, 0) {
			return fmt.Errorf("the grid includes %g; every penalty must be positive and finite", t)
		}
	}
	return nil
}

// checkData checks the shapes of the analysed samples and of any new patients.
func checkData(data, patients Data) error {
	n := len(data.X)
	if n == 0 {
		return errors.New("there are no samples to train on")
	}
	if len(data.Groups) != n {
		return fmt.Errorf("%d samples have %d ids; each needs one", n, len(data.Groups))
	}
	for _, row := range slices.Concat(data.X, patients.X) {
		if len(row) != len(data.X[0]) {
			return fmt.Errorf("one sample has %d features and another %d; all need the same", len(data.X[0]), len(row))
		}
	}
	if err := checkCovariates(data.Covariates, n); err != nil || len(patients.X) == 0 {
		return err
	}
	sameType := func(a, b covariate.Column) bool { return a.Categorical() == b.Categorical() }
	if !slices.EqualFunc(data.Covariates, patients.Covariates, sameType) {
		return errors.New("the new patients need the covariates of the training samples, " +
			"of the same types and in order")
	}
	return checkCovariates(patients.Covariates, len(patients.X))
}

func checkCovariates(columns []covariate.Column, samples int) error {
	for _, column := range columns {
		if count := len(column.Numbers) + len(column.Levels); count != samples {
			return fmt.Errorf("%d samples have %d values of the covariate %q; each needs one",
				samples, count, column.Name)
		}
		if slices.ContainsFunc(column.Numbers, func(x float64) bool { return math.IsInf(x, 0) }) {
			return fmt.Errorf("the covariate %q has an infinite value; correct it or leave it blank", column.Name)
		}
	}
	return nil
}

func checkOutcome(y Outcome, samples int) error {
	if y.Kind == nil {
		return errors.New("an outcome has no kind; say whether it is a number, yes/no or survival")
	}
	traits := y.Kind.Traits()
	switch {
	case len(y.Observed) != samples:
		return fmt.Errorf("%d samples have %d outcomes; each needs one", samples, len(y.Observed))
	case y.Patients != nil && len(y.Patients) != samples:
		return fmt.Errorf("%d samples have %d patients; each needs one", samples, len(y.Patients))
	case (traits.Timed || y.Time != nil) && len(y.Time) != samples:
		return fmt.Errorf("%d samples have %d times; each needs one", samples, len(y.Time))
	case traits.Timed && (!allFinite(y.Time...) || !allFinite(y.Horizon)):
		return errors.New("a time or the horizon is not a finite number; correct it")
	case traits.Binary && slices.ContainsFunc(y.Observed, func(v float64) bool { return v != 0 && v != 1 }):
		return fmt.Errorf("a %s outcome must be coded 0 and 1", traits.Name)
	}
	return checkMagnitude(y.Observed)
}

// checkMagnitude keeps squared losses far from overflow and underflow.
func checkMagnitude(y []float64) error {
	const limit = 1e100
	largest := 0.0
	for _, value := range y {
		if !(math.Abs(value) <= limit) {
			return fmt.Errorf("the outcome includes %g, which cannot be squared and summed safely; "+
				"correct it or use a larger unit", value)
		}
		largest = max(largest, math.Abs(value))
	}
	if largest > 0 && largest < 1/limit {
		return fmt.Errorf("the outcome is at most %g in size, so its squares vanish; use a smaller unit", largest)
	}
	return nil
}

// checkMethods refuses the methods and settings that do not go with the rest of the study.
func (p *problem) checkMethods() error {
	const paperAlone = "belongs to the paper's comparison, which predicts a number without covariates and " +
		"leaves out one patient at a time"
	paperSettings := p.Scaling == Once || p.Preprocess == Paper
	if paperSettings && !p.plain {
		return fmt.Errorf("the scaling %s or the preprocessing %s %s; use %s and %s",
			Once, Paper, paperAlone, PerFold, Standard)
	}
	for _, m := range p.methods {
		if !p.plain && (m.PaperOnly || m.needs.LeaveOuts > 0 || m.needs.ErrorTerms) {
			return fmt.Errorf("%s %s; choose another method", m.Name, paperAlone)
		}
		if paperSettings && m.needs.Blend {
			return fmt.Errorf("%s needs the scaling %s and the preprocessing %s; use those", m.Name, PerFold, Standard)
		}
		for _, k := range m.needs.Folds {
			if k > len(p.groups) {
				return fmt.Errorf("%s needs %d samples or groups, and there are %d; ask for fewer folds",
					m.Name, k, len(p.groups))
			}
		}
	}
	return nil
}

// checkHoldingOut refuses a study that has no held-out evaluation.
func (p *problem) checkHoldingOut() error {
	if len(p.groups) < 2 {
		return errors.New("all samples are in one group, so none can be held out; group by another column")
	}
	if len(p.outer) < 2 {
		return errors.New("all samples are in one outer fold, so none can be held out; ask for at least 2 folds")
	}
	for _, y := range p.outcomes {
		if err := outcome.CheckLeaveOneOut(y.Kind); err != nil && p.leavesOneOut {
			return err
		}
	}
	return nil
}
