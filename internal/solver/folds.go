package solver

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"strconv"

	"workbench/internal/solver/indices"
)

// DealFolds returns each sample's fold among k ≥ 1. The distinct labels are
// sorted by the SHA-256 digest of "SEED:LABEL", and the one at position i goes
// to fold i mod k, so the order of the samples does not matter.
func DealFolds(labels []string, seed int64, k int) []int {
	groups := indices.ByLabel(labels)
	digests := make([][sha256.Size]byte, len(groups))
	for g, members := range groups {
		digests[g] = sha256.Sum256([]byte(strconv.FormatInt(seed, 10) + ":" + labels[members[0]]))
	}
	order := indices.Sequence(len(groups))
	slices.SortFunc(order, func(a, b int) int { return bytes.Compare(digests[a][:], digests[b][:]) })
	folds := make([]int, len(labels))
	for position, g := range order {
		for _, i := range groups[g] {
			folds[i] = position % k
		}
	}
	return folds
}

// folding assigns the samples to folds. Those of one group share a fold.
type folding struct {
	count    int
	bySample []int
}

// innerFolds returns the k inner folds of the run.
func (p *problem) innerFolds(k int) folding {
	folds := folding{count: k, bySample: make([]int, len(p.dealt))}
	for i, place := range p.dealt {
		folds.bySample[i] = place % k
	}
	return folds
}

// split divides groups into those outside and those inside one fold.
func (f folding) split(groups [][]int, fold int) (training, test [][]int) {
	for _, group := range groups {
		if f.bySample[group[0]] == fold {
			test = append(test, group)
		} else {
			training = append(training, group)
		}
	}
	return training, test
}
