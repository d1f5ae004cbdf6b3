package solver

import "runtime"

// Cost is what a run is expected to take.
type Cost struct {
	Seconds float64
	Bytes   int64 // beyond the data itself, results included
}

// Estimate returns the cost of Evaluate for that many outcomes. It counts
// operations at the rates of a recent processor, so the time is a rough guide.
func Estimate(data Data, outcomes int, s Settings) Cost {
	if len(data.X) == 0 {
		return Cost{}
	}
	c := newCosts(data, outcomes, s)
	// Threads often share their vector units, so a further one counts for less.
	speed := 1 + 0.6*(min(c.threads, float64(runtime.GOMAXPROCS(0)))-1)
	return Cost{Seconds: c.total() / speed, Bytes: int64(c.bytes())}
}

// Seconds on one thread.
const (
	perProduct = 3e-11 // a multiply-add in a matrix product
	perElement = 1e-9  // an entry in a plain loop
)

// costModel gives the expected seconds of what a method may ask of a fitted.
type costModel interface {
	validation() float64
	foldLosses(k int) float64
	leaveOutLosses() float64
	errorTerms() float64
}

// shape is the size of a run.
type shape struct {
	samples, features, points, outcomes float64
	groups                              float64
	large                               float64 // groups that are refitted and not solved as blocks
	pairs                               float64 // within the other groups
	methods                             []method
}

// rank is the side of the matrix that is decomposed for n samples.
func (s shape) rank(n float64) float64 { return min(n, s.features) }

func (s shape) system(n float64) float64 {
	r := s.rank(n)
	if s.features < s.samples {
		return n * r * (r*perProduct + perElement)
	}
	return 2 * r * r * perElement
}

func (s shape) reduction(n float64) float64 {
	r := s.rank(n)
	return s.system(n) + r*r*(3*r*perProduct+5*perElement)
}

func (s shape) decomposition(n float64) float64 {
	r := s.rank(n)
	return s.reduction(n) + s.system(n) + r*r*(3*r*perProduct+40*perElement)
}

// sweep is one product over the grid for that many rows.
func (s shape) sweep(rows float64) float64 {
	r := s.rank(s.samples)
	return s.points * (rows*r*perProduct + (rows+r)*perElement)
}

func (s shape) tuning(c costModel) float64 {
	seconds := 0.0
	for _, m := range s.methods {
		if m.cost != nil {
			seconds += m.cost(c)
		}
	}
	return seconds
}

// directCosts are those of one directFit.
type directCosts struct {
	shape
	patients float64
}

func (c directCosts) tuning() float64 {
	return (3+c.outcomes)*c.sweep(c.patients) + c.shape.tuning(c)
}

func (c directCosts) validation() float64 {
	return c.outcomes * c.patients * c.points * 20 * perElement
}

func (c directCosts) innerFold(test float64) float64 {
	return c.reduction(c.samples-test) + c.sweep(0) + c.outcomes*c.sweep(test)
}

func (c directCosts) foldLosses(k int) float64 {
	return float64(k) * c.innerFold(c.samples/float64(k))
}

func (c directCosts) leaveOutLosses() float64 {
	return 2*c.sweep(c.pairs) + c.outcomes*c.sweep(c.samples) + c.large*c.innerFold(c.samples/c.groups)
}

func (c directCosts) errorTerms() float64 { return (4 + c.outcomes) * c.sweep(c.patients) }

// nestedCosts are those of a onceFit.
type nestedCosts struct{ shape }

func (c nestedCosts) paths() float64 {
	return 4*c.sweep(c.pairs) + 4*c.outcomes*c.sweep(c.samples)
}

func (c nestedCosts) validation() float64 { return directCosts{c.shape, c.samples}.validation() }

func (c nestedCosts) foldLosses(k int) float64 {
	folds := float64(k)
	training := c.samples * (folds - 1) / folds
	r := c.rank(training)
	terms := min(r, 40)
	perPair := terms*(r+c.points)*perProduct + (1+c.outcomes)*c.points*perElement/2
	return folds*(c.decomposition(training)+c.paths()) + c.samples*training*perPair
}

func (c nestedCosts) leaveOutLosses() float64 {
	return c.samples * (c.sweep(c.samples) + (3+c.outcomes)*c.pairs*c.points*perElement)
}

func (c nestedCosts) errorTerms() float64 { return 1.5 * c.samples * c.sweep(c.samples) }

// costs are those of Evaluate.
type costs struct {
	shape
	once    bool
	threads float64
	direct  directCosts // in-sample
	nested  nestedCosts
}

func newCosts(data Data, outcomes int, s Settings) costs {
	groups := groupSamples(data.Units)
	size := shape{
		samples: float64(len(data.X)), features: float64(len(data.X[0])), points: float64(len(s.Grid)),
		outcomes: float64(outcomes), groups: float64(max(len(groups), 1)),
	}
	for _, group := range groups {
		if tooLarge(len(group), len(data.X)) {
			size.large++
		} else {
			size.pairs += float64(pairCount(len(group)))
		}
	}
	for _, name := range s.Methods {
		if m, err := findMethod(name); err == nil {
			size.methods = append(size.methods, m)
		}
	}
	return costs{size, s.Scaling == Once, float64(max(s.Threads, 1)), directCosts{size, size.samples}, nestedCosts{size}}
}

func (c costs) frame() float64 {
	if c.features < c.samples {
		return 2 * c.samples * c.features * perElement
	}
	return c.features * (c.samples*c.samples/2*perProduct + (c.samples/3+8)*perElement)
}

func (c costs) wholeFit() float64 {
	return 2*c.samples*c.features*perElement + c.frame() + c.decomposition(c.samples)
}

// refit is one held-out group's fit from a frame.
func (c costs) refit() float64 {
	return c.decomposition(c.samples-c.samples/c.groups) + directCosts{c.shape, c.samples / c.groups}.tuning()
}

func (c costs) fold() float64 { return c.frame() + c.refit() }

func (c costs) total() float64 {
	seconds := c.wholeFit() + c.direct.tuning()
	if !c.once {
		return seconds + c.groups*c.fold()
	}
	if c.large < c.groups {
		seconds += c.nested.paths() + c.tuning(c.nested)
	}
	return seconds + c.large*c.refit()
}

func (c costs) bytes() float64 {
	n, r, m := c.samples, c.rank(c.samples), c.points
	results := c.outcomes * (2*n + c.groups + 1) * (m + 10 + float64(len(c.methods)))
	perThread := 9*n*r + 3*c.features + (6*n+6*r+3*c.pairs)*m
	if c.once && c.tuning(c.nested) > 2*c.nested.validation() {
		perThread += 3 * c.outcomes * n * m
	}
	return 8 * (results + 4*c.features + (1+min(c.threads, c.groups))*perThread)
}
