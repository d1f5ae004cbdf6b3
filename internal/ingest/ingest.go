// Package ingest reads expression matrices and their annotations from the
// files that researchers have, and joins them by sample id.
package ingest

import (
	"context"
	"errors"

	"workbench/internal/cohort"
)

var errPending = errors.New("the readers are not built yet")

// Read finds one expression matrix in the given files and joins every
// annotation to it. Rows and columns keep the order of the files.
func Read(ctx context.Context, o Options) (*cohort.Cohort, error) { return nil, errPending }

// ReadAnnotations joins follow-up annotations to a stored cohort.
func ReadAnnotations(ctx context.Context, o Options, stored *cohort.Cohort) (*cohort.Cohort, error) {
	return nil, errPending
}

// ReadList reads ids, one a line or from the first column of a table.
func ReadList(path string) ([]string, cohort.Source, error) { return nil, cohort.Source{}, errPending }
