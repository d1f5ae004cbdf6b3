package solver

import (
	"runtime"
	"slices"

	"workbench/internal/solver/indices"
)

// Cost is what a run is expected to take.
type Cost struct {
	Seconds float64
	Bytes   int64 // beyond the data itself, results included
}

// Estimate returns the cost of Evaluate, from the study's shape alone. It counts operations at the rates of a recent
// processor, so the time is a rough guide.
func (s Study) Estimate() Cost {
	if len(s.Data.X) == 0 {
		return Cost{}
	}
	c := newCosts(s)
	// Threads often share their vector units, so a further one counts for less.
	speed := 1 + 0.6*(min(c.threads, float64(runtime.GOMAXPROCS(0)))-1)
	return Cost{Seconds: c.total()/speed + perByte*c.bytes(), Bytes: int64(c.bytes())}
}

// costs are those of Evaluate.
type costs struct {
	shape
	once    bool
	threads float64
	folds   float64 // outer ones, which may be the groups
	nested  downdateCosts
}

func newCosts(s Study) costs {
	data := s.Data
	groups := indices.ByLabel(data.Groups)
	size := shape{
		samples: float64(len(data.X)), features: float64(len(data.X[0])), points: float64(len(s.Settings.Grid)),
		outcomes: float64(len(s.Outcomes)), groups: float64(max(len(groups), 1)), calibrated: s.needsHeldOutScores(),
	}
	size.methods, _ = findMethods(s.Settings) // Evaluate reports what is wrong with the settings.
	size.innerFolds = s.innerFoldCounts(size.methods)
	size.countGroups(groups, len(data.X), blockLimit(data, len(groups)))
	return costs{
		shape: size, once: s.Settings.Scaling == Once, threads: float64(max(s.Settings.Threads, 1)),
		folds: float64(max(len(outerFolds(s.Folds.Outer, groups)), 1)), nested: downdateCosts{size},
	}
}

// countGroups mirrors the choice between block formulas and refits for n samples.
func (s *shape) countGroups(groups [][]int, n, limit int) {
	for _, group := range groups {
		if tooLarge(len(group), n, limit) {
			s.large++
		} else {
			s.pairs += float64(pairCount(len(group)))
		}
	}
	leavesOut := slices.ContainsFunc(s.methods, func(m method) bool { return m.needs.LeaveOuts > 0 })
	for _, group := range groups {
		if tooLarge(len(group), n, limit) || leavesOut && (s.large > 0 || len(group) > smallBlock) {
			s.refits++
		} else {
			s.coupled += float64(len(group))
		}
	}
}

func (c costs) scaledData() float64 {
	if c.features < c.samples {
		return 2 * c.samples * c.features * perElement
	}
	return gram(c.samples, c.features)
}

func (c costs) wholeFit() float64 {
	return 2*c.samples*c.features*perElement + c.scaledData() + c.decomposition(c.samples)
}

func (c costs) inSample() float64 { return directCosts{c.shape, c.samples}.tuning() }

// refit is one held-out fit from scaled data.
func (c costs) refit() float64 {
	heldOut, training := c.samples/c.folds, c.shape
	training.samples = max(c.samples-heldOut, 1)
	return c.decomposition(training.samples) + directCosts{training, heldOut}.tuning()
}

func (c costs) fold() float64 { return c.scaledData() + c.refit() }

func (c costs) total() float64 {
	seconds := c.wholeFit() + c.inSample()
	if !c.once {
		return seconds + c.folds*c.fold()
	}
	if c.large < c.groups {
		seconds += c.nested.paths() + c.tuning(c.nested)
	}
	return seconds + c.refits*c.refit()
}

func (c costs) bytes() float64 {
	n, r, m := c.samples, c.rank(c.samples), c.points
	results := c.outcomes * (2*n + c.folds + 1) * (m + 10 + 2*float64(len(c.methods)))
	fit, sweeps := 8*n*r+4*r*m+3*c.features, (3*n+4*c.pairs)*m
	tunes := c.calibrated || slices.ContainsFunc(c.methods, func(m method) bool { return m.needs.Refits() })
	perThread := 0.0
	if tunes || !c.once || c.refits > 0 {
		perThread = fit
	}
	if tunes {
		perThread += sweeps
		if c.once {
			perThread += 2 * c.outcomes * n * m
		}
	}
	if c.calibrated {
		perThread += c.outcomes * n * m
	}
	if c.blends() {
		perThread += blendBytes(n, c.features) / 8
	}
	together := 0.0
	if !c.once {
		together = c.togetherBytes(c.folds)
	}
	return together + 8*(results+4*c.features+fit+sweeps+min(c.threads, c.folds)*perThread)
}
