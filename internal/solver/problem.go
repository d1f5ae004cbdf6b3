package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// problem is the checked input of one call, with what all its fits share.
type problem struct {
	Settings
	x, patients [][]float64
	outcomes    [][]float64
	methods     []method // as Settings.Methods
	intercept   bool
	groups      [][]int         // the samples that leave together
	blockLimit  int             // the size of the largest group that block formulas serve
	dealt       []int           // by sample, its group's place in the deal; its fold is that mod K
	features    *scale.Features // set by measure
}

// method is a method with what its rule asks for.
type method struct {
	tune.Method
	needs tune.Needs
}

func findMethods(s Settings) ([]method, error) {
	var methods []method
	for _, name := range s.Methods {
		found, err := tune.Find(name)
		if err != nil {
			return nil, err
		}
		methods = append(methods, method{found, found.Needs(s.Grid)})
	}
	return methods, nil
}

func newProblem(data Data, outcomes, patients [][]float64, s Settings) (*problem, error) {
	s.Threads, data = max(s.Threads, 1), data.withGroups()
	p := &problem{Settings: s, x: data.X, patients: patients, outcomes: outcomes, intercept: s.Preprocess == Standard}
	if err := checkSettings(s); err != nil {
		return nil, err
	}
	if err := checkShapes(data, outcomes, patients); err != nil {
		return nil, err
	}
	for _, y := range outcomes {
		if err := checkOutcome(y); err != nil {
			return nil, err
		}
	}
	p.groups, p.dealt = indices.ByLabel(data.Groups), DealFolds(data.Groups, s.Seed, len(data.Groups))
	p.blockLimit = blockLimit(data, len(p.groups))
	var err error
	p.methods, err = findMethods(s)
	if err != nil {
		return nil, err
	}
	for _, m := range p.methods {
		for _, k := range m.needs.Folds {
			if k > len(p.groups) {
				return nil, fmt.Errorf("%s needs %d samples or groups, and there are %d; ask for fewer folds",
					m.Name, k, len(p.groups))
			}
		}
	}
	return p, nil
}

// measure makes the one pass over the data that every fit starts from.
func (p *problem) measure(w *work.Worker) (err error) {
	p.features, err = scale.Measure(w, p.x, p.patients)
	return err
}

func checkSettings(s Settings) error {
	switch {
	case s.Preprocess != Standard && s.Preprocess != Paper:
		return fmt.Errorf("unknown preprocessing %q; choose %s or %s", s.Preprocess, Standard, Paper)
	case s.Scaling != PerFold && s.Scaling != Once:
		return fmt.Errorf("unknown scaling %q; choose %s or %s", s.Scaling, PerFold, Once)
	case s.Loss != Absolute && s.Loss != Squared:
		return fmt.Errorf("unknown loss %q; choose %s or %s", s.Loss, Absolute, Squared)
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

func checkShapes(data Data, outcomes, patients [][]float64) error {
	n := len(data.X)
	if n == 0 {
		return errors.New("there are no samples to train on")
	}
	if len(data.Groups) != n {
		return fmt.Errorf("%d samples have %d ids; each needs one", n, len(data.Groups))
	}
	for _, y := range outcomes {
		if len(y) != n {
			return fmt.Errorf("%d samples have %d outcomes; each needs one", n, len(y))
		}
	}
	for _, row := range slices.Concat(data.X, patients) {
		if len(row) != len(data.X[0]) {
			return fmt.Errorf("one sample has %d features and another %d; all need the same", len(data.X[0]), len(row))
		}
	}
	return nil
}

// checkOutcome keeps squared losses far from overflow and underflow.
func checkOutcome(y []float64) error {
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
