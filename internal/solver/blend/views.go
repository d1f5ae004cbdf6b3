// Package blend averages ridge regression under several views of the features.
//
// Ridge treats all features alike, though in one study a few carry the signal and in another the most variable ones do.
// A view gives each scaled feature a weight w, and with it the kernel K(a, b) = Σ wⱼaⱼbⱼ. A view may instead use how
// near two samples are under that kernel. Each view is fitted by ridge with unpenalised covariates, in four steps:
//
//  1. In each inner fold, the weights and kernels are made again from that fold's own rows, and its held-out samples
//     are scored at every penalty. Weights that had seen those samples' outcomes would make noise look like signal.
//  2. Each view takes the penalty with the least squared inner error.
//  3. The views are given the shares that make the squared inner error of their average small (stack.go).
//  4. The views are fitted on the whole training set, and a patient's score is the average of theirs by those shares.
//
// A penalty is t = g·trace(K̃)/n, where K̃ is the kernel after the covariates are removed, so the scale of a kernel
// does not matter. To add a view, add an entry to the list in views.go.
package blend

import "slices"

// View is one way to look at the features.
type View struct {
	Name        string
	Description string // in plain words, to follow "ridge on"
	// Similar says that the kernel is exp(−d²/m), where d is the distance between two samples under the weights, and m
	// is the mean of d² over all pairs of training rows. The view's score is then not linear in the features.
	Similar bool

	weighting *weighting
}

var views = []View{
	{"all", "all genes alike", false, equal},
	{"varying", "the genes as measured, so that the most variable count most", false, varying},
	{"related", "the genes most related to the outcome", false, related},
	{"varying-related", "the genes that both vary most and are most related to the outcome", false, varyingRelated},
	{"strongest", "the few genes with the very strongest relation to the outcome", false, strongest},
	{"similar", "how alike patients are over all genes", true, equal},
	{"similar-related", "how alike patients are in the genes most related to the outcome", true, related},
}

// Views lists the views, in the order of every result.
func Views() []View { return slices.Clone(views) }

// weighting gives each feature its weight. Views with the same one share its kernel.
type weighting struct {
	// of maps a feature's norm before scaling, and its absolute correlation with the working outcome, to its weight.
	of func(norm, correlation float64) float64
	// screened says that the weights use the correlations. They are then lowered until at most mostScreened are left.
	screened bool
}

var (
	equal          = &weighting{func(_, _ float64) float64 { return 1 }, false}
	varying        = &weighting{func(s, _ float64) float64 { return s * s }, false}
	related        = &weighting{func(_, rho float64) float64 { return fourth(rho) }, true}
	varyingRelated = &weighting{func(s, rho float64) float64 { return s * s * fourth(rho) }, true}
	strongest      = &weighting{func(_, rho float64) float64 { return fourth(fourth(rho)) }, true}
)

func fourth(x float64) float64 { return (x * x) * (x * x) }
