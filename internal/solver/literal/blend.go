package literal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"workbench/internal/solver/indices"
)

// Blend is the data of one training set. All but Norms are by sample, and may include samples that are not trained on.
type Blend struct {
	X          [][]float64 // scaled
	Norms      []float64   // by feature, what it was divided by
	Covariates [][]float64 // coded
	Working    []float64   // the outcome that ridge is to explain
	Folds      []int       // the inner folds
}

// Blended is a trained blend.
type Blended struct {
	Weights, G []float64 // by view
	Scores     []float64 // by sample
	HeldOut    []float64 // by training row, its score from the inner folds
}

const viewCount, penaltyCount = 7, 36

func relativePenalty(k int) float64 { return math.Pow(10, -4+float64(k)/5) }

// Train gives each view the penalty with the least squared inner error, weighs the views by those errors, and fits them
// on all the rows.
func (b Blend) Train(rows []int) Blended {
	n := len(rows)
	wanted, inner := make([]float64, n), make([][][]float64, viewCount) // inner is by view, penalty and row
	for v := range inner {
		inner[v] = indices.Table[float64](penaltyCount, n)
	}
	for _, test := range indices.ByLabel(indices.Pick(b.Folds, rows)) {
		others := indices.Without(rows, indices.Pick(rows, test))
		if len(others) == 0 {
			continue
		}
		hat := Hat(b.Covariates, others)
		rest := unexplained(hat, b.Working, others)
		for v, kernel := range b.kernels(others) {
			scoresAt := b.fit(kernel, hat, others)
			for k := range penaltyCount {
				scores := scoresAt(relativePenalty(k))
				for _, place := range test {
					wanted[place], inner[v][k][place] = rest[rows[place]], scores[rows[place]]
				}
			}
		}
	}
	result := Blended{Scores: make([]float64, len(b.X)), HeldOut: make([]float64, n)}
	var best, errors [][]float64
	for _, byPenalty := range inner {
		var distances []float64
		for _, scores := range byPenalty {
			distances = append(distances, floats.Distance(wanted, scores, 2))
		}
		k := floats.MinIdx(distances)
		result.G, best = append(result.G, relativePenalty(k)), append(best, byPenalty[k])
		errors = append(errors, floats.SubTo(make([]float64, n), wanted, byPenalty[k]))
	}
	result.Weights = Stack(errors)
	for v, kernel := range b.kernels(rows) {
		scoresAt := b.fit(kernel, Hat(b.Covariates, rows), rows)
		floats.AddScaled(result.Scores, result.Weights[v], scoresAt(result.G[v]))
		floats.AddScaled(result.HeldOut, result.Weights[v], best[v])
	}
	return result
}

// kernels returns the kernel of each view between all samples, made for a fit on the rows.
func (b Blend) kernels(rows []int) []*mat.Dense {
	x, correlations := indices.Pick(b.X, rows), make([]float64, len(b.Norms))
	for j := range correlations {
		correlations[j] = correlation(column(x, j), indices.Pick(b.Working, rows))
	}
	weighted := func(weight func(s, rho float64) float64, keep func([]float64) []float64) *mat.Dense {
		weights := make([]float64, len(b.Norms))
		for j, s := range b.Norms {
			weights[j] = weight(s, correlations[j])
		}
		weights = keep(weights)
		kernel := mat.NewDense(len(b.X), len(b.X), nil)
		for i, sample := range b.X {
			weightedX := floats.MulTo(make([]float64, len(sample)), weights, sample)
			for k, other := range b.X {
				kernel.Set(i, k, floats.Dot(weightedX, other))
			}
		}
		return kernel
	}
	all := weighted(func(_, _ float64) float64 { return 1 }, slices.Clone)
	varying := weighted(func(s, _ float64) float64 { return s * s }, slices.Clone)
	related := weighted(func(_, rho float64) float64 { return math.Pow(rho, 4) }, top)
	varyingRelated := weighted(func(s, rho float64) float64 { return s * s * math.Pow(rho, 4) }, top)
	strongest := weighted(func(_, rho float64) float64 { return math.Pow(rho, 16) }, top)
	return []*mat.Dense{all, varying, related, varyingRelated, strongest, similar(all, rows), similar(related, rows)}
}

// correlation returns the absolute correlation of a scaled feature with e, or 0 if either is constant. It centres both.
func correlation(feature, e []float64) float64 {
	floats.AddConst(-mean(feature), feature)
	floats.AddConst(-mean(e), e)
	if floats.Norm(feature, 2) <= constantFeature {
		return 0
	}
	return Correlation(feature, e)
}

