// Package simulate repeats the paper's simulations, in which the true
// coefficients are known. It handles numbers only.
//
// Run (run.go) spreads the replicates over threads. Each draws a trial
// (trial.go) from a design (design.go) and its own stream (random.go), and
// scores the solver's answers against the truth (replicate.go). The figures
// that the paper reports are in paper.go.
package simulate

import "workbench/internal/solver"

// Recipe names when the outcome is drawn.
type Recipe string

// The recipes.
const (
	Described Recipe = "described" // scale the columns, then draw y, as the paper's text says
	Published Recipe = "published" // draw y, then scale the columns, which gives the paper's table
)

// The rows that a Result holds after those of the methods.
const (
	Oracle  = "oracle"  // the smallest bound b with b ≥ 2|(Xz)ᵀu|, u being the noise
	Optimal = "optimal" // the best t in hindsight
	Zero    = "zero"    // β̂ = 0
)

// The size of the orthonormal design, unless another is asked for.
const (
	OrthonormalN = 100
	OrthonormalP = 50
)

// Setting determines a simulation.
type Setting struct {
	N, P        int         // ignored with a Design
	Design      [][]float64 // a real X[sample][feature], NaN being missing; nil for a random one
	Recipe      Recipe
	Orthonormal bool // XᵀX = I and u ~ N(0, I/n); Recipe and SNR are then ignored
	Replicates  int
	Tests       int             // test vectors in each replicate
	SNR         float64         // Var(Xβ*) over the noise variance
	Delta       float64         // the Gaussian bound may fail with this probability; for Orthonormal
	Solver      solver.Settings // the preprocessing is always solver.Paper
}

// Outcome is one row's answer for one test vector z.
type Outcome struct {
	Replicate, Test int     // from 0
	Truth           float64 // zᵀβ*
	Predicted       float64
	Index           int     // into the grid, or solver.NoPoint
	R               float64 // 2t‖β(t)‖; 0 at solver.NoPoint
}

// Row is a method, Oracle, Optimal or Zero.
type Row struct {
	Name     string
	Seconds  float64   // what it would take alone, drawing the data aside
	Outcomes []Outcome // by replicate, then test; Oracle leaves out the vectors with no oracle point
}

// Guarantees counts test vectors under an orthonormal design.
type Guarantees struct {
	Vectors       int
	NoOracle      int // those with no oracle point
	FactorThree   int // of the Vectors − NoOracle others, PAV's error was at most 3·b at that point
	GaussianBound int // of all Vectors, PAV's error was at most 3σ‖z‖√(8·log(2/δ)/n)
	SmallestT     int // of all Vectors, PAV selected the smallest t
}

// Result is a finished simulation.
type Result struct {
	N, P       int
	Rows       []Row       // the methods in order, then Oracle, Optimal and Zero
	Guarantees *Guarantees // nil unless Orthonormal
}
