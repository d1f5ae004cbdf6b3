package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

var errPending = errors.New("the solver is not written yet")

// MethodNames lists the methods for help and suggestions.
func MethodNames() []string {
	return []string{"pav", "pav-ridge", "cv5", "cv10", "loocv", "fridge", "mean"}
}

// FoldCount returns the K of a method named cvK.
func FoldCount(method string) (k int, ok bool) {
	k, err := strconv.Atoi(strings.TrimPrefix(method, "cv"))
	if err != nil || k < 2 || method != "cv"+strconv.Itoa(k) {
		return 0, false
	}
	return k, true
}

// CheckMethod returns an error unless name is a method.
func CheckMethod(name string) error {
	if _, ok := FoldCount(name); ok || slices.Contains(MethodNames(), name) {
		return nil
	}
	return fmt.Errorf("unknown method %q", name)
}

// Bounds returns b at every grid point for pav and pav-ridge, and nil for other methods.
func Bounds(method string, grid []float64, path Path) []float64 {
	b := make([]float64, len(grid))
	for k, t := range grid {
		b[k] = 2 * t * math.Abs(path.Fit[k])
		if method == "pav-ridge" {
			b[k] = t * math.Abs(path.Norm+path.Fit[k])
		}
	}
	return b
}

// Evaluate returns both evaluations of each outcome.
func Evaluate(ctx context.Context, data Data, outcomes [][]float64, s Settings, p Progress) ([]Result, error) {
	return nil, errPending
}

// Predict trains on all of data and predicts the patients.
func Predict(ctx context.Context, data Data, y []float64, patients [][]float64, s Settings) (Evaluation, error) {
	return Evaluation{}, errPending
}

// RemoteThreshold is the Remoteness past which a patient deserves a warning.
const RemoteThreshold = 4.0

// Remoteness says how far outside the training data each patient lies; 1 is typical.
func Remoteness(data Data, patients [][]float64) []float64 { return make([]float64, len(patients)) }

// Model is a fit on the scale of Data.X.
type Model struct {
	Intercept                          float64
	Coefficient, Impute, Centre, Scale []float64
}

// FitModel returns the linear model at penalty t.
func FitModel(ctx context.Context, data Data, y []float64, heldOut []int, t float64, s Settings) (Model, error) {
	return Model{}, errPending
}

// Cost is what a run is expected to take.
type Cost struct {
	Seconds float64
	Bytes   int64
}

// Estimate returns the cost of Evaluate.
func Estimate(data Data, outcomes int, s Settings) Cost { return Cost{} }
