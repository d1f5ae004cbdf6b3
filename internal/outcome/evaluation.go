package outcome

import (
	"fmt"

	"workbench/internal/phrase"
)

const (
	fewestPatients = 5 // in all, in either class, and with an event
	defaultFolds   = 10
)

// Folds settles the number of outer folds, where 0 stands for leave-one-out.
// Asking for 0 gives the kind's default. The observations must have passed Check.
func Folds(kind Kind, y Observations, asked int) (int, error) {
	most := kind.MostFolds(y)
	switch {
	case asked == 0 && kind.Traits().LeaveOneOut:
		return 0, nil
	case asked == 0:
		return min(defaultFolds, most), nil
	case asked < 2:
		return 0, fmt.Errorf("--folds %d leaves nothing to train on; give --folds a number from 2 to %d", asked, most)
	case asked > most:
		return 0, fmt.Errorf("--folds %d is more than the %s %s, and every fold needs one; give --folds %d or fewer",
			asked, phrase.Count(most, "patient"), kind.Traits().foldLimit, most)
	}
	return asked, nil
}

// CheckLeaveOneOut refuses leave-one-out for a kind that it would misjudge.
func CheckLeaveOneOut(kind Kind) error {
	if kind.Traits().LeaveOneOut {
		return nil
	}
	return fmt.Errorf("a %s outcome has no leave-one-out evaluation, because leaving a patient out shifts the "+
		"predicted risk away from their own outcome; use stratified folds (--folds K) and `workbench report held-out`",
		kind.Traits().Name)
}

func checkPatients(y Observations, source Source) error {
	if patients := len(y.byPatient()); patients < fewestPatients {
		return fmt.Errorf("outcome %q is known for only %s, and a run needs at least %d; add patients, "+
			"or check that --group names them", source.Outcome, phrase.Count(patients, "patient"), fewestPatients)
	}
	return nil
}
