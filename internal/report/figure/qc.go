package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"workbench/internal/quality/inspect"
	"workbench/internal/report"
	"workbench/internal/table"
)

// qcMarkers tell classes apart by shape as well as by colour.
var qcMarkers = []marker{
	{colour: blue, corners: 18}, {colour: vermilion, corners: 3, turn: 90}, {colour: green, corners: 4, turn: 45},
	{colour: orange, corners: 4}, {colour: purple, corners: 3, turn: 270},
	{colour: skyBlue, corners: 5, turn: 90, waist: 0.5}, {colour: ink, corners: 6},
}

var qcRestMarker = marker{colour: grey, corners: 4, waist: 0.3}

// QC draws an inspection: the samples on two components, their values, and the columns that matter most.
func QC(q report.QC) []Figure {
	var figures []Figure
	if len(q.Components) >= 2 {
		figures = append(figures, qcComponents(q, qcByFlag(q), 0, 1, "A map of the samples",
			"Each mark is a sample, placed by the first two principal components, so that samples with similar "+
				"expression lie together. A mark far from the rest is an outlier. Separate clouds can be subtypes or batches."))
	}
	figures = append(figures, qcSpread(q))
	if slices.ContainsFunc(q.Samples, func(s inspect.Sample) bool { return s.Missing > 0 }) {
		figures = append(figures, qcMissing(q))
	}
	for _, column := range qcChosenColumns(q) {
		if column.Outcome.Clear && column.Technical && column.Levels != nil {
			figures = append(figures, qcOutcomeByLevel(q, column))
		}
		if len(q.Components) >= 2 {
			x, y := qcBestComponents(column)
			figures = append(figures, qcComponents(q, qcByColumn(column), x, y, "The map, marked by "+column.Name,
				"If marks of one kind gather in their own part of the map, expression differs with this column. "+
					"If they are well mixed, it has little to do with these two components."))
		}
	}
	return figures
}

// qcChosenColumns takes the outcome, and the first few technical columns and others that explain something.
func qcChosenColumns(q report.QC) []inspect.Column {
	const mostOfAKind = 2
	var technical, outcome, others []inspect.Column
	for _, column := range q.Columns {
		explains := slices.ContainsFunc(column.Components, func(a inspect.Association) bool { return a.Clear })
		switch {
		case column.Name == q.Outcome:
			outcome = append(outcome, column)
		case column.Technical && (column.Outcome.Clear || len(technical) < mostOfAKind):
			technical = append(technical, column)
		case explains && len(others) < mostOfAKind:
			others = append(others, column)
		}
	}
	return slices.Concat(technical, outcome, others)
}

func qcBestComponents(column inspect.Column) (first, second int) {
	order := make([]int, len(column.Components))
	for k := range order {
		order[k] = k
	}
	clearShare := func(k int) float64 {
		if a := column.Components[k]; a.Clear {
			return a.Share
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(clearShare(b), clearShare(a)) })
	return min(order[0], order[1]), max(order[0], order[1])
}

// qcClass is the samples that share a marker.
type qcClass struct {
	name    string
	marker  marker
	samples []int
}

func qcByFlag(q report.QC) []qcClass {
	classes, flags := []qcClass{{marker: qcMarkers[0]}, {name: "named in a finding", marker: qcMarkers[1]}}, q.Flags()
	for i, sample := range q.Samples {
		class := &classes[min(1, len(flags[sample.ID]))]
		class.samples = append(class.samples, i)
	}
	return classes
}

// qcByColumn gives a marker to each of the commonest levels, or to each third of the numbers.
func qcByColumn(column inspect.Column) []qcClass {
	names, classOf := column.Levels, func(value float64) int { return int(value) }
	if names == nil {
		known := slices.DeleteFunc(slices.Sorted(slices.Values(column.Values)), math.IsNaN)
		cuts := slices.Compact([]float64{known[(len(known)-1)/3], known[2*(len(known)-1)/3]})
		for _, cut := range cuts {
			names = append(names, "up to "+table.Brief(cut))
		}
		names = append(names, "over "+table.Brief(cuts[len(cuts)-1]))
		classOf = func(value float64) int {
			position, _ := slices.BinarySearch(cuts, value)
			return position
		}
	}
	classes := collect(names, func(name string) qcClass { return qcClass{name: name} })
	rest := qcClass{name: "not known", marker: qcRestMarker}
	for i, value := range column.Values {
		class := &rest
		if !math.IsNaN(value) {
			class = &classes[classOf(value)]
		}
		class.samples = append(class.samples, i)
	}
	if len(classes) > len(qcMarkers) {
		slices.SortStableFunc(classes, func(a, b qcClass) int { return len(b.samples) - len(a.samples) })
		for _, class := range classes[len(qcMarkers):] {
			rest.name, rest.samples = "the rest", append(rest.samples, class.samples...)
		}
		classes = classes[:len(qcMarkers)]
	}
	for k := range classes {
		classes[k].marker = qcMarkers[k]
	}
	return append(classes, rest)
}

