package input

import (
	"archive/zip"
	"context"
	"fmt"
	"io"

	"workbench/internal/ingest/workbook"
)

// sheets saves each worksheet as text.
func (f *Finder) sheets(ctx context.Context, file *File, archive *zip.Reader) ([]*File, error) {
	book, err := workbook.Open(ctx, archive)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, explain(err))
	}
	var files []*File
	for _, sheet := range book.Sheets {
		converted := &File{Name: fmt.Sprintf("%s[%s]", file.Name, sheet.Name), Base: file.Base, Origin: file.Origin}
		var shape workbook.Shape
		write := func(w io.Writer) (err error) {
			shape, err = book.WriteText(ctx, w, sheet, shape.Merges)
			converted.Sheet = &Sheet{Name: sheet.Name, Hidden: sheet.Hidden, Width: shape.Width, Merged: len(shape.Merges) > 0}
			return err
		}
		err := f.spool.keep(converted, write)
		if err == nil && converted.Sheet.Merged { // again, now that the merges are known
			err = f.spool.keep(converted, write)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", converted.Name, explain(err))
		}
		if converted.Sheet.Width > 0 {
			files = append(files, converted)
		}
	}
	return files, nil
}
