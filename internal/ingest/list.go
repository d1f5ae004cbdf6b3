package ingest

import (
	"context"
	"fmt"
	"os"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/text"
)

// ReadList reads ids, one a line or from the first column of a table. It leaves
// out repeats, # comments, R's row numbers and a heading such as "gene".
func ReadList(path string) ([]string, cohort.Source, error) {
	var ids []string
	read, err := withReader(context.Background(), Options{Stdin: os.Stdin}, func(ctx context.Context, r *reader) error {
		files, err := r.finder.Find(ctx, path)
		switch {
		case err != nil:
			return err
		case len(files) != 1:
			return fmt.Errorf("%s holds %d tables; give one file with one id a line", path, len(files))
		case files[0].Magic != nil:
			return fmt.Errorf("%s is not text; give a file with one id a line", path)
		case files[0].Unreadable != "":
			return fmt.Errorf("%s cannot be read: %s", path, files[0].Unreadable)
		}
		doc := &document{File: files[0]}
		if err := r.probe(ctx, doc, false); err != nil {
			return err
		}
		r.use(ctx, doc, "features")
		ids, err = r.readIDs(ctx, doc)
		return err
	})
	if err != nil {
		return nil, cohort.Source{}, err
	}
	return ids, read.Sources[0], nil
}

func (r *reader) readIDs(ctx context.Context, doc *document) ([]string, error) {
	l, column, after := doc.layout, 0, 0
	headed := len(l.Header) > 1 && (l.Header[0] == "" || isListHeading(l.Header[0]))
	switch {
	case headed && join.IsIndex(l.Header[0], l.Column(0)) && layout.IsWordy(l.Column(1)):
		column, after = 1, l.Line
	case doc.dialect.Separator == '|', doc.dialect.Separator == ' ' &&
		(l.Guessed || !headed || heading.HasDigit(l.Header[1])):
		doc.dialect = text.NamedDialect("tab") // ids such as "TP53|7157" and "HLA class I" stay whole
	case headed:
		after = l.Line
	}
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return nil, err
	}
	ids := join.Distinct(text.Column(items.Filter(rows, func(row text.Row) bool {
		return row.Line > after && !row.IsComment()
	}), column))
	if len(ids) > 0 && isListHeading(ids[0]) {
		ids = ids[1:]
	}
	if len(ids) == 0 {
		return nil, fmt.Errorf("%s lists no ids; give one id a line", doc.Name)
	}
	return ids, nil
}

func isListHeading(name string) bool {
	return heading.NamesFeatures(name) || strings.EqualFold(name, "id") || name == "x"
}
