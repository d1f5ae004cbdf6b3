package tune

// Batch is some patients, numbered from 0, each with a training set that a rule may ask about. Patients may share a
// training set or each have their own, and a patient appears once for each outcome that is analysed. An answer is
// computed for all patients at once, so a rule should put each question only once.
//
// For an outcome whose prediction is a probability, the rule is run a second time. Its patients are then the training
// samples, each with the path (Fit alone) and the blended score from the inner fold that held it out. The scores that
// it chooses for them show how a score is to be turned into a probability.
type Batch interface {
	// Size returns the number of patients.
	Size() int
	// Grid returns the penalties t, in increasing order.
	Grid() []float64
	// Path returns a patient's fitted values.
	Path(patient int) Path
	// Average returns the prediction from the training outcomes alone.
	Average(patient int) float64
	// Baseline returns the prediction from the covariates alone, which without any is the Average.
	Baseline(patient int) float64
	// BlendedScores returns each patient's score from ridge under several views of the features (package blend).
	BlendedScores() ([]float64, error)
	// FoldLosses returns the loss of predicting each of so many inner folds from the others, summed over the samples.
	FoldLosses(folds int) (Curves, error)
	// LeaveOutLosses returns the summed loss of leaving out one sample, or one group, at a time.
	LeaveOutLosses(loss Loss) (Curves, error)
	// ErrorTerms passes each patient's terms to use, possibly from several goroutines at once. The pilots are grid
	// indices by patient, and must agree between patients with the same training set and outcome.
	ErrorTerms(pilots []int, use func(patient int, terms ErrorTerms)) error
}

// Path is one patient's score at every grid point. For a number, Intercept is the prediction without the features. For
// an outcome whose prediction is a probability it is 0, and the sum below is only the score.
type Path struct {
	Intercept float64   // the prediction at Grid[k] is Intercept + Fit[k]
	Norm      float64   // ‖z‖ after preprocessing
	Fit       []float64 // ŷ(t) = zᵀβ(t)
	R         []float64 // r = 2t‖β(t)‖; paths of one fit may share this slice
}

// Loss names what cross-validation minimises.
type Loss string

// The losses.
const (
	Absolute Loss = "absolute"
	Squared  Loss = "squared"
	// Configured asks a Batch for whichever of the two the run was given.
	Configured Loss = ""
)

// Curves gives a value at each grid point, from the training set of a patient.
type Curves func(patient int) []float64

// ErrorTerms describe the error of one patient's ŷ(t) if a pilot fit were the truth.
type ErrorTerms struct {
	Bias           []float64 // by t, up to its sign
	VarianceFactor []float64 // by t, the variance of ŷ(t) for noise of variance 1
	NoiseVariance  float64   // RSS/(n − df) of the pilot
}