// qcScatter draws every sample, since a thinned cloud could lose the one that matters.
func qcScatter(classes []qcClass, xLabel, yLabel string, x, y []float64) panel {
	p := panel{x: linearAxis(xLabel, 0.05, x...), y: linearAxis(yLabel, 0.05, y...)}
	for _, class := range classes {
		if len(class.samples) > 0 {
			points := collect(class.samples, func(i int) point { return point{x[i], y[i]} })
			p.layers = append(p.layers, cloud(class.name, class.marker, points, len(x)))
		}
	}
	return p
}

func qcComponents(q report.QC, classes []qcClass, x, y int, title, caption string) Figure {
	label := func(k int) string {
		return fmt.Sprintf("%s (%s of the variance)", q.Components[k].Name, table.Percent(q.Components[k].Share))
	}
	p := qcScatter(classes, label(x), label(y), q.Components[x].Scores, q.Components[y].Scores)
	return Figure{Title: title, Caption: caption, panels: []panel{p}}
}

func qcSpread(q report.QC) Figure {
	means := collect(q.Samples, func(s inspect.Sample) float64 { return s.Mean })
	spreads := collect(q.Samples, func(s inspect.Sample) float64 { return s.SD })
	return Figure{
		Title: "Each sample's level and spread",
		Caption: "Each mark is a sample. Those that were normalised together form one cloud. " +
			"A mark far from it may be on another scale, such as not logged.",
		panels: []panel{qcScatter(qcByFlag(q), "average of its values", "their standard deviation", means, spreads)},
	}
}

func qcMissing(q report.QC) Figure {
	missing := collect(q.Samples, func(s inspect.Sample) float64 { return 100 * s.Missing })
	distances := collect(q.Samples, func(s inspect.Sample) float64 { return s.Distance })
	return Figure{
		Title: "Each sample's missing values",
		Caption: "Each mark is a sample. Missing values are filled in with the average, " +
			"so a sample far to the right looks more ordinary than it may be.",
		panels: []panel{qcScatter(qcByFlag(q), "values missing (%)", "distance (1 is usual)", missing, distances)},
	}
}

// qcOutcomeByLevel has a row for each of a column's commonest levels. Marks are scattered a little, so that ties show.
func qcOutcomeByLevel(q report.QC, column inspect.Column) Figure {
	outcome, _ := q.Column(q.Outcome)
	rows := slices.DeleteFunc(qcByColumn(column), func(class qcClass) bool { return len(class.samples) == 0 })
	p := panel{
		x: linearAxis(outcome.Name, 0.05, outcome.Values...),
		y: rowAxis(column.Name, collect(rows, func(class qcClass) string { return class.name })),
	}
	scatter := func(i int, step float64) float64 { return 0.5 * (math.Mod(float64(i)*step, 1) - 0.5) }
	sideways := 0.0
	if outcome.Levels != nil {
		p.x.low, p.x.high, p.x.ticks, sideways = -0.5, float64(len(outcome.Levels))-0.5, nil, 1
		for level, name := range outcome.Levels {
			label := lettering(anyScript).fit(name, tickSize, panelWidth*0.6/vg.Length(len(outcome.Levels)))
			p.x.ticks = append(p.x.ticks, plot.Tick{Value: float64(level), Label: label})
		}
	}
	for k, class := range rows {
		points := collect(class.samples, func(i int) point {
			return point{outcome.Values[i] + sideways*scatter(i, math.Sqrt2), rowHeight(k) + scatter(i, math.Phi)}
		})
		p.layers = append(p.layers, cloud("", class.marker, points, len(q.Samples)))
	}
	return Figure{
		Title: outcome.Name + " by " + column.Name,
		Caption: "Each mark is a sample. Ideally every row has the same mix of outcomes. If the rows differ, " +
			"a model can seem to predict the outcome when it only recognises the batch.",
		panels: []panel{p},
	}
}
