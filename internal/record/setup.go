package record

// Setup is what is known of a run before it computes.
type Setup struct {
	Features   []string // those used, if a list narrowed them; otherwise nil
	Grid       []float64
	Exclusions []Exclusion
	Folds      []Fold
	Warnings   []Warning
}

// Exclusion is a sample that a run left out.
type Exclusion struct{ Sample, Reason string }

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
