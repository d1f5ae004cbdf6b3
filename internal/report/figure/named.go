package figure

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/record"
	"workbench/internal/report"
)

// Gallery holds what the figures of one finished run are drawn from.
type Gallery struct {
	run      record.Run
	grid     []float64
	judged   report.Comparison // the run's main evaluation
	inSample report.Comparison
	history  []report.PastRun
	markers  map[string]marker
	curves   []MethodCurves // of the primary method, and then of clinical and pav
	ranking  *record.FeatureRanking
}

// kind is a figure that a user can ask for by name.
type kind struct {
	name  string
	suits func(Gallery) bool
	draw  func(Gallery) Figure
}

func kinds() []kind {
	return []kind{
		{"intervals", func(g Gallery) bool { return g.run.Kind == record.KindPrediction }, Gallery.intervals},
		{"methods", Gallery.hasLosses, Gallery.methods},
		{"roc", func(g Gallery) bool { return len(g.primaryCurves().ROC) > 0 }, Gallery.roc},
		{"kaplan-meier", func(g Gallery) bool { return len(g.primaryCurves().Survival) > 0 }, Gallery.kaplanMeier},
		{"calibration", func(g Gallery) bool { return len(g.primaryCurves().Calibration) > 0 }, Gallery.calibration},
		{"decision", func(g Gallery) bool { return len(g.primaryCurves().Decision) > 0 }, Gallery.decision},
		{"observed", Gallery.hasErrors, Gallery.observed},
		{OfFeatures, func(g Gallery) bool { return g.ranking != nil }, Gallery.features},
		{"errors", Gallery.hasErrors, Gallery.errors},
		{"penalties", func(Gallery) bool { return true }, Gallery.penalties},
		{"history", func(g Gallery) bool { return len(g.history) > 0 }, func(g Gallery) Figure { return drawHistory(g.history) }},
	}
}

// Names lists the figures that Named knows. Not all suit every run.
func Names() []string { return collect(kinds(), func(k kind) string { return k.name }) }

// Named draws one of the gallery's figures, to be seen apart from its page.
func (g Gallery) Named(name string) (Figure, error) {
	f, err := g.Draw(name)
	if err == nil {
		f.panels[0].heading = retractedHeading(g.run, f.panels[0].heading)
	}
	return f, err
}

// retractedHeading marks a figure that will be seen apart from its report.
func retractedHeading(run record.Run, heading string) string {
	if !run.Retracted {
		return heading
	}
	return strings.TrimSpace(fmt.Sprintf("Run %d was RETRACTED. %s", run.ID, heading))
}

// NewGallery prepares the figures of a finished run. The history is that of its outcome, if it is an analysis.
func NewGallery(s report.Stored, history []report.PastRun) Gallery {
	g := Gallery{run: s.Run, grid: s.Setup.Grid, history: history}
	g.judged, g.inSample = s.Judged(), s.Comparison(record.InSample)
	g.markers = markersFor(g.judged.Methods())
	g.curves = comparedCurves(g.judged)
	return g
}

// OfFeatures names the figure that needs a ranking of the features.
const OfFeatures = "features"

// WithRanking adds the figure OfFeatures, unless there is no ranking or it gives no feature any weight.
func (g Gallery) WithRanking(ranking *record.FeatureRanking) Gallery {
	if ranking != nil && len(ranking.Features) > 0 && ranking.Features[0].Weight != 0 {
		g.ranking = ranking
	}
	return g
}

// Names lists the figures that suit the run.
func (g Gallery) Names() []string {
	suitable := slices.DeleteFunc(kinds(), func(k kind) bool { return !k.suits(g) })
	return collect(suitable, func(k kind) string { return k.name })
}

// IsAboutTuning reports whether a figure shows how t was chosen, rather than how well the outcome is predicted.
func IsAboutTuning(name string) bool { return name == "errors" || name == "penalties" }

// Draw draws one of the gallery's Names.
func (g Gallery) Draw(name string) (Figure, error) {
	for _, k := range kinds() {
		if k.name == name && k.suits(g) {
			return k.draw(g), nil
		}
	}
	return Figure{}, fmt.Errorf("run %d has no figure %q; its figures are %s", g.run.ID, name,
		strings.Join(g.Names(), ", "))
}

func (g Gallery) pav() report.Row { return g.judged.Row(report.PAV) }

func (g Gallery) hasLosses() bool { return finite(g.pav().Loss.Value) }

// hasErrors reports whether predictions are on the outcome's own scale, and some outcomes are known.
func (g Gallery) hasErrors() bool { return g.hasLosses() && !g.judged.IsRisk() }

// subject is what a run makes one prediction for.
func (g Gallery) subject() string {
	switch {
	case g.run.Kind == record.KindSimulation:
		return "test vector"
	case g.run.Settings.Group != "":
		return "sample"
	}
	return "patient"
}

func outcomeLabel(run record.Run) string {
	if run.Kind == record.KindSimulation {
		return "signal (no unit)"
	}
	return report.OutcomeLabel(run)
}

// lossLabel names the loss on an axis.
func lossLabel(run record.Run) string {
	target := report.TargetOf(run)
	if target.ByAbsoluteError() {
		return target.LossLabel() + " (" + errorUnit(run) + ")"
	}
	return target.LossLabel()
}

// errorUnit is the outcome's unit or, failing that, its name.
func errorUnit(run record.Run) string {
	switch {
	case run.Kind == record.KindSimulation:
		return "no unit"
	case run.Unit == "":
		return "units of " + run.Outcome
	}
	return run.Unit
}
