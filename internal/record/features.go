package record

// FeatureRanking says which features a method leans on. It is worked out when asked for, and is not stored.
type FeatureRanking struct {
	Method      string
	HeldOutFits int             // how many fits the features' Stable counts are out of
	Top         int             // how high a feature must rank in such a fit to be counted
	Features    []FeatureWeight // the largest weight first, whatever its sign
}

// FeatureWeight is one feature's part in the fit on all samples.
type FeatureWeight struct {
	Feature string
	Weight  float64 // the change in the linear predictor for one standard deviation more of the feature
	Stable  int     // the held-out fits that rank it at the top, with the same sign
}
