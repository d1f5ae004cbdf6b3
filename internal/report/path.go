package report

import (
	"fmt"
	"slices"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// shownPoints is about how many points of a path people see, unless they ask for all.
const shownPoints = 20

const pathTerms = "r and c are the quantities by which PAV's paper measures a penalty. A point is admissible if its " +
	"prediction agrees with those that have larger bounds, and pav takes the admissible point with the smallest bound."

// Path reports one sample's path under a drawing of it. Programs get every point.
func Path(s Subject, path record.Path, selections []record.Prediction, drawing []string, all bool) table.Document {
	var d table.Document
	d.Heading("The %s prediction for sample %s at every penalty", EvaluationName(path.Evaluation), path.Sample)
	d.Draw(drawing)
	d.AddTitled("What each method chose", s.selectionsTable(selections))

	grid, step := s.Setup.Grid, 1
	if !all {
		step = max(len(grid)/shownPoints, 1)
	}
	d.Add(s.pathTable(path, 1).ForPrograms())
	d.AddTitled("Points of the path", s.pathTable(path, step).ForPeople())
	sentences := slices.Concat([]string{pathTerms}, s.pathNotes(selections), s.RecomputedNote())
	if step > 1 {
		sentences = append(sentences, fmt.Sprintf("The table has one point in %d; --all, CSV and JSON have all %d.", step, len(grid)))
	}
	d.Say(sentences...)
	return s.frame(d)
}

func (s Subject) selectionsTable(selections []record.Prediction) table.Table {
	target := TargetOf(s.Run)
	return table.Of("", selections, append([]patientField{
		table.For("", "method", func(p record.Prediction) table.Cell { return table.Text(p.Method) }),
		table.For("", target.predictedHeading(), target.PredictedCell),
	}, penaltyFields()...)...).WithoutBlanks()
}

// RecomputedNote says, of a run that stored no paths, where those in a report come from.
func (s Subject) RecomputedNote() []string {
	if s.Settings.StoresPaths() {
		return nil
	}
	return []string{"The run stored no paths, so they were recomputed, and checked against pav's stored predictions."}
}

// pathNotes say what the path is of, and why some methods are not on it.
func (s Subject) pathNotes(selections []record.Prediction) []string {
	notes := []string{"The bound is PAV's b = 2t|prediction − intercept|. It ranks the points, " +
		"and is no confidence interval."}
	if target := TargetOf(s.Run); target.IsRisk() {
		notes = []string{
			fmt.Sprintf("The path is of ridge's score, not of a probability. "+
				"A method turns the score at its t into %s.",
				target.Predicts()),
			"The bound is PAV's b = 2t|score|. It ranks the points, and is no confidence interval.",
		}
	}
	var offPath []string
	for _, selection := range selections {
		if !HasPenalty(selection) && UsesExpression(selection.Method) {
			offPath = append(offPath, selection.Method)
		}
	}
	if len(offPath) > 0 {
		notes = append(notes, fmt.Sprintf("No single t is selected by %s, whose prediction is not on the path.",
			phrase.And(offPath)))
	}
	return notes
}

// PathQuantity names what a path shows.
func (t Target) PathQuantity() string {
	if t.IsRisk() {
		return "score"
	}
	return "predicted"
}

// pathTable has the columns of v_paths, at every step-th point, the last, and the selected one.
func (s Subject) pathTable(path record.Path, step int) table.Table {
	grid := s.Setup.Grid
	var points []int
	for k := range grid {
		if k%step == 0 || k == len(grid)-1 || k == path.Selected {
			points = append(points, k)
		}
	}
	return table.Of("path", points,
		table.For("sample", "", func(int) table.Cell { return table.Text(path.Sample) }),
		table.For("t", "penalty t", func(k int) table.Cell { return table.Short(grid[k]) }),
		table.For("r", "r", func(k int) table.Cell { return table.Short(path.R[k]) }),
		table.For("predicted", TargetOf(s.Run).PathQuantity(), func(k int) table.Cell {
			return table.Number(path.Intercept + path.Fit[k])
		}),
		table.For("intercept", "", func(int) table.Cell { return table.Number(path.Intercept) }),
		table.For("c", "c", func(k int) table.Cell { return table.Short(path.Correlation(k, grid[k])) }),
		table.For("bound", "bound", func(k int) table.Cell { return table.Short(path.Bound(k, grid[k])) }),
		table.For("admissible", "admissible", func(k int) table.Cell { return table.Flag(path.Admissible[k]) }),
		table.For("selected", "selected", func(k int) table.Cell { return table.Flag(k == path.Selected) }),
	).With(s.identity(path.Evaluation)...)
}
