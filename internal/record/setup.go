package record

// Setup is what is known of a run before it computes.
type Setup struct {
	Features   []string // those used, if a list narrowed them; otherwise nil
	Grid       []float64
	Exclusions []Exclusion
	Samples    []Sample // sorted by id; nil unless the run has outer folds or survival times
	Folds      []Fold
	Warnings   []Warning
	Skipped    []Skip // of a screen, kept with its first run
	Task       *Task  // nil unless the run was planned for a worker
}

// Exclusion is a sample that a run left out.
type Exclusion struct{ Sample, Reason string }

// NoFold is the Fold of a sample that has no outer fold, and of the fit on all samples.
const NoFold = -1

// Sample is an analysed or predicted sample.
type Sample struct {
	ID   string
	Fold int     // the outer fold, from 0, or NoFold
	Time float64 // to the event or to censoring; NaN unless the outcome is survival and is known
}

// Fold is the inner fold, counted from 0, that a method dealt a sample to.
type Fold struct {
	Method string
	Sample string
	Fold   int
}

// Warning is something that a reader of a run's results should know.
type Warning struct {
	Topic  string
	Sample string // empty if it concerns the whole run
	Text   string
}

// ExclusionChange is the result of excluding samples from a dataset's later runs, or of taking them back.
type ExclusionChange struct {
	Dataset  string
	Samples  []string
	Excluded bool
	Reason   string
	Runs     []int64 // the finished, unretracted runs that used any of the samples
}
