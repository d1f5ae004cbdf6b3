package analysis

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/solver"
)

// SimulationRequest asks for one simulation of each size.
type SimulationRequest struct {
	Settings       record.Settings // with a Simulation, whose N and P are ignored
	Sizes          []simulate.Size // ignored with a Design
	Design         string          // a dataset to take X from
	DefaultMethods bool
	Note           string
}

// SimulationPlan is a request that has passed every check.
type SimulationPlan struct {
	runs   []record.Run
	setups []record.Setup
	design [][]float64
	note   string
}

// PlanSimulations checks a request. It needs the Store only for a Design.
func (e Engine) PlanSimulations(ctx context.Context, request SimulationRequest) (SimulationPlan, error) {
	grid, err := ParseGrid(request.Settings.Grid)
	if err != nil {
		return SimulationPlan{}, err
	}
	plan := SimulationPlan{note: request.Note}
	var version record.Version
	var exclusions []record.Exclusion
	if request.Design != "" {
		if version, err = e.Store.Version(ctx, request.Design); err != nil {
			return SimulationPlan{}, err
		}
		if exclusions, err = e.excludedFrom(ctx, version); err != nil {
			return SimulationPlan{}, err
		}
		if plan.design, err = e.loadDesign(ctx, version.String(), exclusions); err != nil {
			return SimulationPlan{}, err
		}
		request.Sizes = []simulate.Size{{N: len(plan.design), P: version.Features}}
	}
	for _, method := range []string{blend, clinical} {
		if slices.Contains(request.Settings.Methods, method) {
			return SimulationPlan{}, fmt.Errorf("%s is not one of the paper's methods, so it is not simulated; take it out of --methods", method)
		}
	}
	// The row zero stands in for mean: the simulated outcomes have no intercept.
	methods := slices.DeleteFunc(slices.Clone(request.Settings.Methods), func(method string) bool { return method == mean })
	for _, size := range request.Sizes {
		settings, simulation, setup := request.Settings, *request.Settings.Simulation, record.Setup{Grid: grid, Exclusions: exclusions}
		simulation.N, simulation.P = size.N, size.P
		settings.Simulation, settings.Preprocess = &simulation, string(solver.Paper)
		if err := e.checkSimulation(settings, len(grid)); err != nil {
			return SimulationPlan{}, err
		}
		if settings.Methods, setup.Warnings, err = fitMethods(methods, request.DefaultMethods, size.N, "sample"); err != nil {
			return SimulationPlan{}, err
		}
		plan.setups = append(plan.setups, setup)
		plan.runs = append(plan.runs, record.Run{
			Kind: record.KindSimulation, Dataset: version.Dataset, Version: version.Number,
			Samples: size.N, Groups: size.N, Features: size.P, Settings: settings,
		})
	}
	return plan, nil
}

func (e Engine) checkSimulation(s record.Settings, gridSize int) error {
	switch {
	case s.N < 3:
		return fmt.Errorf("a simulation needs at least 3 samples, and this design has %d", s.N)
	case s.Orthonormal && s.P > s.N:
		return fmt.Errorf("%d columns of length %d cannot be orthonormal; make --p no larger than --n", s.P, s.N)
	}
	// Each thread holds a few copies of X, a decomposition, and the test vectors with their paths.
	n, p, tests, smaller := float64(s.N), float64(s.P), float64(s.Tests), float64(min(s.N, s.P))
	working := 8 * float64(min(s.Threads, s.Replicates)) * (3*n*p + 6*smaller*smaller + tests*(p+2*float64(gridSize)))
	const predictionBytes = 600
	results := predictionBytes * tests * float64(s.Replicates) * float64(len(s.Methods)+3)
	return e.checkMemory(int64(min(working+results, 1e18)))
}

// Simulate carries out a plan, one run a size.
func (e Engine) Simulate(ctx context.Context, plan SimulationPlan) ([]record.Run, error) {
	finished := make([]record.Run, len(plan.runs))
	for i, run := range plan.runs {
		e.announce(plan.setups[i].Warnings)
		var err error
		finished[i], err = e.carryOut(ctx, run, plan.setups[i], plan.note, func() (record.Results, error) {
			return compute.Simulate(ctx, run.Settings, plan.design, plan.setups[i].Grid, e.progressWithin(i, 1, len(plan.runs)))
		})
		if err != nil {
			return nil, err
		}
	}
	return finished, nil
}

func (e Engine) excludedFrom(ctx context.Context, version record.Version) ([]record.Exclusion, error) {
	content, err := e.Store.Content(ctx, version)
	if err != nil {
		return nil, err
	}
	barred, err := e.barred(ctx, version.Dataset, &content.Cohort, nil)
	return barred.exclusions(content.Samples), err
}

// loadDesign returns a version's matrix less some samples, or nil for no reference.
func (e Engine) loadDesign(ctx context.Context, reference string, exclusions []record.Exclusion) ([][]float64, error) {
	if reference == "" {
		return nil, nil
	}
	content, err := e.Store.ContentOf(ctx, reference)
	if err != nil {
		return nil, err
	}
	m, err := e.loadMatrix(ctx, content, NoTransform, nil)
	if err != nil {
		return nil, err
	}
	design := cohort.Pick(m.Values, keptPositions(m.Samples, exclusions))
	return design, checkSize(design)
}
