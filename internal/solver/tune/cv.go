package tune

import (
	"strconv"
	"strings"
)

func crossValidation(folds int) Method {
	count := strconv.Itoa(folds)
	return Method{
		Name: "cv" + count,
		Description: "Cross-validation: splits the training set into " + count +
			" folds, and picks the one t, for everyone, that best predicts each fold from the rest.",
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
