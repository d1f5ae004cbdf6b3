package solver

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"strconv"
)

// DealFolds returns each sample's fold among k ≥ 1. The distinct units are
// sorted by the SHA-256 digest of "SEED:UNIT", and the one at position i goes
// to fold i mod k, so the order of the samples does not matter.
func DealFolds(units []string, seed int64, k int) []int {
	groups := groupSamples(units)
	digests := make([][sha256.Size]byte, len(groups))
	for g, members := range groups {
		digests[g] = sha256.Sum256([]byte(strconv.FormatInt(seed, 10) + ":" + units[members[0]]))
	}
	order := sequence(len(groups))
	slices.SortFunc(order, func(a, b int) int { return bytes.Compare(digests[a][:], digests[b][:]) })
	folds := make([]int, len(units))
	for position, g := range order {
		for _, i := range groups[g] {
			folds[i] = position % k
		}
	}
	return folds
}

// groupSamples lists the samples of each distinct label, in order of first appearance.
func groupSamples(labels []string) [][]int {
	var groups [][]int
	index := make(map[string]int, len(labels))
	for i, label := range labels {
		g, seen := index[label]
		if !seen {
			g = len(groups)
			index[label] = g
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], i)
	}
	return groups
}

// splitFold divides groups into those outside and those inside one of k folds.
func (p *problem) splitFold(groups [][]int, k, fold int) (training, test [][]int) {
	for _, group := range groups {
		if p.dealt[group[0]]%k == fold {
			test = append(test, group)
		} else {
			training = append(training, group)
		}
	}
	return training, test
}
