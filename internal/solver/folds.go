package solver

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"

	"workbench/internal/solver/indices"
)

// scoringFolds is the number of inner folds that give blend its weights, and the training samples their held-out
// scores.
const scoringFolds = 5

// DealFolds returns each sample's inner fold among k ≥ 1. The distinct labels are sorted by the SHA-256 digest of
// "SEED:LABEL", and the one at position i goes to fold i mod k, so the order of the samples does not matter.
func DealFolds(labels []string, seed int64, k int) []int {
	return deal(labels, strconv.FormatInt(seed, 10)+":", k, func(int) int { return 0 })
}

// DealOuterFolds returns each sample's outer fold among k ≥ 1. The distinct labels are sorted by their stratum, which
// is the largest of their samples', and then by the SHA-256 digest of "SEED:outer:LABEL". The one at position i goes to
// fold i mod k, so every fold gets its share of each stratum.
func DealOuterFolds(labels []string, y Outcome, seed int64, k int) []int {
	stratum := func(sample int) int { return y.Kind.Stratum(y.Observed[sample]) }
	return deal(labels, strconv.FormatInt(seed, 10)+":outer:", k, stratum)
}

func deal(labels []string, prefix string, k int, stratum func(sample int) int) []int {
	type card struct {
		samples []int
		stratum int
		digest  [sha256.Size]byte
	}
	var deck []card
	for _, samples := range indices.ByLabel(labels) {
		c := card{samples: samples, digest: sha256.Sum256([]byte(prefix + labels[samples[0]]))}
		for _, i := range samples {
			c.stratum = max(c.stratum, stratum(i))
		}
		deck = append(deck, c)
	}
	slices.SortFunc(deck, func(a, b card) int {
		return cmp.Or(a.stratum-b.stratum, bytes.Compare(a.digest[:], b.digest[:]))
	})
	folds := make([]int, len(labels))
	for position, c := range deck {
		for _, i := range c.samples {
			folds[i] = position % k
		}
	}
	return folds
}

// InnerFolds returns, by K, the inner folds that the study will use: those of each cvK, and five for blend and for
// turning scores into probabilities. They are the ones in Folds.Inner where it has them.
func (s Study) InnerFolds() (map[int][]int, error) {
	methods, err := findMethods(s.Settings)
	if err != nil {
		return nil, err
	}
	folds := map[int][]int{}
	for _, k := range s.innerFoldCounts(methods) {
		folds[k] = s.Folds.Inner[k]
		if folds[k] == nil {
			folds[k] = DealFolds(s.Data.Groups, s.Settings.Seed, k)
		}
	}
	return folds, nil
}

func (s Study) innerFoldCounts(methods []method) []int {
	var counts []int
	for _, m := range methods {
		counts = append(counts, m.needs.Folds...)
		if m.needs.Blend || m.needs.Paths && s.needsHeldOutScores() {
			counts = append(counts, scoringFolds)
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}

// folding assigns the samples to folds. Those of one group share a fold.
type folding struct {
	count    int
	bySample []int
}

// check refuses folds that do not fit the groups, as stored ones might not.
func (f folding) check(name string, groups [][]int, samples int) error {
	if len(f.bySample) != samples {
		return fmt.Errorf("%d samples have %d %s folds; each needs one", samples, len(f.bySample), name)
	}
	for _, group := range groups {
		for _, i := range group {
			if f.bySample[i] < 0 || f.bySample[i] >= f.count {
				return fmt.Errorf("a sample is in %s fold %d; they must be from 0 to %d",
					name, f.bySample[i], f.count-1)
			}
			if f.bySample[i] != f.bySample[group[0]] {
				return fmt.Errorf("the samples of one group are in different %s folds; they must share one", name)
			}
		}
	}
	return nil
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

// outerFold is the samples that are held out together.
type outerFold struct {
	number  int
	samples []int
}

// outerFolds lists the folds that have samples, in order. Without any given, each group is one.
func outerFolds(bySample []int, groups [][]int) []outerFold {
	var folds []outerFold
	if bySample == nil {
		for g, group := range groups {
			folds = append(folds, outerFold{g, group})
		}
		return folds
	}
	for _, samples := range indices.ByLabel(bySample) {
		folds = append(folds, outerFold{bySample[samples[0]], samples})
	}
	slices.SortFunc(folds, func(a, b outerFold) int { return a.number - b.number })
	return folds
}
