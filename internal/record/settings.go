package record

import "encoding/json"

// Settings are a run's resolved settings, stored as JSON. They are all that a
// replay needs besides the data.
type Settings struct {
	Methods    []string `json:"methods"`
	Preprocess string   `json:"preprocess"`
	Scaling    string   `json:"scaling,omitempty"`
	Group      string   `json:"group,omitempty"`
	Seed       int64    `json:"seed"`
	CVLoss     string   `json:"cv_loss"`
	Grid       string   `json:"grid"` // MIN:MAX:COUNT
	Transform  string   `json:"transform,omitempty"`
	Threads    int      `json:"threads"`

	FeaturesFile   string `json:"features,omitempty"`
	FeaturesSHA256 string `json:"features_sha256,omitempty"`

	Level       float64 `json:"level,omitempty"`        // of a prediction's intervals
	OnlyUnknown bool    `json:"only_unknown,omitempty"` // a prediction of only the samples that lack the outcome

	// A run of format 1 has none of these.
	OutcomeKind string   `json:"outcome_kind,omitempty"` // "yes/no" or "survival"; empty for a number
	Positive    string   `json:"positive,omitempty"`     // the value that counts as yes, or as an event
	Event       string   `json:"event,omitempty"`        // the column that says whether a time ended in the event
	Horizon     float64  `json:"horizon,omitempty"`      // the time by which the risk is predicted
	Covariates  []string `json:"covariates,omitempty"`
	Categorical []string `json:"categorical,omitempty"` // every covariate that is coded by its levels
	Folds       int      `json:"folds,omitempty"`       // of the evaluation kfold; 0 is leave-one-out
	Clip        float64  `json:"clip,omitempty"`        // the limit on a patient's scaled values; 0 is none

	Paths string `json:"paths,omitempty"` // NoPaths, or empty for all

	Where       []string `json:"where,omitempty"`        // the conditions that the analysed samples meet
	GroupSource string   `json:"group_source,omitempty"` // where --group auto found the patients
	FeaturesOf  string   `json:"features_of,omitempty"`  // the dataset version whose features were kept

	// Only a prediction has these.
	NewColumns Columns `json:"new_columns,omitzero"`
	LooseIDs   bool    `json:"loose_ids,omitempty"` // feature ids may differ in letter case or Ensembl version
	Align      bool    `json:"align,omitempty"`     // each feature was given the training mean and standard deviation

	*Simulation // nil unless the run is one
}

// Columns name a new cohort's columns. One that is empty is named as in the analysis.
type Columns struct {
	Outcome  string `json:"outcome,omitempty"`
	Event    string `json:"event,omitempty"`
	Positive string `json:"positive,omitempty"`
	Group    string `json:"group,omitempty"`
}

// Simulation holds the settings that only simulations have.
type Simulation struct {
	N           int     `json:"n"`
	P           int     `json:"p"`
	Recipe      string  `json:"recipe,omitempty"`
	Replicates  int     `json:"replicates"`
	Tests       int     `json:"tests"`
	SNR         float64 `json:"snr,omitempty"`
	Orthonormal bool    `json:"orthonormal,omitempty"`
	Delta       float64 `json:"delta,omitempty"`
}

// JSON returns the settings as they are stored.
func (s Settings) JSON() string {
	encoded, _ := json.Marshal(s) // its numbers were checked to be finite
	return string(encoded)
}
