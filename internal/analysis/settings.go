package analysis

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"workbench/internal/solver"
)

// Limits on a grid, far beyond any use.
const (
	smallestPenalty = 1e-50
	largestPenalty  = 1e50
	mostGridPoints  = 100_000
)

// ParseGrid reads MIN:MAX:COUNT into log-spaced penalties.
func ParseGrid(text string) ([]float64, error) {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return nil, errors.New("want MIN:MAX:COUNT, such as 1e-5:1e5:300")
	}
	low, lowErr := strconv.ParseFloat(parts[0], 64)
	high, highErr := strconv.ParseFloat(parts[1], 64)
	count, countErr := strconv.Atoi(parts[2])
	switch {
	case errors.Join(lowErr, highErr, countErr) != nil:
		return nil, errors.New("want two numbers and a whole number as MIN:MAX:COUNT, such as 1e-5:1e5:300")
	case low <= 0 || high <= 0:
		return nil, errors.New("the grid is log-spaced, so it cannot include 0 or less; start at a positive MIN such as 1e-5")
	case !(low >= smallestPenalty && high <= largestPenalty):
		return nil, fmt.Errorf("want MIN and MAX from %g to %g", smallestPenalty, largestPenalty)
	case count < 1 || count > mostGridPoints:
		return nil, fmt.Errorf("want a COUNT from 1 to %d", mostGridPoints)
	case low > high || (low == high) != (count == 1):
		return nil, errors.New("both ends are on the grid, so want MIN below MAX and a COUNT of 2 or more, or else T:T:1")
	}
	grid := solver.LogGrid(low, high, count)
	for k := 1; k < count; k++ {
		if grid[k] <= grid[k-1] {
			return nil, errors.New("the points are too close to tell apart; widen the range or lower the COUNT")
		}
	}
	return grid, nil
}
