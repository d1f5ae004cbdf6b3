package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"workbench/internal/solver/indices"
)

// study is one made-up analysis.
type study struct {
	Data
	y []float64
	Settings
	notes []string
}

func (s study) String() string {
	return fmt.Sprintf("%d × %d, %d units, %s, %s, %s, grid %g:%g:%d, %v",
		len(s.X), len(s.X[0]), len(indices.ByLabel(s.Groups)),
		s.Preprocess, s.Scaling, s.Loss, s.Grid[0], s.Grid[len(s.Grid)-1], len(s.Grid), s.notes)
}

// asStudy returns the study of y, or of the given outcomes.
func (s study) asStudy(outcomes ...[]float64) Study {
	if outcomes == nil {
		outcomes = [][]float64{s.y}
	}
	whole := Study{Data: s.Data, Settings: s.Settings}
	for _, y := range outcomes {
		whole.Outcomes = append(whole.Outcomes, Number(y))
	}
	return whole
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// plainStudy has correlated features and an outcome that they partly explain.
func plainStudy(rng *rand.Rand, n, p int) study {
	s := study{
		Data: Data{X: indices.Table[float64](n, p)},
		Settings: Settings{
			Methods:    []string{"pav", "pav-ridge", "cv5", "cv10", "loocv", "fridge", "mean"},
			Grid:       LogGrid(1e-5, 1e5, 300),
			Preprocess: Standard, Scaling: PerFold, Loss: Absolute, Seed: 1, Threads: 2,
		},
	}
	for i, row := range s.X {
		factor := rng.NormFloat64()
		for j := range row {
			row[j] = float64(j%3) + factor*float64(j%5-1)/2 + rng.NormFloat64()
		}
		s.y = append(s.y, 10+2*factor+rng.NormFloat64())
		s.Groups = append(s.Groups, fmt.Sprint("S", i))
	}
	return s
}

func (s *study) setFeature(rng *rand.Rand, value func(i int, old float64) float64) {
	j := rng.IntN(len(s.X[0]))
	for i, row := range s.X {
		row[j] = value(i, row[j])
	}
}

// inGroups puts the first count samples in groups of the given size.
func inGroups(size, count int) func(*study, *rand.Rand) {
	return func(s *study, _ *rand.Rand) {
		for i := range min(count, len(s.Groups)) {
			s.Groups[i] = fmt.Sprint("P", i/size)
		}
	}
}

// oddities are what real data does to a solver.
var oddities = []struct {
	name  string
	apply func(s *study, rng *rand.Rand)
}{
	{"counts", func(s *study, rng *rand.Rand) {
		for _, row := range s.X {
			for j := range row {
				row[j] = math.Floor(rng.ExpFloat64() * 0.8)
			}
		}
	}},
	{"missing values", func(s *study, rng *rand.Rand) {
		for range len(s.X) * len(s.X[0]) / 8 {
			oneOf(rng, s.X...)[rng.IntN(len(s.X[0]))] = math.NaN()
		}
	}},
	{"offset feature", func(s *study, rng *rand.Rand) {
		s.setFeature(rng, func(_ int, old float64) float64 { return old + 1e6 })
	}},
	{"constant feature", func(s *study, rng *rand.Rand) {
		s.setFeature(rng, func(int, float64) float64 { return 7.3 })
	}},
	{"missing feature", func(s *study, rng *rand.Rand) {
		s.setFeature(rng, func(int, float64) float64 { return math.NaN() })
	}},
	{"one-off feature", func(s *study, rng *rand.Rand) {
		odd, usual := rng.IntN(len(s.X)), oneOf(rng, 0, 0.1, math.NaN())
		s.setFeature(rng, func(i int, _ float64) float64 {
			if i == odd {
				return 9000
			}
			return usual
		})
	}},
	{"repeated feature", func(s *study, rng *rand.Rand) {
		s.setFeature(rng, func(i int, _ float64) float64 { return s.X[i][0] })
	}},
	{"missing sample", func(s *study, rng *rand.Rand) {
		s.X[rng.IntN(len(s.X))] = slices.Repeat([]float64{math.NaN()}, len(s.X[0]))
	}},
	{"duplicate samples", func(s *study, rng *rand.Rand) {
		for range 1 + rng.IntN(2) {
			copy(oneOf(rng, s.X...), oneOf(rng, s.X...))
		}
	}},
	{"one-off outcome", func(s *study, rng *rand.Rand) {
		s.y = slices.Repeat([]float64{oneOf(rng, 0, 0.1)}, len(s.y))
		s.y[rng.IntN(len(s.y))] = 5
	}},
	{"offset outcome", func(s *study, _ *rand.Rand) {
		for i := range s.y {
			s.y[i] += 1000
		}
	}},
}

// oddStudy combines shapes, options and oddities at random.
func oddStudy(seed uint64) study {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := oneOf(rng, 3, 4, 5, 8, 11, 12, 14, 17)
	s := plainStudy(rng, n, oneOf(rng, 1, 2, 4, max(n-3, 1), n-2, n-1, n, n+1, 2*n, 40))
	for _, oddity := range oddities {
		// Imputing a whole sample to a mean near 1e6 leaves it 1e-10 from the others'
		// span. That gap is rounding error, so no two implementations agree on it.
		illDefined := oddity.name == "missing sample" && slices.Contains(s.notes, "offset feature")
		if rng.IntN(5) == 0 && !illDefined {
			oddity.apply(&s, rng)
			s.notes = append(s.notes, oddity.name)
		}
	}
	if groups := oneOf(rng, 0, 0, 0, 2, 3, n/2+1, n); groups > 0 {
		for i := range s.Groups {
			s.Groups[i] = fmt.Sprint("P", oneOf(rng, i%groups, rng.IntN(groups)))
		}
		s.Groups[0], s.Groups[1] = "P0", "P1"
	}
	units := len(indices.ByLabel(s.Groups))
	s.Methods = slices.Compact([]string{
		"pav", "pav-ridge", "cv2", fmt.Sprint("cv", min(5, units)), fmt.Sprint("cv", units), "loocv", "fridge", "mean",
	})
	s.Preprocess, s.Scaling = oneOf(rng, Standard, Paper), oneOf(rng, PerFold, Once)
	s.Loss = oneOf(rng, Absolute, Squared)
	s.Seed = rng.Int64N(100)
	s.Grid = oneOf(rng, LogGrid(1e-5, 1e5, 31), LogGrid(1e-5, 1e5, 31), LogGrid(1e-5, 1e5, 31),
		[]float64{0.5}, LogGrid(1e-9, 1e9, 19), LogGrid(1e3, 1e8, 6))
	return s
}
