package solver

import "workbench/internal/solver/tune"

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
