package compute

import (
	"context"
	"fmt"
	"strconv"

	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/solver"
)

// Simulate runs the simulation that the settings describe. A nil design is drawn at random.
func Simulate(
	ctx context.Context, s record.Settings, design [][]float64, grid []float64, progress Progress,
) (record.Results, error) {
	result, err := simulate.Run(ctx, simulate.Setting{
		N: s.N, P: s.P, Design: design, Recipe: simulate.Recipe(s.Recipe), Orthonormal: s.Orthonormal,
		Replicates: s.Replicates, Tests: s.Tests, SNR: s.SNR, Delta: s.Delta, Solver: solverSettings(s, grid),
	}, progress)
	if err != nil {
		return record.Results{}, err
	}
	var results record.Results
	replicateDigits, testDigits := len(strconv.Itoa(s.Replicates)), len(strconv.Itoa(s.Tests))
	for _, row := range result.Rows {
		predictions := make([]record.Prediction, len(row.Outcomes))
		for i, outcome := range row.Outcomes {
			p := newPrediction(record.Simulated, row.Name, solver.Selection{Index: outcome.Index, Predicted: outcome.Predicted}, grid)
			p.Group = fmt.Sprintf("r%0*d", replicateDigits, outcome.Replicate+1)
			p.Sample, p.Observed = fmt.Sprintf("%s-z%0*d", p.Group, testDigits, outcome.Test+1), outcome.Truth
			if outcome.Index != solver.NoPoint {
				p.R = outcome.R
			}
			predictions[i] = p
		}
		results.Predictions = append(results.Predictions, predictions...)
		results.Comparisons = append(results.Comparisons, summarise(record.Simulated, row.Name, row.Seconds, predictions))
	}
	if g := result.Guarantees; g != nil {
		results.Guarantee = &record.Guarantee{
			Tests: g.Vectors, NoOracle: g.NoOracle, Factor3Held: g.FactorThree, GaussianHeld: g.GaussianBound, AtSmallestT: g.SmallestT,
		}
	}
	return results, nil
}
