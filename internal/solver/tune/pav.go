package tune

import "math"

var pav = Method{
	Name: "pav",
	Description: "Personalized adaptive validation (PAV): picks t for each patient, " +
		"by comparing their predictions across all values of t.",
	PerPatient: true,
	Rule:       validating(edrBound),
	Bound:      edrBound,
}

// edrBound is the bound c·r·‖z‖ of the paper's Lemma 3.1. With c = |ŷ|/(‖z‖‖β‖) and r = 2t‖β‖, both norms cancel.
func edrBound(t, fit, _ float64) float64 { return t * (2 * math.Abs(fit)) }
