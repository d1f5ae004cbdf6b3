package simulate

import (
	"context"
	"errors"

	"workbench/internal/solver"
)

// Run performs the simulation.
func Run(ctx context.Context, s Setting, p solver.Progress) (Result, error) {
	return Result{}, errors.New("the simulation is not written yet")
}
