package system

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"workbench/internal/kernel"
	"workbench/internal/solver/indices"
	"workbench/internal/solver/work"
)

const (
	// An eigenvalue of the centred covariates' CᵀC is zero up to this share of the largest,
	relativeCutoff = 1e-12
	// or up to this size.
	absoluteCutoff = 1e-16
	// The covariates leave nothing of an outcome if they leave at most this share of its norm.
	explainedOutcome = 1e-10
)

// Fit says which samples a system trains on and predicts, and what it leaves unpenalised.
//
// Ridge with unpenalised covariates is ridge on what least squares on the covariates leaves over, of the outcome and of
// every feature. With C the covariates less their mean over the training rows R, least squares maps a variable v to
//
//	H·v_R,   H = 11ᵀ/|R| + C·pinv(C_R).
//
// Let C_R = UDVᵀ, without the singular values that count as zero, and B = CVD⁻¹. Then B_R = U is orthonormal and
// C·pinv(C_R) = B·B_Rᵀ. So a system is first centred, and then loses its part along the few columns of B. Every fit
// needs its own B, since one that had seen the held-out rows would leak them.
type Fit struct {
	Rows, Targets []int
	Intercept     bool

	rowBasis, targetBasis kernel.Matrix // Bᵀ, with a column for each of Rows and of Targets
	toColumns             kernel.Matrix // (VD⁻¹)ᵀ
}

// NewFit returns a fit with an intercept and the unpenalised covariates[sample][column], which may be nil.
func NewFit(rows, targets []int, covariates [][]float64) (Fit, error) {
	f := Fit{Rows: rows, Targets: targets, Intercept: true}
	if covariates == nil || len(covariates[0]) == 0 {
		return f, nil
	}
	training, others := centredColumns(covariates, rows, targets)
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(training.Rows, training.Cols, training.Data), mat.SVDThin) {
		return Fit{}, errors.New("the covariates cannot be decomposed; check them for extreme values")
	}
	// The matrix is C_Rᵀ, so gonum's U and V are the V and U above.
	var axes, basis mat.Dense
	svd.UTo(&axes)
	svd.VTo(&basis)
	values := svd.Values(nil)
	cutoff := max(relativeCutoff*values[0]*values[0], absoluteCutoff)
	values = slices.DeleteFunc(values, func(value float64) bool { return value*value <= cutoff })

	f.rowBasis, f.toColumns = kernel.New(len(values), len(rows)), kernel.New(len(values), training.Rows)
	for k, value := range values {
		mat.Col(f.rowBasis.Row(k), k, &basis)
		kernel.Scale(1/value, mat.Col(nil, k, &axes), f.toColumns.Row(k))
	}
	f.targetBasis = kernel.New(len(values), len(targets))
	kernel.Mul(f.targetBasis, f.toColumns, others, 1)
	return f, nil
}

// centredColumns returns Cᵀ for the rows and for the targets, both less the mean over the rows.
func centredColumns(covariates [][]float64, rows, targets []int) (training, others kernel.Matrix) {
	width := len(covariates[0])
	training, others = kernel.New(width, len(rows)), kernel.New(width, len(targets))
	for j := range width {
		for k, i := range rows {
			training.Set(j, k, covariates[i][j])
		}
		mean := kernel.Centre(training.Row(j))
		for k, i := range targets {
			others.Set(j, k, covariates[i][j]-mean)
		}
	}
	return training, others
}

// WithoutTargets returns the same fit, predicting nobody.
func (f Fit) WithoutTargets() Fit {
	f.Targets, f.targetBasis = nil, kernel.Matrix{Rows: f.rank()}
	return f
}

// rank returns the number of directions that the covariates span.
func (f Fit) rank() int { return f.rowBasis.Rows }

// Split is a variable divided into what the intercept and the covariates explain, and the rest.
type Split struct {
	Mean      float64   // over the rows
	Rest      []float64 // by row, what is not explained
	Explained []float64 // by target, what is

	along []float64 // B_Rᵀv
}

// Split divides a variable, given by sample, in scratch memory. Only its values on the rows are read.
func (f Fit) Split(w *work.Worker, variable []float64) Split {
	s := Split{Rest: w.Floats(len(f.Rows)), Explained: w.Floats(len(f.Targets)), along: w.Floats(f.rank())}
	gather := func() {
		for k, i := range f.Rows {
			s.Rest[k] = variable[i]
		}
	}
	gather()
	s.Mean = kernel.Centre(s.Rest)
	if !f.Intercept {
		gather()
		return s
	}
	for k := range s.Explained {
		s.Explained[k] = s.Mean
	}
	for k := range s.along {
		s.along[k] = kernel.Dot(f.rowBasis.Row(k), s.Rest)
		kernel.Axpy(-s.along[k], f.rowBasis.Row(k), s.Rest)
		kernel.Axpy(s.along[k], f.targetBasis.Row(k), s.Explained)
	}
	return s
}

// SplitWorking is Split for a working outcome. Its Rest is exactly zero if it would be only rounding error.
func (f Fit) SplitWorking(w *work.Worker, working []float64) Split {
	s := f.Split(w, working)
	if kernel.Norm(s.Rest) <= explainedOutcome*kernel.Norm(indices.Pick(working, f.Rows)) {
		clear(s.Rest)
	}
	return s
}

// Coefficients returns pinv(C_R)·v_R for the variable that was split: its shortest least-squares coefficients on the
// covariates. They are nil without covariates.
func (f Fit) Coefficients(w *work.Worker, s Split) []float64 {
	if f.toColumns.Cols == 0 {
		return nil
	}
	return slices.Clone(w.Combine(s.along, f.toColumns))
}

// removeFromColumns subtracts B·B_Rᵀ·training from both matrices, whose rows are the fit's rows and targets.
func (f Fit) removeFromColumns(w *work.Worker, training, targets kernel.Matrix) {
	along := w.Product(f.rowBasis, training)
	kernel.SubTMul(training, f.rowBasis, along, w.Threads())
	kernel.SubTMul(targets, f.targetBasis, along, w.Threads())
}

// removeFromRows multiplies a matrix with a column for each of the fit's rows by I − B_R·B_Rᵀ.
func (f Fit) removeFromRows(w *work.Worker, m kernel.Matrix) {
	along := w.Matrix(m.Rows, f.rank())
	kernel.MulT(along, m, f.rowBasis, w.Threads())
	kernel.SubMul(m, along, f.rowBasis, w.Threads())
}
