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
		converted := &File{Name: fmt.Sprintf("%s[%s]", file.Name, sheet.Name), Base: file.Base, Member: file.Member,
			Origin: file.Origin}
		found := &Sheet{Sheet: sheet, Book: book}
		converted.Sheet = found
		write := func(w io.Writer) (err error) {
			found.Shape, err = book.WriteText(ctx, w, sheet, found.Shape)
			return err
		}
		err := f.spool.keep(converted, write)
		if err == nil && (len(found.Merges) > 0 || found.ZerosArePlaceholders()) {
			err = f.spool.keep(converted, write) // The first pass has shown how to write those.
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
