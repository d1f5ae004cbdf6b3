package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// The methods that every analysis computes.
const (
	pav  = "pav"
	mean = "mean"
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

// ResolveMethods checks a list of methods, drops repeats, and puts pav first and mean last.
func ResolveMethods(names []string) ([]string, error) {
	methods := []string{pav}
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		if solver.CheckMethod(name) != nil {
			return nil, fmt.Errorf("unknown method %q; choose from %s, or any cvK with K ≥ 2",
				name, strings.Join(phrase.ByLikeness(name, solver.MethodNames()), ", "))
		}
		if name != mean && !slices.Contains(methods, name) {
			methods = append(methods, name)
		}
	}
	return append(methods, mean), nil
}

// fitMethods refuses a cvK with more folds than there are units to deal, or drops it if it is only a default.
func fitMethods(methods []string, areDefault bool, units int, noun string) (kept []string, warnings []record.Warning, err error) {
	for _, method := range methods {
		folds, hasFolds := solver.FoldCount(method)
		if !hasFolds || folds <= units {
			kept = append(kept, method)
			continue
		}
		cause := fmt.Sprintf("%s needs %d folds but there are only %s", method, folds, phrase.Count(units, noun))
		if !areDefault {
			return nil, nil, fmt.Errorf("%s; ask for fewer folds in --methods, or for loocv", cause)
		}
		warnings = append(warnings, record.Warning{Topic: "methods", Text: cause + ", so it was dropped"})
	}
	return kept, warnings, nil
}
