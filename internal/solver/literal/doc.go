// Package literal is the method as the paper states it, in plain gonum. Read it first.
//
// The paper is Huang, Düren, Hellton and Lederer, "Tuning parameter calibration for prediction in personalized
// medicine" (arXiv 1909.10635), and the numbers below are its own. Every fit here is a fresh singular value
// decomposition of its own rows. That is slow, but it shares no arithmetic with the solver, whose tests hold each of
// its shortcuts to these results. The program itself does not use this package.
//
// # The model
//
// The outcomes of n training patients follow y = Xβ* + u (equation 2.1), where X has a column for each of p features
// and p is usually far larger than n. For one patient with the features z, the aim is a small error |zᵀ(β* − β̂)|
// (equation 2.2). That differs from the aim of cross-validation, which is a small error on average over all patients.
//
// # The steps
//
//  1. [Scale] gives each feature the Euclidean norm 1 over the training patients.
//  2. [Fit] decomposes X, after which [Ridge.Beta] gives the ridge estimator at any penalty t (Lemma 4.1).
//  3. The paper's estimator is the Euclidean distance ridge, or edr, which minimises ‖y − Xβ‖² + r‖β‖ (equation 3.1).
//     It equals the ridge estimator at the r of [Ridge.EdrPenalty] (Theorem 4.1), so a grid of t gives the edr path.
//  4. [Ridge.Bound] is the bound b = c·r·‖z‖ on the patient's error (Lemma 3.1). It holds for an orthonormal design
//     once r is large enough for the noise. The smallest bound that holds is the oracle's (Definition 3.1), but nobody
//     knows the noise.
//  5. Two fitted values whose bounds both hold differ by at most the sum of those bounds. [Admissible] tests that for
//     every pair, and [Ridge.PAV] selects the smallest bound from which on all pairs pass (Definition 3.2). This is
//     personalized adaptive validation. Its error is at most three times the oracle's bound (Theorem 3.1).
//
// The rivals are [CrossValidation], with which the paper compares PAV, and the focused ridge of [Ridge.Risks].
//
// # Beyond the paper
//
// [FitWithCovariates] is ridge beside covariates that are not penalised, and [Blend] averages it under seven views of
// the features. The paper's guarantee covers neither.
//
// # Where this differs from the paper's text
//
// The paper has no intercept. Here the features and the outcome may be centred, which is the program's default.
//
// Definition 3.2 compares the pairs above a point in the order of r, and Section 4.2 in the order of the bounds
// (equation 4.5). This package follows Section 4.2. Algorithm 1, as printed, returns the first point that fails. The
// definition and the authors' code return the last one that passes, and so does this package.
//
//nolint:misspell // The paper and its method keep their own spelling.
package literal
