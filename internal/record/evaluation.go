package record

// Evaluation says which samples were predicted from which.
type Evaluation string

// The evaluations.
const (
	LeaveOneOut Evaluation = "loo"
	KFold       Evaluation = "kfold"
	InSample    Evaluation = "in-sample"
	New         Evaluation = "new"
	Simulated   Evaluation = "simulated"
)

// IsHeldOut reports whether each of a run's own samples was predicted by a fit that never saw it.
func (e Evaluation) IsHeldOut() bool { return e == LeaveOneOut || e == KFold }

// Evaluations lists those that the run has, the main one first. A run of an unknown kind has none.
func (r Run) Evaluations() []Evaluation {
	switch r.Kind {
	case KindAnalysis:
		if r.Settings.Folds > 0 {
			return []Evaluation{KFold, InSample}
		}
		return []Evaluation{LeaveOneOut, InSample}
	case KindPrediction:
		return []Evaluation{New}
	case KindSimulation:
		return []Evaluation{Simulated}
	}
	return nil
}

// MainEvaluation is the one that the run is judged by.
func (r Run) MainEvaluation() Evaluation {
	if all := r.Evaluations(); len(all) > 0 {
		return all[0]
	}
	return ""
}
