package outcome

import "slices"

// pairs counts comparable pairs, and how many of them the predictions put in the right order. A tie counts ½.
type pairs struct{ right, all float64 }

func (p *pairs) add(weight float64, other pairs) {
	p.right += weight * other.right
	p.all += weight * other.all
}

// concordance is Harrell's C with its jackknife, in O(n log n). Leaving a patient
// out removes the pairs of each of their samples, among which the pairs within
// the patient were counted twice.
func concordance(y Observations, predicted []float64) statistic {
	bySample, total := countPairs(y, predicted)
	patients := y.byPatient()
	without := make([]float64, len(patients))
	for p, rows := range patients {
		rest := total
		for _, i := range rows {
			rest.add(-1, bySample[i])
		}
		if len(rows) > 1 {
			_, within := countPairs(y.Subset(rows), pick(predicted, rows))
			rest.add(1, within)
		}
		without[p] = rest.right / rest.all
	}
	return fromJackknife(total.right/total.all, without)
}

// countPairs counts the pairs that each sample is in, and all pairs. A pair is an
// event and a sample that outlasts it: one with a later time, or censored at the same time.
func countPairs(y Observations, predicted []float64) (bySample []pairs, total pairs) {
	ranks, distinct := make([]int, len(predicted)), tiedRuns(predicted)
	for rank, rows := range distinct {
		for _, i := range rows {
			ranks[i] = rank
		}
	}
	// Each stage outlasts the events of all the stages before it.
	var stages [][]int
	for _, rows := range tiedRuns(y.Time) {
		events, censored := slices.DeleteFunc(slices.Clone(rows), y.isNo), slices.DeleteFunc(rows, y.isYes)
		stages = append(stages, events, censored)
	}

	bySample = make([]pairs, len(predicted))
	earlierEvents := newRankCounter(len(distinct))
	for _, stage := range stages {
		for _, i := range stage {
			bySample[i] = pairs{earlierEvents.total - earlierEvents.below(ranks[i]), earlierEvents.total}
			total.add(1, bySample[i])
		}
		for _, i := range stage {
			if y.isYes(i) {
				earlierEvents.add(ranks[i])
			}
		}
	}
	later := newRankCounter(len(distinct))
	for _, stage := range slices.Backward(stages) {
		for _, i := range stage {
			bySample[i].add(y.Observed[i], pairs{later.below(ranks[i]), later.total})
		}
		for _, i := range stage {
			later.add(ranks[i])
		}
	}
	return bySample, total
}

// rankCounter is a Fenwick tree: it adds a rank, or counts those below one, in O(log n).
type rankCounter struct {
	tree  []float64
	total float64
}

func newRankCounter(ranks int) *rankCounter { return &rankCounter{tree: make([]float64, ranks+1)} }

func (c *rankCounter) add(rank int) {
	c.total++
	for node := rank + 1; node < len(c.tree); node += node & -node {
		c.tree[node]++
	}
}

// below counts the lower ranks, and half of the equal ones.
func (c *rankCounter) below(rank int) float64 {
	return (c.strictlyBelow(rank) + c.strictlyBelow(rank+1)) / 2
}

func (c *rankCounter) strictlyBelow(rank int) float64 {
	count := 0.0
	for node := rank; node > 0; node -= node & -node {
		count += c.tree[node]
	}
	return count
}
