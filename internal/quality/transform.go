package quality

import (
	"fmt"
	"math"

	"workbench/internal/cohort"
)

// The transforms, as the setting spells them.
const (
	noTransform = "none"
	log2        = "log2"    // log₂(x + 1)
	logCPM      = "log-cpm" // log₂(10⁶·x/total + 1), the total being over all of the sample's features
)

// Transform changes one sample's values in place, or refuses them and leaves them alone. Missing values stay missing.
func Transform(m *cohort.Matrix, sample int, transform string) error {
	if transform != log2 && transform != logCPM {
		return nil
	}
	values, total := m.Values[sample], 0.0
	for j, x := range values {
		if x < 0 {
			return fmt.Errorf("the transform %s refuses negative values, and feature %q of sample %q is %g; "+
				"if the data is logged already, use --transform none", transform, m.Features[j], m.Samples[sample], x)
		}
		if !math.IsNaN(x) {
			total += x
		}
	}
	if transform == logCPM && (total == 0 || math.IsInf(total, 0)) {
		return fmt.Errorf("the transform %s divides by each sample's total, and that of %q is %g; "+
			"remove the sample or use --transform log2", transform, m.Samples[sample], total)
	}
	for j, x := range values {
		if transform == logCPM {
			x = 1e6 * (x / total)
		}
		values[j] = math.Log2(x + 1)
	}
	return nil
}
