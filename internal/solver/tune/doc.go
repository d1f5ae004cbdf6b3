// Package tune holds the methods: the rules that turn a patient's ridge path into one prediction.
//
// # The problem
//
// Ridge regression minimises ‖y − Xβ‖² + t‖β‖². For a patient with the features z, each penalty t of a grid gives a
// fitted value ŷ(t) = zᵀβ(t), and together these are the patient's [Path]. A small t follows the training data closely,
// and a large t gives everyone nearly the same prediction. Something has to choose.
//
// The paper is Huang, Düren, Hellton and Lederer, "Tuning parameter calibration for prediction in personalized
// medicine" (arXiv 1909.10635). It works with the Euclidean distance ridge, whose penalty is r‖β‖. By its Theorem 4.1
// that is the same estimator under r = 2t‖β(t)‖, so one path serves both. Package literal states all of this as code.
//
// # The methods
//
//   - pav is the paper's personalized adaptive validation (Definition 3.2). Lemma 3.1 bounds the patient's error at t
//     by b = c·r·‖z‖, which is 2t|ŷ(t)|, provided that the penalty is large enough for the noise. Two fitted values
//     whose bounds both hold cannot differ by more than the sum of those bounds. So the rule, [PAV], starts at the
//     largest bound and goes down until a pair of values differs by more, and selects the last point before that.
//   - pav-ridge is the same rule with the bound for plain ridge that follows Lemma 3.1, b = t·|‖z‖ + ŷ(t)|.
//   - cvK, such as cv5, is the paper's rival. It selects, for all patients alike, the t with the least loss when each
//     of K inner folds of the training set is predicted from the others.
//   - loocv does the same with one sample, or one group, in each fold.
//   - fridge is the focused ridge of Hellton and Hjort (2018). It selects each patient's least estimated risk.
//   - blend is not from the paper. It averages ridge under several views of the features, and selects no single t.
//   - clinical predicts from the covariates alone, such as age and stage.
//   - mean predicts the training mean, and shows what the features have to beat.
//
// Ties go to the smaller t. The guarantee of Theorem 3.1, that pav errs by at most three times the oracle's bound, is
// for an orthonormal design. Expression data is far from that, so b is no confidence interval.
//
// # Covariates and other kinds of outcome
//
// A small classical model (least squares, logistic or Cox) takes the covariates, and ridge explains what that model
// leaves over. The rules apply unchanged to that path, whose fitted value is called the patient's score. The paper's
// guarantee does not cover this.
//
// # Adding a method
//
// Write one file with a [Method], and add it to the list in tune.go. Its rule puts questions to a [Batch] and returns a
// [Choice] for each patient. It need not know how the answers are computed, nor say what it costs: the solver finds
// that out by watching what the rule asks.
//
//nolint:misspell // The paper and its method keep their own spelling.
package tune
