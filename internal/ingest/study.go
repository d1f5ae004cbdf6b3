package ingest

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/input"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// openStudy opens Paths, and reads the annotations that describe the study's files.
func (r *reader) openStudy(ctx context.Context) ([]*document, error) {
	var docs []*document
	for _, name := range r.Paths {
		found, err := r.open(ctx, name, true)
		if err != nil {
			return nil, err
		}
		docs = appendNew(docs, found)
	}
	if err := r.readDescriptions(ctx, docs); err != nil {
		return nil, err
	}
	if len(r.Paths) > 1 || len(docs) != 1 || (docs[0].kind != idf && docs[0].kind != sdrf) {
		return docs, nil
	}
	return r.followReferences(ctx, r.Paths[0], docs, true)
}

// openOutcomes opens each path as a group of documents, of which at least one must join.
func (r *reader) openOutcomes(ctx context.Context, paths []string) ([][]*document, error) {
	var groups [][]*document
	for _, name := range paths {
		docs, err := r.open(ctx, name, false)
		if err == nil && len(docs) == 1 && docs[0].kind == idf {
			docs, err = r.followReferences(ctx, name, docs, false)
		}
		if err == nil {
			err = r.readDescriptions(ctx, docs)
		}
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(docs, func(doc *document) bool { return doc.kind != idf && doc.kind != quantitationMatrix }) {
			return nil, fmt.Errorf("%s holds no table of annotations; give an SDRF, a GEO series, a workbook or a table with one row a sample", name)
		}
		for _, doc := range docs {
			doc.outcomes = true
		}
		groups = append(groups, docs)
	}
	return groups, nil
}

// appendNew leaves out a file that was reached by two paths.
func appendNew(docs, found []*document) []*document {
	known := map[string]bool{}
	for _, doc := range docs {
		known[doc.identity()] = true
	}
	return append(docs, filter(found, func(doc *document) bool { return !known[doc.identity()] })...)
}

func (d *document) identity() string { return d.Origin.Name + "\x00" + d.shortName() }

// readDescriptions reads the formats that are annotations whatever else is there.
func (r *reader) readDescriptions(ctx context.Context, docs []*document) error {
	for _, doc := range docs {
		var err error
		switch {
		case doc.table != nil:
		case doc.kind == sdrf:
			err = r.readSDRF(ctx, doc)
		case doc.kind == condensedSDRF:
			err = r.readCondensedSDRF(ctx, doc)
		case doc.kind == seriesMatrix:
			err = r.readSeries(ctx, doc)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// followReferences adds the files that a lone IDF or SDRF names, if they lie beside it.
func (r *reader) followReferences(ctx context.Context, name string, docs []*document, wantData bool) ([]*document, error) {
	folder := filepath.Dir(name)
	if r.FS != nil {
		folder = path.Dir(name)
	}
	accession, _, _ := strings.Cut(strings.ToLower(docs[0].Base), ".")
	for i := 0; i < len(docs) && name != "-"; i++ {
		var names []string
		switch doc := docs[i]; {
		case doc.kind == idf:
			rows, _ := r.readRows(ctx, doc, nil) // what precedes a stray quote will do
			for _, file := range idfValues(rows, "sdrffile") {
				names = append(names, plainFileName(file))
			}
		case doc.kind == sdrf && wantData:
			names = slices.Concat(doc.study.derived...)
		}
		if len(names) == 0 {
			continue
		}
		wanted := setOf(names)
		files, err := r.finder.FindIn(ctx, folder, func(entry string) bool {
			entry = plainFileName(entry)
			return wanted[entry] || (docs[i].kind == sdrf && strings.HasPrefix(entry, accession+".processed."))
		})
		if err != nil {
			return nil, err
		}
		if docs, err = r.adopt(ctx, docs, files, wantData); err != nil {
			return nil, err
		}
	}
	return docs, nil
}

func (r *reader) adopt(ctx context.Context, docs []*document, files []*input.File, forMatrix bool) ([]*document, error) {
	found, err := r.probeAll(ctx, files, forMatrix)
	if err != nil {
		return nil, err
	}
	docs = appendNew(docs, found)
	return docs, r.readDescriptions(ctx, docs)
}

// takeTitle uses the title of the IDF or the series, unless the files are of several studies.
func (r *reader) takeTitle(ctx context.Context, docs []*document) {
	idfs := filter(docs, func(doc *document) bool { return doc.kind == idf })
	foreign := slices.ContainsFunc(docs, func(doc *document) bool { return doc.kind >= sdrf && doc.kind <= condensedSDRF && !doc.used })
	for _, doc := range idfs {
		accession, _, _ := strings.Cut(doc.Base, ".")
		related := slices.ContainsFunc(docs, func(other *document) bool { return other.used && strings.HasPrefix(other.Base, accession) })
		if title := idfValues(doc.head, "investigationtitle"); len(title) > 0 && r.result.Title == "" && (related || len(idfs) == 1 && !foreign) {
			r.result.Title = title[0]
			r.use(ctx, doc, "description")
		}
	}
	for _, doc := range docs {
		if doc.used && r.result.Title == "" {
			r.result.Title = doc.series.title
		}
	}
}

// chooseSheets keeps the named worksheet of each workbook, or without a name the visible ones.
func chooseSheets(docs []*document, name, flag string) ([]*document, error) {
	var sheets []string
	chosen := filter(docs, func(doc *document) bool {
		if doc.Sheet == nil {
			return true
		}
		sheets = append(sheets, doc.Sheet.Name)
		return strings.EqualFold(doc.Sheet.Name, name) || (name == "" && !doc.Sheet.Hidden)
	})
	if name != "" && !containsFold(sheets, name) {
		return nil, fmt.Errorf("no worksheet with a table is called %s (%s); there are: %s", note.Quote(name), flag, note.Many(sheets))
	}
	return chosen, nil
}

// idfValues gives the values of one key of an IDF.
func idfValues(rows []text.Row, key string) []string {
	for _, row := range rows {
		if heading.Squash(row.Cells[0]) == key {
			return join.Distinct(row.Cells[1:])
		}
	}
	return nil
}
