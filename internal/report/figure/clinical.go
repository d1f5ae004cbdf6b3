package figure

import (
	"fmt"

	"workbench/internal/record"
	"workbench/internal/report"
)

// comparedCurves works out the curves of the few methods that a reader compares.
func comparedCurves(c report.Comparison) []MethodCurves {
	var curves []MethodCurves
	for _, method := range appendNew([]string{c.Primary().Method, report.Clinical}, report.PAV) {
		y, predicted := c.Known(c.Row(method).Predictions)
		if len(predicted) > 0 {
			curves = append(curves, MethodCurves{method, c.Curves(y, predicted)})
		}
	}
	return curves
}

// primaryCurves are all nil if no outcome is known.
func (g Gallery) primaryCurves() MethodCurves {
	if len(g.curves) == 0 {
		return MethodCurves{}
	}
	return g.curves[0]
}

// besideClinical keeps the primary method, and the covariates alone if the run has any.
func (g Gallery) besideClinical() []MethodCurves {
	if g.judged.HasCovariates() {
		return g.curves[:2]
	}
	return g.curves[:1]
}

func (g Gallery) roc() Figure { return ROC(g.curves) }

func (g Gallery) calibration() Figure { return Calibration(g.riskHeading(), g.besideClinical()) }

func (g Gallery) decision() Figure { return Decision(g.riskHeading(), g.besideClinical()) }

func (g Gallery) kaplanMeier() Figure {
	primary := g.primaryCurves()
	return KaplanMeier(primary.Method, report.OutcomeLabel(g.run), g.judged.Horizon, primary.Survival)
}

// riskHeading says in one short line what the risk is of.
func (g Gallery) riskHeading() string {
	if g.judged.Traits().Timed {
		return fmt.Sprintf("Risk of an event by time %.6g (%s)", g.judged.Horizon, g.run.Outcome)
	}
	return "Probability of " + report.Subject{Run: g.run}.Label()
}

func (g Gallery) features() Figure {
	unit := g.run.Unit
	switch traits := g.judged.Traits(); {
	case traits.Timed:
		unit = "log hazard"
	case traits.Binary:
		unit = "log odds"
	}
	weights := collect(g.ranking.Features, func(f record.FeatureWeight) FeatureWeight {
		return FeatureWeight{Name: f.Feature, Weight: f.Weight, Stable: f.Stable}
	})
	return Features(g.ranking.Method, unit, g.ranking.HeldOutFits, weights)
}
