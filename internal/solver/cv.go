package solver

import (
	"strconv"
	"strings"
)

// K-fold cross-validation selects the smallest summed loss over the inner folds.
func init() {
	registerFamily(family{30, []string{"cv5", "cv10"}, func(name string) (method, bool) {
		k, ok := FoldCount(name)
		return method{
			choose: func(w *worker, b *batch) ([][]int, error) {
				losses, err := b.foldLosses(w, k, b.Loss)
				if err != nil {
					return nil, err
				}
				return b.minima(w, losses), nil
			},
			cost: func(c costModel) float64 { return c.foldLosses(k) },
		}, ok
	}})
}

// FoldCount returns the K of a method named cvK.
func FoldCount(method string) (k int, ok bool) {
	k, err := strconv.Atoi(strings.TrimPrefix(method, "cv"))
	if err != nil || k < 2 || method != "cv"+strconv.Itoa(k) {
		return 0, false
	}
	return k, true
}
