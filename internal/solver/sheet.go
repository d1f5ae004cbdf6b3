package solver

import (
	"slices"

	"workbench/internal/solver/scale"
	"workbench/internal/solver/work"
)

// sheet collects one evaluation of every outcome. Each training set writes its own entries, so several can at once.
type sheet struct {
	problem     *problem
	evaluations []Evaluation     // by outcome; one without Paths is passed over
	clipped     []scale.Clipping // by patient
}

func (p *problem) newSheet(patients, trainingSets int) sheet {
	s := sheet{p, make([]Evaluation, len(p.outcomes)), make([]scale.Clipping, patients)}
	blends := slices.ContainsFunc(p.methods, func(m method) bool { return m.needs.Blend })
	for o := range s.evaluations {
		e := &s.evaluations[o]
		e.Paths = make([]Path, patients)
		for _, name := range p.Methods {
			e.Methods = append(e.Methods, MethodResult{Method: name, Selections: make([]Selection, patients)})
		}
		if blends && patients > 0 {
			e.Blends = make([]BlendWeights, trainingSets)
		}
	}
	return s
}

// refit trains without one outer fold, and predicts its samples.
func (s sheet) refit(w *work.Worker, data *scaledData, f int) error {
	fold := s.problem.outer[f]
	set, err := s.problem.train(w, data, fold.samples, fold.samples)
	if err != nil {
		return err
	}
	return s.fill(w, set, f, fold, fold.samples)
}

// fill enters all that a training set yields. It is the f-th of the sheet, and its patient i goes to places[i].
func (s sheet) fill(w *work.Worker, set *trainingSet, f int, fold outerFold, places []int) error {
	if err := s.runMethods(w, set, places); err != nil {
		return err
	}
	for i, row := range set.patients {
		s.clipped[places[i]] = set.data.clipped[row]
	}
	for o, fit := range set.blends {
		s.evaluations[o].Blends[f] = BlendWeights{Fold: fold.number, HeldOut: fold.samples, Views: fit.Weights}
	}
	return nil
}

// runMethods enters the path and every method's selection for patient i of the fit at places[i].
func (s sheet) runMethods(w *work.Worker, fit fitted, places []int) error {
	if len(places) == 0 {
		return nil
	}
	defer w.Clock.Enter(work.SharedStage)
	b, err := s.problem.newBatch(w, fit)
	if err != nil {
		return err
	}
	for m, method := range s.problem.methods {
		w.Clock.Enter(method.Name)
		selections, err := b.selections(method)
		if err != nil {
			return err
		}
		for o, e := range s.evaluations {
			if e.Paths != nil {
				for i, place := range places {
					e.Methods[m].Selections[place] = selections[o][i]
				}
			}
		}
	}
	for o, e := range s.evaluations {
		if e.Paths != nil {
			for i, place := range places {
				e.Paths[place] = b.cases[o][i].Path
			}
		}
	}
	return w.Err()
}

// finish lists the clipped samples, and gives each method its own time, plus the shared work if it needs the features.
func (s sheet) finish(w *work.Worker) {
	var clipped []Clipping
	for i, clipping := range s.clipped {
		if clipping.Count > 0 {
			clipped = append(clipped, Clipping{i, clipping})
		}
	}
	for o := range s.evaluations {
		s.evaluations[o].Clipped = clipped
	}
	shared := w.Clock.Seconds(work.SharedStage)
	for m, method := range s.problem.methods {
		seconds := w.Clock.Seconds(method.Name)
		if method.needs.Features() {
			seconds += shared
		}
		for _, e := range s.evaluations {
			e.Methods[m].Seconds = seconds
		}
	}
}
