package inspect

import (
	"fmt"
	"math"
	"runtime"
	"slices"

	"workbench/internal/eigen"
	"workbench/internal/kernel"
	"workbench/internal/quality/sketch"
)

const mostComponents = 5

// Component is a principal component of the standardised features, as the solver sees them.
type Component struct {
	Name   string    // PC1, PC2 and so on
	Share  float64   // of the variance
	Scores []float64 // by sample; the largest in size is positive
}

// principalComponents decomposes ZZᵀ or ZᵀZ, whichever is smaller, where Z has the standardised features and 0 for a
// missing value. It also returns the length of each row of Z. There are no components if no feature varies.
func principalComponents(rows [][]float64) (components []Component, lengths []float64, err error) {
	n, p, threads := len(rows), len(rows[0]), runtime.GOMAXPROCS(0)
	lengths = make([]float64, n)
	var z kernel.Matrix
	products := kernel.New(min(n, p), min(n, p))
	if n <= p {
		moments := sketch.Measure(rows)
		centre, scale := make([]float64, p), make([]float64, p)
		for j, sd := range moments.SD {
			if sd > 0 {
				centre[j], scale[j] = moments.Mean[j], 1/sd
			}
		}
		kernel.Gram(products, rows, centre, scale, threads)
		for i := range lengths {
			lengths[i] = math.Sqrt(products.At(i, i))
		}
	} else {
		z = sketch.Standardise(rows)
		kernel.TMul(products, z, z, threads)
		for i := range lengths {
			lengths[i] = kernel.Norm(z.Row(i))
		}
	}
	values := make([]float64, products.Rows)
	if err := eigen.Symmetric(products, values, threads); err != nil {
		return nil, nil, fmt.Errorf("finding the principal components: %w", err)
	}
	total := kernel.Dot(lengths, lengths)
	for k, value := range slices.Backward(values) {
		if len(components) == mostComponents || value <= 1e-10*total {
			break
		}
		scores := make([]float64, n)
		for i := range scores {
			if n <= p {
				scores[i] = math.Sqrt(value) * products.At(k, i)
			} else {
				scores[i] = kernel.Dot(z.Row(i), products.Row(k))
			}
		}
		if -slices.Min(scores) > slices.Max(scores) {
			kernel.Scale(-1, scores, scores)
		}
		components = append(components, Component{fmt.Sprint("PC", len(components)+1), value / total, scores})
	}
	return components, lengths, nil
}
