package tune

import (
	"strconv"
	"strings"
)

// crossValidation returns cvK, which selects the least summed loss over K inner folds.
func crossValidation(folds int) Method {
	count := strconv.Itoa(folds)
	return Method{
		Name: "cv" + count,
		Description: "Cross-validation: splits the training set into " + count +
			" folds, and picks the one t, for everyone, that best predicts each fold from the rest.",
		Rule: func(batch Batch) ([]Choice, error) {
			losses, err := batch.FoldLosses(folds)
			if err != nil {
				return nil, err
			}
			return minima(batch, losses), nil
		},
	}
}

// FoldCount returns the K of a method named cvK.
func FoldCount(name string) (k int, ok bool) {
	k, err := strconv.Atoi(strings.TrimPrefix(name, "cv"))
	if err != nil || k < 2 || name != "cv"+strconv.Itoa(k) {
		return 0, false
	}
	return k, true
}
