// Package page writes a run as one self-contained HTML page.
package page

import (
	"context"
	"errors"
	"io"

	"workbench/internal/db"
)

// Write writes the page of a finished run.
func Write(context.Context, io.Writer, *db.Store, db.Run) error { return errors.ErrUnsupported }
