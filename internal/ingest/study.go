package ingest

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/disk"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/input"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/note"
)

// openStudy opens Paths, and reads the annotations that describe the study's files.
func (r *reader) openStudy(ctx context.Context) ([]*document, error) {
	var docs []*document
	for _, name := range r.Paths {
		found, err := r.open(ctx, name, true)
		if err != nil {
			return nil, err
		}
		docs = append(docs, found...)
	}
	docs = r.withoutSpareRFiles(withoutSideFiles(distinctFiles(docs)), true)
	if err := r.readDescriptions(ctx, docs); err != nil {
		return nil, err
	}
	if len(r.Paths) > 1 || len(docs) != 1 || !is[referrer](docs[0]) {
		return docs, nil
	}
	return r.followReferences(ctx, r.Paths[0], docs, true)
}

// openOutcomes opens each path as a group of documents, of which at least one must join.
func (r *reader) openOutcomes(ctx context.Context, paths []string) ([][]*document, error) {
	var groups [][]*document
	for _, name := range paths {
		docs, err := r.open(ctx, name, false)
		docs = r.withoutSpareRFiles(docs, false)
		if err == nil && len(docs) == 1 && is[referrer](docs[0]) {
			docs, err = r.followReferences(ctx, name, docs, false)
		}
		if err == nil {
			err = r.readDescriptions(ctx, docs)
		}
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(docs, (*document).canAnnotate) {
			return nil, fmt.Errorf("%s holds no table of annotations; "+
				"give an SDRF, a GEO series, a workbook or a table with one row a sample", name)
		}
		for _, doc := range docs {
			doc.outcomes = true
		}
		groups = append(groups, docs)
	}
	return groups, nil
}

// distinctFiles leaves out a file that was reached by two paths.
func distinctFiles(docs []*document) []*document {
	seen := map[string]bool{}
	return items.Filter(docs, func(doc *document) bool {
		isNew := !seen[doc.identity()]
		seen[doc.identity()] = true
		return isNew
	})
}

// identity is the same for a file however it was reached, and differs between the members of an archive.
func (d *document) identity() string {
	return d.Origin.Name + "\x00" + d.Member + "\x00" + d.shortName()
}

// readDescriptions reads the formats that bear on the choice of the matrix, each file once.
func (r *reader) readDescriptions(ctx context.Context, docs []*document) error {
	for _, doc := range docs {
		source, ok := doc.content.(description)
		if !ok || doc.described {
			continue
		}
		tables, err := source.describe(ctx, r)
		if err != nil {
			return err
		}
		doc.tables, doc.described = tables, true
	}
	return nil
}

// followReferences adds the files that a lone IDF or SDRF names, if they lie beside it.
func (r *reader) followReferences(
	ctx context.Context, name string, docs []*document, wantData bool,
) ([]*document, error) {
	folder := filepath.Dir(disk.Joinable(name))
	if r.FS != nil {
		folder = path.Dir(name)
	}
	accession, _, _ := strings.Cut(strings.ToLower(docs[0].Base), ".")
	for i := 0; i < len(docs) && name != "-"; i++ {
		source, ok := docs[i].content.(referrer)
		if !ok {
			continue
		}
		wanted := source.references(ctx, r, accession, wantData)
		if wanted == nil {
			continue
		}
		files, err := r.finder.FindIn(ctx, folder, wanted)
		if err != nil {
			return nil, err
		}
		if docs, err = r.adopt(ctx, docs, files, wantData); err != nil {
			return nil, err
		}
	}
	return docs, nil
}

func (r *reader) adopt(
	ctx context.Context, docs []*document, files []*input.File, forMatrix bool,
) ([]*document, error) {
	found, err := r.probeAll(ctx, files, forMatrix)
	if err != nil {
		return nil, err
	}
	docs = distinctFiles(append(docs, found...))
	return docs, r.readDescriptions(ctx, docs)
}

// takeTitle uses the first title that is offered. A file that is there only to describe the study comes first.
func (r *reader) takeTitle(ctx context.Context, docs []*document) {
	unused := items.Filter(docs, func(doc *document) bool { return !doc.used })
	for _, doc := range slices.Concat(unused, docs) {
		if source, ok := doc.content.(titled); ok {
			r.result.Title = source.title(docs)
		}
		if r.result.Title != "" {
			r.use(ctx, doc, "description")
			return
		}
	}
}

// chooseSheets keeps the named worksheet of each workbook, or without a name the visible ones.
func chooseSheets(docs []*document, name, flag string) ([]*document, error) {
	var sheets []string
	chosen := items.Filter(docs, func(doc *document) bool {
		if doc.Sheet == nil {
			return true
		}
		sheets = append(sheets, doc.Sheet.Name)
		return strings.EqualFold(doc.Sheet.Name, name) || (name == "" && !doc.Sheet.Hidden)
	})

	if name != "" && !heading.Has(sheets, name) {
		return nil, fmt.Errorf("no worksheet with a table is called %s (%s); there are: %s",
			note.Quote(name), flag, note.Many(sheets))
	}
	return chosen, nil
}
