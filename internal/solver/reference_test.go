package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// This file is the method taken literally: every fit, inner or outer, is a
// fresh SVD of its own rows. It shares no arithmetic with the solver.

// plainMean refines the mean once, so that equal values give that value.
func plainMean(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	mean, rest := floats.Sum(values)/float64(len(values)), 0.0
	for _, v := range values {
		rest += v - mean
	}
	return mean + rest/float64(len(values))
}

func column(rows [][]float64, j int) []float64 {
	var values []float64
	for _, row := range rows {
		values = append(values, row[j])
	}
	return values
}

// plainScale preprocesses all of x by the rows from. It appends a feature of
// zeros, as gonum has no empty matrices.
func plainScale(x [][]float64, from []int, intercept bool) [][]float64 {
	scaled := table[float64](len(x), len(x[0])+1)
	for j := range x[0] {
		values := column(x, j)
		mean := plainMean(slices.DeleteFunc(pick(values, from), math.IsNaN))
		for i, v := range values {
			if math.IsNaN(v) {
				values[i] = mean
			}
		}
		uncentred := floats.Norm(pick(values, from), 2)
		if intercept {
			floats.AddConst(-mean, values)
		}
		if length := floats.Norm(pick(values, from), 2); length > 1e-10*uncentred {
			for i, v := range values {
				scaled[i][j] = v / length
			}
		}
	}
	return scaled
}

type plainFit struct {
	intercept, mean float64
	centre, y       []float64
	x               [][]float64
	sigma, w        []float64
	axes            [][]float64
}

func newPlainFit(scaled [][]float64, y []float64, rows []int, intercept bool) plainFit {
	f := plainFit{centre: make([]float64, len(scaled[0])), y: pick(y, rows), mean: plainMean(pick(y, rows))}
	if intercept {
		f.intercept = f.mean
		floats.AddConst(-f.mean, f.y)
		for j := range f.centre {
			f.centre[j] = plainMean(column(pick(scaled, rows), j))
		}
	}
	for _, i := range rows {
		f.x = append(f.x, f.centred(scaled[i]))
	}
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(mat.NewDense(len(rows), len(f.centre), slices.Concat(f.x...)), mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	for k, sigma := range svd.Values(nil) {
		if sigma > 1e-13 {
			f.sigma, f.axes = append(f.sigma, sigma), append(f.axes, mat.Col(nil, k, &v))
			f.w = append(f.w, floats.Dot(mat.Col(nil, k, &u), f.y))
		}
	}
	return f
}

func (f plainFit) centred(z []float64) []float64 {
	return floats.SubTo(make([]float64, len(z)), z, f.centre)
}

func (f plainFit) beta(t float64) []float64 {
	beta := make([]float64, len(f.centre))
	for k, sigma := range f.sigma {
		floats.AddScaled(beta, sigma*f.w[k]/(sigma*sigma+t), f.axes[k])
	}
	return beta
}

// plainLosses sums the loss over the inner folds that label tells apart.
func plainLosses[Label comparable](scaled [][]float64, y []float64, rows []int, label []Label, loss Loss, s Settings) []float64 {
	losses := make([]float64, len(s.Grid))
	done := map[Label]bool{}
	for _, first := range rows {
		training := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return label[i] == label[first] })
		if done[label[first]] || len(training) == 0 {
			continue
		}
		done[label[first]] = true
		fit, test := newPlainFit(scaled, y, training, s.Preprocess == Standard), without(rows, training)
		for k, t := range s.Grid {
			beta := fit.beta(t)
			for _, i := range test {
				e := math.Abs(y[i] - fit.intercept - floats.Dot(fit.centred(scaled[i]), beta))
				if loss == Squared {
					e *= e
				}
				losses[k] += e
			}
		}
	}
	return losses
}

func (f plainFit) risks(z []float64, pilot float64, s Settings) []float64 {
	rss, freedom := 0.0, float64(len(f.y))
	if s.Preprocess == Standard {
		freedom--
	}
	beta := f.beta(pilot)
	for i, x := range f.x {
		rss += math.Pow(f.y[i]-floats.Dot(x, beta), 2)
	}
	for _, sigma := range f.sigma {
		freedom -= sigma * sigma / (sigma*sigma + pilot)
	}
	risks := make([]float64, len(s.Grid))
	for l, t := range s.Grid {
		bias, gain := 0.0, 0.0
		for k, sigma := range f.sigma {
			a, lambda := sigma*floats.Dot(f.axes[k], z), sigma*sigma
			bias += t * a * f.w[k] / ((lambda + t) * (lambda + pilot))
			gain += a * a / ((lambda + t) * (lambda + t))
		}
		if gain > 0 {
			risks[l] = bias*bias + rss/freedom*gain
		}
	}
	return risks
}

