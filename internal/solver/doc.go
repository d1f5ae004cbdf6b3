// Package solver computes ridge paths, selects a penalty on them by each
// method, and evaluates the selections. It handles numbers only.
//
// Evaluate and Predict (evaluate.go) and FitModel (model.go) check their input
// into a problem. Each later stage embeds the one before, and has a file of its name:
//
//	problem   the data, with each feature's moments
//	frame     the samples under one scaling, as XXᵀ (wide) or as X (tall)
//	spectrum  XXᵀ = UΛUᵀ for some rows of a frame, from their centred system
//	blocks    the formulas that leave out a group of those rows without a refit
//
// A method (method.go, then a file each) sees only the interface fitted, which
// has two implementations. A directFit (direct.go) is one training set, whose
// inner folds holdout.go solves. A onceFit (once*.go) is all held-out training
// sets under Once; a group that it cannot serve accurately gets a directFit.
//
// Work runs on a worker, which holds the threads, a clock, the progress meter
// and a stack of scratch memory (scratch.go). What a worker hands out is reused
// after the enclosing job, so results must be allocated apart. Estimate
// (estimate.go, costmodel.go) counts the same steps, and must change with them.
//
// The tests compare every shortcut with the plain refits of reference_test.go.
package solver
