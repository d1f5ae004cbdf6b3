package ingest

import (
	"context"
	"fmt"
	"os"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/text"
)

// ReadList reads ids, one a line or from the first column of a table. It leaves
// out repeats, # comments and a heading such as "gene".
func ReadList(path string) ([]string, cohort.Source, error) {
	var ids []string
	read, err := withReader(context.Background(), Options{Stdin: os.Stdin}, func(ctx context.Context, r *reader) error {
		docs, err := r.open(ctx, path, false)
		if err != nil {
			return err
		}
		if len(docs) != 1 {
			return fmt.Errorf("%s holds %d tables; give one file with one id a line", path, len(docs))
		}
		r.use(ctx, docs[0], "features")
		ids, err = r.readIDs(ctx, docs[0])
		return err
	})
	if err != nil {
		return nil, cohort.Source{}, err
	}
	return ids, read.Sources[0], nil
}

func (r *reader) readIDs(ctx context.Context, doc *document) ([]string, error) {
	if doc.dialect.Separator == '|' || !doc.isSteady() {
		doc.dialect = text.NamedDialect("tab") // ids such as "TP53|7157" and "HLA class I" stay whole
	}
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return nil, err
	}
	var ids []string
	seen := map[string]bool{"": true}
	for _, row := range rows {
		id := row.Cells[0]
		isHeading := len(seen) == 1 && (heading.NamesFeatures(id) || strings.EqualFold(id, "id"))
		if !seen[id] && !isComment(row) && !isHeading {
			seen[id] = true
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 {
		return nil, fmt.Errorf("%s lists no ids; give one id a line", doc.Name)
	}
	return ids, nil
}

// isSteady reports whether the first rows, comments apart, are of one width.
func (d *document) isSteady() bool {
	for _, row := range d.head {
		if !isComment(row) && len(row.Cells) != d.layout.width {
			return false
		}
	}
	return true
}
