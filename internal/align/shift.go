package align

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/quality/sketch"
	"workbench/internal/record"
)

const (
	shiftFeatures = 1024 // that the test looks at
	deals         = 499  // of the patients at random; if none differs as much as the real cohorts do, p = 1/500
	featureCap    = 5    // standard deviations that one feature can count for
	leastDistance = 0.25 // in standard deviations; a smaller shift does little harm, however certain it is
	leastSpread   = 1.5  // the same for the ratio of the cohorts' spreads
)

// Samples is a cohort's values as the solver sees them.
type Samples struct {
	X      [][]float64
	Groups []string // each sample's patient; nil if every sample is its own
}

// Shift is how a new cohort differs, as a whole, from the training data.
type Shift struct {
	// Distance is the root mean square, over features, of the difference between the cohorts' means, in standard
	// deviations within a cohort. What chance alone gives is taken off.
	Distance float64
	Spread   float64 // how widely the new cohort's samples scatter, over how widely the training samples do

	Moved, Stretched bool // Distance, or Spread, is beyond chance and large enough to matter
	samples          int
}

// FindShift compares the two cohorts with random deals of their patients. It needs no assumption about how features
// are distributed or correlated, and gives the same answer every time. Both have the same features in the same order.
func FindShift(training, cohort Samples) Shift {
	shift := Shift{Spread: 1, samples: len(cohort.X)}
	z := pooled(training.X, cohort.X)
	if z.Cols == 0 {
		return shift
	}
	n := len(training.X)
	old := patientsOf(z.Slice(0, n, 0, z.Cols), training.Groups)
	fresh := patientsOf(z.Slice(n, z.Rows, 0, z.Cols), cohort.Groups)
	if len(old) < 2 || len(fresh) < 2 {
		return shift
	}
	// Only the smaller cohort is summed: the other is what is left.
	smaller, larger := fresh, old
	if len(old) < len(fresh) {
		smaller, larger = old, fresh
	}
	everyone := slices.Concat(smaller, larger)
	all := totalOf(everyone)
	observed := compare(totalOf(fresh), all)

	random := rand.New(rand.NewPCG(1, 1))
	farthest, widest := true, math.Abs(observed.logSpread) >= math.Log(leastSpread)
	chance, dealt := 0.0, 0
	for ; dealt < deals && (farthest || widest); dealt++ {
		for i := range smaller {
			other := i + random.IntN(len(everyone)-i)
			everyone[i], everyone[other] = everyone[other], everyone[i]
		}
		d := compare(totalOf(everyone[:len(smaller)]), all)
		chance += d.squaredDistance
		// The margin lets a deal that repeats the real cohorts count, whatever the rounding.
		farthest = farthest && d.squaredDistance < observed.squaredDistance*(1-1e-9)
		widest = widest && math.Abs(d.logSpread) < math.Abs(observed.logSpread)*(1-1e-9)
	}
	shift.Distance = math.Sqrt(max(0, observed.squaredDistance-chance/float64(dealt)))
	shift.Spread = math.Exp(observed.logSpread)
	shift.Moved, shift.Stretched = farthest && shift.Distance >= leastDistance, widest
	return shift
}

// pooled standardises the two cohorts together, over some of the features that both have and that vary.
func pooled(training, cohort [][]float64) kernel.Matrix {
	if len(training) == 0 || len(cohort) == 0 {
		return kernel.Matrix{}
	}
	rows := sketch.Gather(slices.Concat(training, cohort), sketch.Columns(len(training[0]), shiftFeatures))
	old, fresh, both := sketch.Measure(rows[:len(training)]), sketch.Measure(rows[len(training):]), sketch.Measure(rows)
	var usable []int
	for j, sd := range both.SD {
		if sd > 0 && old.Count[j] > 0 && fresh.Count[j] > 0 {
			usable = append(usable, j)
		}
	}
	return sketch.Standardise(sketch.Gather(rows, usable))
}

// sums adds up the standardised values of a patient, or of several.
type sums struct {
	samples float64
	values  []float64 // by feature
	squares float64
}

func patientsOf(z kernel.Matrix, groups []string) []sums {
	var patients []sums
	positions := map[string]int{}
	for i := range z.Rows {
		k := len(patients)
		if groups != nil {
			if known, seen := positions[groups[i]]; seen {
				k = known
			}
			positions[groups[i]] = k
		}
		if k == len(patients) {
			patients = append(patients, sums{values: make([]float64, z.Cols)})
		}
		patients[k].add(sums{samples: 1, values: z.Row(i), squares: kernel.Dot(z.Row(i), z.Row(i))})
	}
	return patients
}

func (s *sums) add(other sums) {
	s.samples += other.samples
	s.squares += other.squares
	kernel.Axpy(1, other.values, s.values)
}

func totalOf(patients []sums) sums {
	total := sums{values: make([]float64, len(patients[0].values))}
	for _, patient := range patients {
		total.add(patient)
	}
	return total
}

// difference is how a part of the samples differs from the rest.
type difference struct{ squaredDistance, logSpread float64 }

// compare uses that each feature sums to 0 over all n samples, and its squares to n − 1. If the m samples of the part
// sum to s, the means differ by s/m + s/(n − m), and the squares within the two sides add up to
// n − 1 less s times that.
// A missing value counts as the mean, which can only make a shift look smaller.
func compare(part, all sums) difference {
	m, n := part.samples, all.samples
	var d difference
	for _, s := range part.values {
		gap := s/m + s/(n-m)
		within := max(0, n-1-s*gap) / (n - 2)
		d.squaredDistance += min(gap*gap/within, featureCap*featureCap)
	}
	d.squaredDistance /= float64(len(part.values))
	between := kernel.Dot(part.values, part.values)
	inPart, inRest := (part.squares-between/m)/(m-1), (all.squares-part.squares-between/(n-m))/(n-m-1)
	d.logSpread = math.Log(max(0, inPart)/max(0, inRest)) / 2
	return d
}

// Warnings has one warning if the cohort is shifted, and otherwise none.
func (s Shift) Warnings() []record.Warning {
	var how string
	switch {
	case s.Moved:
		how = fmt.Sprintf("its features' means differ by about %.2g standard deviations", s.Distance)
	case s.Stretched:
		how = fmt.Sprintf("its values spread %.2g times as widely", s.Spread)
	default:
		return nil
	}
	remedy := "if the cause is technical and the mix of patients is alike, predict with --align"
	if s.samples < FewestToRescale {
		remedy = fmt.Sprintf("normalise both cohorts together, or gather the %d samples that --align needs",
			FewestToRescale)
	}
	return []record.Warning{{Topic: TopicShift, Text: fmt.Sprintf(
		"the new cohort as a whole is shifted from the training data (%s, beyond chance), "+
			"so predictions may be biased and the intervals do not hold; %s", how, remedy)}}
}
