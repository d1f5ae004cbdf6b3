package figure

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"workbench/internal/record"
	"workbench/internal/report"
)

// Predictions draws each of one method's predictions with its interval and the observed value, above the
// predictions for everyone. All share one axis, so that patients can be compared. It needs at least one prediction.
func Predictions(run record.Run, predictions []record.Prediction) Set {
	const height vg.Length = 140
	isRisk := report.TargetOf(run).IsRisk()
	var values []float64
	for _, p := range predictions {
		values = append(values, p.Predicted, p.Lower, p.Upper, p.Observed)
	}
	frame := panel{
		x: linearAxis(outcomeLabel(run), 0.05, values...),
		y: rowAxis("", []string{"this patient", "everyone"}),
	}
	if isRisk {
		frame.x = linearAxis("predicted probability", 0.05, 0, 1)
	}
	hasOutcomes := !isRisk && len(withOutcome(predictions)) > 0 // an outcome of 0 or 1 is no point on a risk's axis
	frame.layers = patientLayers(predictions[0], hasOutcomes)

	r := newRecording(panelWidth, height)
	area := frame.drawFrame(draw.New(r), anyScript)
	everyone := rug(predictions, rowHeight(1))
	everyone.paint(r, frame.place(everyone, area))

	set := Set{Caption: predictionsCaption(run, predictions[0])}
	for _, p := range predictions {
		outlines := collect(patientLayers(p, hasOutcomes), func(l layer) string {
			return pathData(frame.place(l, area), height)
		})
		set.Overlays = append(set.Overlays, Overlay{Outlines: outlines})
	}
	set.SVG = r.svg("The chosen patient's prediction", set.Overlays[0].markup(frame.layers, area))
	return set
}

// patientLayers are the same for every patient of a run. A value that is not known leaves its layer empty.
func patientLayers(p record.Prediction, hasOutcomes bool) []layer {
	var layers []layer
	y := rowHeight(0)
	if finite(p.Lower) {
		layers = append(layers, lines(report.IntervalName(p.Level), solid(skyBlue, 6), []point{{p.Lower, y}, {p.Upper, y}}))
	}
	marker := markersFor([]string{p.Method})[p.Method]
	layers = append(layers, dots(p.Method+"'s prediction", marker, 5, point{p.Predicted, y}))
	if hasOutcomes {
		layers = append(layers, dots("observed", observedMarker, 5, point{p.Observed, y}))
	}
	return layers
}

// rug has a short upright stroke for each prediction, in the row at height y.
func rug(predictions []record.Prediction, y float64) layer {
	const half = 0.22
	strokes := lines("", solid(grey, 0.5))
	shown, _ := thin(slices.Sorted(slices.Values(collect(predictions, func(p record.Prediction) float64 {
		return p.Predicted
	}))), mostPoints)
	for _, x := range shown {
		strokes.pieces = append(strokes.pieces, []point{{x, y - half}, {x, y + half}})
	}
	return strokes
}

func predictionsCaption(run record.Run, p record.Prediction) string {
	const others = "The grey strokes show where the predictions for all patients in the table lie."
	switch {
	case finite(p.Lower):
		return fmt.Sprintf("The bar is this patient's %s, the range in which the true value is expected. %s",
			report.IntervalName(p.Level), others)
	case report.TargetOf(run).IsRisk():
		return others + " A probability has no interval."
	case run.Kind == record.KindAnalysis:
		return others + " Only a new patient's prediction has an interval."
	}
	return others
}
