package solver

import (
	"fmt"
	"slices"

	"workbench/internal/solver/indices"
	"workbench/internal/solver/scale"
	"workbench/internal/solver/tune"
	"workbench/internal/solver/work"
)

// problem is a checked study, with what all its fits share.
type problem struct {
	Settings
	data, patients Data
	outcomes       []Outcome
	methods        []method // as Settings.Methods

	groups       [][]int // the samples that leave together
	outer        []outerFold
	leavesOneOut bool // the outer folds are the groups
	inner        map[int][]int

	// plain says that this is the paper's comparison: numbers without covariates, and one group left out at a time.
	// Ridge then takes each outcome as it is. In any other study it takes what a baseline leaves over.
	plain bool
	// calibrated says that the prediction of some outcome needs the training samples' held-out scores.
	calibrated bool

	features *scale.Features // set by measure
}

// method is a method with what its rule asks for.
type method struct {
	tune.Method
	needs tune.Needs
}

func findMethods(s Settings) ([]method, error) {
	if err := checkSettings(s); err != nil {
		return nil, err
	}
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

func (s Study) needsHeldOutScores() bool {
	return slices.ContainsFunc(s.Outcomes, func(y Outcome) bool {
		return y.Kind != nil && y.Kind.Traits().NeedsHeldOutScores
	})
}

func newProblem(s Study, patients Data) (*problem, error) {
	p := &problem{Settings: s.Settings, data: s.Data, patients: patients, outcomes: s.Outcomes}
	p.Threads = max(p.Threads, 1)
	var err error
	p.methods, err = findMethods(s.Settings)
	if err != nil {
		return nil, err
	}
	if err := checkData(p.data, patients); err != nil {
		return nil, err
	}
	for _, y := range s.Outcomes {
		if err := checkOutcome(y, p.samples()); err != nil {
			return nil, err
		}
	}
	p.groups, p.leavesOneOut = indices.ByLabel(p.data.Groups), s.Folds.Outer == nil
	p.calibrated = s.needsHeldOutScores()
	p.plain = p.leavesOneOut && !p.calibrated && len(p.data.Covariates) == 0
	if err := p.checkMethods(); err != nil {
		return nil, err
	}
	return p, p.setFolds(s)
}

// newSingleProblem is newProblem for the calls that take exactly one outcome.
func newSingleProblem(s Study, patients Data) (*problem, error) {
	if len(s.Outcomes) != 1 {
		return nil, fmt.Errorf("the study has %d outcomes; give it exactly one", len(s.Outcomes))
	}
	return newProblem(s, patients)
}

func (p *problem) setFolds(s Study) (err error) {
	if !p.leavesOneOut {
		if err := (folding{p.samples(), s.Folds.Outer}).check("outer", p.groups, p.samples()); err != nil {
			return err
		}
	}
	p.outer = outerFolds(s.Folds.Outer, p.groups)
	p.inner, err = s.InnerFolds()
	if err != nil {
		return err
	}
	for _, k := range s.innerFoldCounts(p.methods) {
		if err := p.innerFolds(k).check("inner", p.groups, p.samples()); err != nil {
			return err
		}
	}
	return nil
}

// samples returns how many are analysed.
func (p *problem) samples() int { return len(p.data.X) }

// newRows returns the rows of the scaled data that hold the new patients.
func (p *problem) newRows() []int {
	return indices.Sequence(p.samples() + len(p.patients.X))[p.samples():]
}

// innerFolds returns the k inner folds of the run. A rule may ask for a k that it did not ask for when it was surveyed.
func (p *problem) innerFolds(k int) folding {
	bySample, found := p.inner[k]
	if !found {
		bySample = DealFolds(p.data.Groups, p.Seed, k)
	}
	return folding{k, bySample}
}

// measure makes the one pass over the data that every fit starts from.
func (p *problem) measure(w *work.Worker) (err error) {
	p.features, err = scale.Measure(w, p.data.X, p.patients.X)
	return err
}
