// Package solver computes ridge paths, lets each method choose on them, and evaluates the choices. It handles numbers
// only.
//
// To learn the method, read package literal, which states it as plain refits, and then package tune, which has the
// rules. This package gets the same numbers fast. Its front door is [Study].
//
// # The engine
//
// It never forms β. Each shortcut is derived once, at the type that is named here.
//
//	scale.Features   the scaling of every training set, from one pass over the data
//	scaledData       the samples under one scaling, as XXᵀ (wide) or as X (tall)
//	foldScaler       XXᵀ under the scaling of every outer fold, from one matrix product
//	system.System    ridge on some of those rows, centred without going back to X
//	system.Fit       unpenalised covariates, by projection
//	system.Reduced   an inner fold at every t, from a tridiagonal form
//	spectrum         a whole path, from one eigendecomposition
//	leaveGroupOut    the residuals of a held-out group, without a refit
//	downdateFit      all held-out fits under Once, from the fit on all samples
//
// A rule sees only a tune.Batch, behind which stands an implementation of the interface fitted. A trainingSet is
// one training set: its baselines, a directFit of ridge to what they leave over, and any blend (package blend). A
// downdateFit is all held-out training sets at once, and a group that it cannot serve accurately gets a trainingSet
// after all. Package work supplies the threads, the scratch memory and the clocks.
package solver
