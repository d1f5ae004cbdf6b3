package solver

import (
	"context"

	"workbench/internal/solver/tune"
)

// MethodNames is [tune.Names].
func MethodNames() []string { return tune.Names() }

// CheckMethod returns the error of [tune.Find].
func CheckMethod(name string) error {
	_, err := tune.Find(name)
	return err
}

// FoldCount is [tune.FoldCount].
func FoldCount(method string) (k int, ok bool) { return tune.FoldCount(method) }

// Validate is [tune.PAV].
func Validate(fit, bounds []float64) tune.Validation { return tune.PAV(fit, bounds) }

// Bounds is [tune.Method.Bounds] for the method of that name, and nil if there is none.
func Bounds(name string, grid []float64, path Path) []float64 {
	method, err := tune.Find(name)
	if err != nil {
		return nil
	}
	return method.Bounds(grid, path)
}

// RemoteThreshold is [OutlierThreshold].
const RemoteThreshold = OutlierThreshold

// Remoteness is [OutlierScores].
func Remoteness(data Data, patients [][]float64) []float64 { return OutlierScores(data, patients) }

// withGroups reads Units where Groups is not set.
func (d Data) withGroups() Data {
	if d.Groups == nil {
		d.Groups = d.Units
	}
	return d
}

func numericStudy(data Data, s Settings, outcomes ...[]float64) Study {
	study := Study{Data: data, Settings: s}
	for _, y := range outcomes {
		study.Outcomes = append(study.Outcomes, Number(y))
	}
	return study
}

// Evaluate is [Study.Evaluate] for numbers.
func Evaluate(ctx context.Context, data Data, outcomes [][]float64, s Settings, progress Progress) ([]Result, error) {
	results, err := numericStudy(data, s, outcomes...).Evaluate(ctx, progress)
	for o := range results {
		results[o].LeaveOneOut = results[o].HeldOut
	}
	return results, err
}

// Predict is [Study.Predict] for a number.
func Predict(ctx context.Context, data Data, y []float64, patients [][]float64, s Settings) (Evaluation, error) {
	return numericStudy(data, s, y).Predict(ctx, Data{X: patients})
}

// FitModel is [Study.Model] for a number, at a given t.
func FitModel(ctx context.Context, data Data, y []float64, heldOut []int, t float64, s Settings) (Model, error) {
	return numericStudy(data, s, y).Model(ctx, ModelRequest{Method: "pav", T: t, HeldOut: heldOut})
}

// Estimate is [Study.Estimate] for that many numbers.
func Estimate(data Data, outcomes int, s Settings) Cost {
	return numericStudy(data, s, make([][]float64, outcomes)...).Estimate()
}