// top returns max(0, u − the 1,001st largest u), or u itself if there are at most 1,000.
func top(u []float64) []float64 {
	const kept = 1000
	if len(u) > kept {
		floor := slices.Sorted(slices.Values(u))[len(u)-kept-1]
		for j := range u {
			u[j] = max(0, u[j]-floor)
		}
	}
	return u
}

// similar returns exp(−d²/m), where d² is the squared distance under a kernel and m its mean over all pairs of the
// rows. It is 0 if the rows are all alike.
func similar(kernel *mat.Dense, rows []int) *mat.Dense {
	squared := func(i, k int) float64 { return kernel.At(i, i) + kernel.At(k, k) - 2*kernel.At(i, k) }
	m := 0.0
	for _, i := range rows {
		for _, k := range rows {
			m += squared(i, k) / Square(float64(len(rows)))
		}
	}
	var result mat.Dense
	result.Apply(func(i, k int, _ float64) float64 {
		if m <= 0 {
			return 0
		}
		return math.Exp(-squared(i, k) / m)
	}, kernel)
	return &result
}

// fit returns the function that gives the score (K_iR − H_i·K_RR)·Q·(K̃ + tI)⁻¹·Q·e_R for every sample i, where Q = I −
// H_RR, K̃ = Q·K_RR·Q and t = g·trace(K̃)/|R|.
func (b Blend) fit(kernel, hat *mat.Dense, rows []int) func(g float64) []float64 {
	n, all := len(rows), indices.Sequence(len(b.X))
	identity := mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))
	own := submatrix(kernel, rows, rows)
	var q, reduced, left mat.Dense
	q.Sub(identity, submatrix(hat, rows, indices.Sequence(n)))
	reduced.Product(&q, own, &q)
	rest := unexplained(hat, b.Working, rows)
	if mat.Trace(&reduced) <= explainedFeatures*mat.Trace(own) || nothingLeft(rest, b.Working, rows) {
		return func(float64) []float64 { return make([]float64, len(b.X)) }
	}
	left.Mul(hat, own)
	left.Sub(submatrix(kernel, all, rows), &left)
	return func(g float64) []float64 {
		t := g * mat.Trace(&reduced) / float64(n)
		shifted := mat.DenseCopyOf(&reduced)
		for i := range n {
			shifted.Set(i, i, reduced.At(i, i)+t)
		}
		var scores mat.Dense
		scores.Product(&left, &q, solve(shifted, indices.Pick(rest, rows)))
		return mat.Col(nil, 0, &scores)
	}
}

func submatrix(m *mat.Dense, rows, columns []int) *mat.Dense {
	part := mat.NewDense(len(rows), len(columns), nil)
	for k, i := range rows {
		part.SetRow(k, indices.Pick(m.RawRowView(i), columns))
	}
	return part
}

// solve returns a⁻¹b for a positive definite a.
func solve(a *mat.Dense, b []float64) *mat.VecDense {
	var x mat.VecDense
	if err := x.SolveVec(a, mat.NewVecDense(len(b), b)); err != nil {
		panic("literal: " + err.Error())
	}
	return &x
}

// Stack returns the weights a ≥ 0 with Σa = 1 that minimise aᵀAa. With E the n errors of each view as columns,
// A = EᵀE/(the mean of its diagonal) + (10/n)·I. It tries every set of views: if just those have weight, the best
// weights are A⁻¹1 on that set, divided by their sum.
func Stack(errors [][]float64) []float64 {
	count, n := len(errors), len(errors[0])
	e := mat.NewDense(count, n, slices.Concat(errors...))
	var a mat.Dense
	a.Mul(e, e.T())
	if trace := mat.Trace(&a); trace > 0 {
		a.Scale(float64(count)/trace, &a)
	}
	a.Add(&a, mat.NewDiagDense(count, slices.Repeat([]float64{10 / float64(n)}, count)))
	var best []float64
	least := math.Inf(1)
	for set := 1; set < 1<<count; set++ {
		views := slices.DeleteFunc(indices.Sequence(count), func(v int) bool { return set>>v&1 == 0 })
		solution := solve(submatrix(&a, views, views), slices.Repeat([]float64{1}, len(views)))
		weights := mat.NewVecDense(count, nil)
		for k, v := range views {
			weights.SetVec(v, solution.AtVec(k)/mat.Sum(solution))
		}
		if value := mat.Inner(weights, &a, weights); mat.Min(weights) >= 0 && value < least {
			best, least = weights.RawVector().Data, value
		}
	}
	return best
}
