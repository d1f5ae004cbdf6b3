package cohort

import "slices"

// Corner copies the start of a matrix, so that someone can see how it was read.
func (m *Matrix) Corner(samples, features int) Matrix {
	samples, features = min(samples, len(m.Samples)), min(features, len(m.Features))
	corner := Matrix{Samples: slices.Clone(m.Samples[:samples]), Features: slices.Clone(m.Features[:features])}
	for _, values := range m.Values[:samples] {
		corner.Values = append(corner.Values, slices.Clone(values[:features]))
	}
	return corner
}