// plainAdmissible applies the pairwise rule to every point.
func plainAdmissible(fit, bounds []float64) (admissible []bool, selected int) {
	order := sequence(len(fit))
	slices.SortStableFunc(order, func(i, j int) int {
		switch {
		case bounds[i] < bounds[j]:
			return -1
		case bounds[i] > bounds[j]:
			return 1
		}
		return 0
	})
	admissible = make([]bool, len(fit))
	for position, point := range slices.Backward(order) {
		admissible[point] = true
		for _, i := range order[position:] {
			for _, j := range order[position:] {
				admissible[point] = admissible[point] && math.Abs(fit[i]-fit[j]) <= bounds[i]+bounds[j]
			}
		}
		if admissible[point] {
			selected = point
		}
	}
	return admissible, selected
}

// plainAnswer is a patient's path, and for each method the curve that it
// minimises. For PAV that is the bound, infinite where it is not admissible.
type plainAnswer struct {
	path     Path
	mean     float64
	criteria map[string][]float64
	// Whether Xz and Xᵀy are zero but for rounding. Either makes ŷ zero at every t.
	zeroScores, zeroBeta bool
}

// firstNearMinimum overlooks the last bits, so that exact ties stay ties.
func firstNearMinimum(curve []float64) int {
	if slices.Max(curve) <= (1+nearTie)*slices.Min(curve) {
		return 0
	}
	return floats.MinIdx(curve)
}

// plainAnswers trains on rows and answers for the targets.
func plainAnswers(data Data, y []float64, rows, targets []int, s Settings) []plainAnswer {
	from := rows
	if s.Scaling == Once {
		from = sequence(len(y))
	}
	scaled := plainScale(data.X, from, s.Preprocess == Standard)
	fit := newPlainFit(scaled, y, rows, s.Preprocess == Standard)
	shared := map[string][]float64{"loocv": plainLosses(scaled, y, rows, data.Units, s.Loss, s)}
	for _, name := range s.Methods {
		if k, ok := FoldCount(name); ok {
			shared[name] = plainLosses(scaled, y, rows, DealFolds(data.Units, s.Seed, k), s.Loss, s)
		}
	}
	pilot := s.Grid[firstNearMinimum(plainLosses(scaled, y, rows, data.Units, Squared, s))]
	var answers []plainAnswer
	for _, i := range targets {
		z := fit.centred(scaled[i])
		a := fit.answer(z, s)
		a.criteria["fridge"] = fit.risks(z, pilot, s)
		for name, losses := range shared {
			a.criteria[name] = losses
		}
		answers = append(answers, a)
	}
	return answers
}

func (f plainFit) answer(z []float64, s Settings) plainAnswer {
	a := plainAnswer{path: Path{Intercept: f.intercept, Norm: floats.Norm(z, 2)}, mean: f.mean, criteria: map[string][]float64{}}
	for _, t := range s.Grid {
		beta := f.beta(t)
		fit, r := floats.Dot(z, beta), 2*t*floats.Norm(beta, 2)
		a.path.Fit, a.path.R = append(a.path.Fit, fit), append(a.path.R, r)
		a.criteria["pav"] = append(a.criteria["pav"], 2*t*math.Abs(fit))
		a.criteria["pav-ridge"] = append(a.criteria["pav-ridge"], t*math.Abs(a.path.Norm+fit))
	}
	for _, bounds := range a.criteria {
		admissible, _ := plainAdmissible(a.path.Fit, bounds)
		for k := range bounds {
			if !admissible[k] {
				bounds[k] = math.Inf(1)
			}
		}
	}
	reach := 0.0
	for _, x := range f.x {
		reach = math.Hypot(reach, floats.Dot(x, z))
	}
	a.zeroScores, a.zeroBeta = len(f.sigma) == 0 || a.path.Norm < 1e-9 || reach < 1e-9*f.sigma[0]*a.path.Norm, floats.Norm(f.beta(1), 2) < 1e-13
	return a
}
