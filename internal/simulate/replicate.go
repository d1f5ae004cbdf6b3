package simulate

import (
	"context"
	"math"
	"slices"
	"time"

	"workbench/internal/kernel"
	"workbench/internal/solver"
	"workbench/internal/solver/tune"
)

// replicate returns the Result of one replicate alone. As X comes scaled, the
// solver's own scaling leaves the test vectors as they were drawn.
func (s Setting) replicate(ctx context.Context, d *design, replicate int) (Result, error) {
	t, err := unlessCancelled(ctx, func() (trial, error) { return s.draw(d, replicate) })
	if err != nil {
		return Result{}, err
	}
	// PAV runs whether or not it was asked for: the guarantees are about it,
	// and the rows that use the path take its time as the cost of that path.
	settings, asked := s.Solver, len(s.Solver.Methods)
	if !slices.Contains(settings.Methods, "pav") {
		settings.Methods = append(slices.Clip(settings.Methods), "pav")
	}
	study := solver.Study{Data: t.data, Outcomes: []solver.Outcome{solver.Number(t.y)}, Settings: settings}
	e, err := study.Predict(ctx, solver.Data{X: t.tests})
	if err != nil {
		return Result{}, err
	}
	pav := e.Methods[slices.Index(settings.Methods, "pav")]
	method, err := tune.Find("pav")
	if err != nil {
		return Result{}, err
	}
	scored := scoring{t, e.Paths, settings.Grid, replicate, method}
	var result Result
	for _, m := range e.Methods[:asked] {
		row := Row{Name: m.Method, Seconds: m.Seconds}
		for i, selection := range m.Selections {
			row.Outcomes = append(row.Outcomes, scored.outcome(i, selection))
		}
		result.Rows = append(result.Rows, row)
	}
	result.Rows = append(result.Rows,
		scored.row(Oracle, pav.Seconds, scored.oracle),
		scored.row(Optimal, pav.Seconds, scored.optimal),
		scored.row(Zero, 0, func(int) (int, bool) { return solver.NoPoint, true }))
	if s.Orthonormal {
		result.Guarantees = scored.guarantees(pav.Selections, s.Delta)
	}
	return result, nil
}

// scoring compares a trial's paths with its truth.
type scoring struct {
	trial
	paths     []solver.Path
	grid      []float64
	replicate int
	pav       tune.Method
}

func (s scoring) truth(test int) float64 { return kernel.Dot(s.tests[test], s.beta) }

func (s scoring) outcome(test int, selection solver.Selection) Outcome {
	o := Outcome{
		Replicate: s.replicate, Test: test, Truth: s.truth(test),
		Predicted: selection.Predicted, Index: selection.Index,
	}
	if o.Index != solver.NoPoint {
		o.R = s.paths[test].R[o.Index]
	}
	return o
}

// row answers at the grid point that choose finds for each test vector; β̂ is 0 at NoPoint.
func (s scoring) row(name string, pathSeconds float64, choose func(test int) (index int, ok bool)) Row {
	start, row := time.Now(), Row{Name: name}
	for test, path := range s.paths {
		if index, ok := choose(test); ok {
			selection := solver.Selection{Index: index}
			if index != solver.NoPoint {
				selection.Predicted = path.Fit[index]
			}
			row.Outcomes = append(row.Outcomes, s.outcome(test, selection))
		}
	}
	row.Seconds = pathSeconds + time.Since(start).Seconds()
	return row
}

func (s scoring) bounds(test int) []float64 { return s.pav.Bounds(s.grid, s.paths[test]) }

// oracle finds the smallest b with b ≥ 2|(Xz)ᵀu|.
func (s scoring) oracle(test int) (index int, ok bool) {
	bounds, level := s.bounds(test), 2*math.Abs(kernel.Dot(s.tests[test], s.noise))
	for k, b := range bounds {
		if b >= level && (!ok || b < bounds[index]) {
			index, ok = k, true
		}
	}
	return index, ok
}

func (s scoring) optimal(test int) (index int, ok bool) {
	truth, fit := s.truth(test), s.paths[test].Fit
	for k := range fit {
		if math.Abs(fit[k]-truth) < math.Abs(fit[index]-truth) {
			index = k
		}
	}
	return index, true
}

func (s scoring) guarantees(pav []solver.Selection, delta float64) *Guarantees {
	g := &Guarantees{Vectors: len(pav)}
	gaussian := 3 * math.Sqrt(8*math.Log(2/delta)/float64(len(s.y))) // times ‖z‖, as σ = 1
	for test, selection := range pav {
		miss := math.Abs(s.truth(test) - selection.Predicted)
		if point, ok := s.oracle(test); !ok {
			g.NoOracle++
		} else if miss <= 3*s.bounds(test)[point] {
			g.FactorThree++
		}
		if miss <= gaussian*s.paths[test].Norm {
			g.GaussianBound++
		}
		if selection.Index == 0 {
			g.SmallestT++
		}
	}
	return g
}
