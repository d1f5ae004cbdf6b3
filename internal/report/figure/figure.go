// Package figure draws stored results, for the page, for files and for the terminal.
package figure

import (
	"context"
	"errors"
	"io"

	"workbench/internal/db"
)

// Figure is a drawing that can be written in any of the Formats.
type Figure struct{}

// Formats lists what Write accepts.
func Formats() []string { return []string{"svg", "png", "pdf"} }

// Write draws the figure.
func (Figure) Write(io.Writer, string) error { return errors.ErrUnsupported }

// Path draws one sample's path, with each method's selection.
func Path(db.Run, []float64, db.Path, []db.Prediction) Figure { return Figure{} }

// DrawPath is Path for a terminal.
func DrawPath([]float64, db.Path, []db.Prediction) []string { return nil }

// Names lists what Named accepts.
func Names() []string { return []string{"observed", "errors", "penalties", "history"} }

// Named draws one figure of a finished run.
func Named(context.Context, *db.Store, db.Run, string) (Figure, error) {
	return Figure{}, errors.ErrUnsupported
}

// History draws the errors of runs in the order that they were made.
func History(context.Context, *db.Store, []db.Run) (Figure, error) {
	return Figure{}, errors.ErrUnsupported
}

// TimingPoint is a method's time over PAV's at one size.
type TimingPoint struct {
	N, P         int
	Method       string
	RelativeTime float64
}

// Timing draws relative times as n grows and as p grows.
func Timing(_, _ []TimingPoint) Figure { return Figure{} }
