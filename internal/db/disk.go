package db

import (
	"math"
	"path/filepath"

	"workbench/internal/record"
)

// The sizes of rows in bytes, with their indexes and the slack in their pages, as measured with dbstat.
const (
	pageBytes       = 32768
	eventBytes      = 2000 // a run's two events, and its own row
	predictionBytes = 100  // and three times the sample's id
	setupRowBytes   = 40   // a fold, an exclusion or a point of the grid; and twice any id
	summaryBytes    = 600  // one method's errors and measures in one evaluation
	sharedRBytes    = 60
	pathRowBytes    = 120
	fitPointBytes   = 23.5 // in JSON
	ownRPointBytes  = 43.5
)

// RunSize is what a run should add to the database.
type RunSize struct{ Paths, Rest int64 }

// Total is the size with the paths.
func (s RunSize) Total() int64 { return s.Paths + s.Rest }

// EstimateSize returns the size of a finished analysis of the given samples.
func EstimateSize(run record.Run, setup record.Setup, samples []string) RunSize {
	n, points, methods := float64(len(samples)), float64(len(setup.Grid)), float64(len(run.Settings.Methods))
	id := 0.0
	for _, sample := range samples {
		id += float64(len(sample)) / n
	}
	bySample := float64(len(setup.Folds) + len(setup.Samples) + len(setup.Exclusions))
	rest := eventBytes + 2*methods*(summaryBytes+n*(predictionBytes+3*id)) + bySample*(setupRowBytes+2*id) +
		points*setupRowBytes
	if !run.Settings.StoresPaths() {
		return RunSize{Rest: int64(rest)}
	}
	pathsFrom := func(fits float64) float64 {
		if n/fits < fewestSharing {
			return n * onPages(pathRowBytes+points*ownRPointBytes)
		}
		return n*onPages(pathRowBytes+points*fitPointBytes) + fits*points*sharedRBytes
	}
	heldOutFits := n
	if run.Settings.Folds > 0 {
		heldOutFits = float64(run.Settings.Folds)
	}
	return RunSize{Paths: int64(pathsFrom(1) + pathsFrom(heldOutFits)), Rest: int64(rest)}
}

// onPages is the room that each of many equal rows takes, as a page holds only whole ones.
func onPages(row float64) float64 {
	if row > pageBytes {
		return row + pageBytes/8
	}
	return pageBytes / math.Floor(pageBytes/row)
}

// File returns the absolute name of the database.
func (s *Store) File() string { return s.file }

// Folder returns the folder whose disk holds the database.
func (s *Store) Folder() string {
	if target, err := filepath.EvalSymlinks(s.file); err == nil {
		return filepath.Dir(target)
	}
	return filepath.Dir(s.file)
}
