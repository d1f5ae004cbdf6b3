package solver

import (
	"fmt"
	"slices"
	"strings"
)

// method is a way to select t. Each has a file of its own, which registers it.
type method struct {
	// choose returns a grid index or NoPoint, by outcome and patient.
	choose func(w *worker, b *batch) ([][]int, error)
	// cost is the expected time of choose; nil if that is negligible.
	cost func(c costModel) float64
	// bound is b at one grid point, for the methods that validate a path.
	bound func(t, fit, norm float64) float64
	// leavesOut says that the method asks for leaveOutLosses.
	leavesOut bool
	// pathless says that the method would need no fit if it ran alone.
	pathless bool
}

// family is the methods of one file.
type family struct {
	rank  int      // its place in MethodNames
	names []string // those to show in help
	find  func(name string) (method, bool)
}

var families []family

func registerFamily(f family) {
	families = append(families, f)
	slices.SortFunc(families, func(a, b family) int { return a.rank - b.rank })
}

// register adds a method that has a single name.
func register(rank int, name string, m method) {
	registerFamily(family{rank, []string{name}, func(wanted string) (method, bool) { return m, wanted == name }})
}

func findMethod(name string) (method, error) {
	for _, f := range families {
		if m, ok := f.find(name); ok {
			return m, nil
		}
	}
	return method{}, fmt.Errorf("unknown method %q; choose from %s, or cvK for any K of 2 or more",
		name, strings.Join(MethodNames(), ", "))
}

// MethodNames lists the methods for help and suggestions; cv5 and cv10 stand for any cvK.
func MethodNames() []string {
	var names []string
	for _, f := range families {
		names = append(names, f.names...)
	}
	return names
}

// CheckMethod returns an error unless name is a method.
func CheckMethod(name string) error {
	_, err := findMethod(name)
	return err
}

// fitted is some patients, each with a training set. It answers what a method
// may ask of those sets, whether they are refitted or reached by block formulas.
type fitted interface {
	// paths returns the paths and the training means of y, by outcome and patient.
	paths(w *worker) ([][]Path, [][]float64)
	// foldLosses returns the summed loss over k inner folds.
	foldLosses(w *worker, k int, loss Loss) (curves, error)
	// leaveOutLosses returns the summed loss of leaving out one group at a time.
	leaveOutLosses(w *worker, loss Loss) (curves, error)
	// errorTerms passes each patient's terms to use, possibly from several
	// goroutines. The pilot fits are at the given grid points.
	errorTerms(w *worker, pilots [][]int, use func(outcome, patient int, terms errorTerms)) error
}

// curves gives a value at each grid point, from the training set of a patient.
type curves func(outcome, patient int) []float64

// errorTerms describe the error of one patient's ŷ(t) if a pilot fit were the truth.
type errorTerms struct {
	bias     []float64 // by t, up to its sign
	gain     []float64 // by t, the variance of ŷ(t) for noise of variance 1
	variance float64   // of the noise: RSS/(n − df) of the pilot
}

// batch is what a method chooses from.
type batch struct {
	fitted
	Settings
	path [][]Path // by outcome and patient
}

// perPatient collects an index for every outcome and patient.
func (b *batch) perPatient(w *worker, index func(outcome, patient int) int) [][]int {
	chosen := table[int](len(b.path), len(b.path[0]))
	w.eachOutcome(len(chosen), func(o int) {
		for i := range chosen[o] {
			chosen[o][i] = index(o, i)
		}
	})
	return chosen
}

// minima returns the lowest point of every curve.
func (b *batch) minima(w *worker, c curves) [][]int {
	return b.perPatient(w, func(o, i int) int { return lowest(c(o, i), b.Grid) })
}

// lowest returns the first index of the smallest value of a curve over the grid.
//
// A curve that is level but for rounding, as when no inner fit depends on t, is
// one long tie. Level means that it varies a billion times less than does the
// shrinkage 1/(1 + t) of a single feature.
func lowest(curve, grid []float64) int {
	level := 1e-13 + 1e-9*(1/(1+grid[0])-1/(1+grid[len(grid)-1]))
	best, highest := 0, curve[0]
	for k, value := range curve {
		if value < curve[best] {
			best = k
		} else if value > highest {
			highest = value
		}
	}
	if curve[best] >= (1-level)*highest {
		return 0
	}
	return best
}
