package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// problem is the checked input of one call, with what all its fits share.
type problem struct {
	Settings
	x, patients [][]float64
	outcomes    [][]float64
	methods     []method // as Settings.Methods
	intercept   bool
	groups      [][]int  // the samples that leave together
	blockLimit  int      // the size of the largest group that block formulas serve
	dealt       []int    // by sample, its group's place in the deal; its fold is that mod K
	moments     []moment // by feature, over all samples; set by prepare
	missing     bool     // whether any value is; set by prepare
}

func newProblem(data Data, outcomes, patients [][]float64, s Settings) (*problem, error) {
	s.Threads = max(s.Threads, 1)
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
	p.groups, p.dealt = groupSamples(data.Units), DealFolds(data.Units, s.Seed, len(data.Units))
	p.blockLimit = blockLimit(data, len(p.groups))
	for _, name := range s.Methods {
		m, err := findMethod(name)
		if err != nil {
			return nil, err
		}
		if k, ok := FoldCount(name); ok && k > len(p.groups) {
			return nil, fmt.Errorf("%s needs %d samples or groups, and there are %d; ask for fewer folds", name, k, len(p.groups))
		}
		p.methods = append(p.methods, m)
	}
	return p, nil
}

// prepare makes the one pass over the data that every fit starts from.
func (p *problem) prepare(w *worker) (err error) {
	if p.moments, err = measureAll(w, p.x); err != nil {
		return err
	}
	p.missing = slices.ContainsFunc(p.moments, func(m moment) bool { return int(m.count) < len(p.x) })
	for _, patient := range p.patients {
		for _, x := range patient {
			if math.Abs(x) > largestValue {
				return errHugeValue
			}
			p.missing = p.missing || math.IsNaN(x)
		}
	}
	return nil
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
	if len(data.Units) != n {
		return fmt.Errorf("%d samples have %d ids; each needs one", n, len(data.Units))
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
			return fmt.Errorf("the outcome includes %g, which cannot be squared and summed safely; correct it or use a larger unit", value)
		}
		largest = max(largest, math.Abs(value))
	}
	if largest > 0 && largest < 1/limit {
		return fmt.Errorf("the outcome is at most %g in size, so its squares vanish; use a smaller unit", largest)
	}
	return nil
}
