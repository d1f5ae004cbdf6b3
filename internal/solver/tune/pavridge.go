package tune

import "math"

var pavRidge = Method{
	Name:        "pav-ridge",
	Description: "The same rule as pav, with the error bound for plain ridge regression.",
	PerPatient:  true,
	PaperOnly:   true,
	Rule:        validating(ridgeBound),
	Bound:       ridgeBound,
}

// ridgeBound is the bound for plain ridge that the paper gives after its Lemma 3.1, |1 + ŷ/‖z‖|·‖z‖·t.
func ridgeBound(t, fit, norm float64) float64 { return t * math.Abs(norm+fit) }
