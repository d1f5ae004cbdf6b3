// Package record says what a run is: its settings, what was known when it started, and its results.
// It holds no SQL and computes no fit, so the database, the solver's callers and the reports can all share it.
//
// Throughout, NaN stands for a number that is absent. It is NULL in SQL and null in JSON.
package record

import "workbench/internal/provenance"

// Kind is what a run does.
type Kind string

// The kinds of run.
const (
	KindAnalysis   Kind = "analysis"
	KindPrediction Kind = "prediction"
	KindSimulation Kind = "simulation"
)

// Kinds lists them all.
func Kinds() []Kind { return []Kind{KindAnalysis, KindPrediction, KindSimulation} }

// Status is how far a run got.
type Status string

// The statuses.
const (
	Unfinished  Status = "unfinished" // still running, or killed
	Done        Status = "done"
	Failed      Status = "failed"
	Interrupted Status = "interrupted"
)

// Run describes a stored run.
type Run struct {
	ID       int64
	ParentID int64 // 0 unless it is a prediction
	Kind     Kind
	Dataset  string // empty for a simulation on a random design
	Version  int
	Outcome  string
	Unit     string
	Samples  int // analysed, or predicted; for a simulation, n
	Groups   int
	Features int
	Settings Settings
	ScreenID int64 // the first run of the command that made this one among several, or 0

	// The rest is filled in by the database.
	Status           Status
	Message          string // why it failed
	ContentDigest    string
	NewestVersion    int
	StartedAt        string
	EndedAt          string
	Retracted        bool
	RetractionReason string
	Note             string // the one that it was started with, or else the newest that was added
	provenance.Origin
}

// Reference names the run's dataset version, such as "kidney@2", or is empty if it has none.
func (r Run) Reference() string {
	if r.Dataset == "" {
		return ""
	}
	return Version{Dataset: r.Dataset, Number: r.Version}.String()
}

// Superseded reports whether the run's dataset has a newer version.
func (r Run) Superseded() bool { return r.NewestVersion > r.Version }
