package ingest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/rdata"
	"workbench/internal/ingest/text"
)

// rFormat is R's .rds, .rda and .RData. Package rdata decodes them and chooses the object.
var rFormat = format{byMagic: rdata.Is, open: func(doc *document) content { return &rFile{doc: doc} }}

// withoutSpareRFiles leaves out the R files that only lie in a folder, unless it has nothing else to offer or --matrix
// names them. Beside a text matrix they are likelier to be someone's analysis than the data, so they are not decoded.
func (r *reader) withoutSpareRFiles(docs []*document, forMatrix bool) []*document {
	isR := is[*rFile]
	suffices := func(doc *document) bool {
		isSheet := doc.isPlain() && doc.layout.LooksLikeAnnotations() && !doc.content.holdsMatrix()
		return !isR(doc) && (!forMatrix || !isSheet || r.SamplesIn != "")
	}
	if !slices.ContainsFunc(docs, isR) || !slices.ContainsFunc(docs, suffices) {
		return docs
	}
	return items.Filter(docs, func(doc *document) bool {
		spare := isR(doc) && !doc.Named && !strings.EqualFold(doc.Base, r.Matrix)
		if spare {
			r.ignore(doc, "an R file beside other data is read only when it is named")
		}
		return !spare
	})
}

type rFile struct {
	doc     *document
	file    *rdata.File
	dataset func() (*rdata.Dataset, error) // which is converted on first use

	alone    bool // no other file could be the matrix
	insisted bool // the flags say that it is one
}

// describe decodes the file, since only its objects show whether it has a matrix.
//
//nolint:unparam // The interface has the tables, which are not known yet.
func (f *rFile) describe(ctx context.Context, r *reader) ([]*join.Table, error) {
	open := func() (io.ReadCloser, error) { return f.doc.Open(ctx, nil) }
	file, err := rdata.Read(open, rdata.Options{Size: f.doc.Size, MemoryLimit: r.MemoryLimit, Encoding: r.legacy})
	if err != nil {
		return nil, f.named(err)
	}
	f.file, f.doc.legacyExample = file, file.GuessedText
	f.dataset = sync.OnceValues(func() (*rdata.Dataset, error) { return f.file.Dataset(r.Object, r.Assay) })
	f.alone = len(r.Paths) == 1 && f.doc.Named
	f.insisted = f.alone && (len(r.Outcomes) > 0 || r.SamplesIn != "" || r.Object != "")
	return nil, nil
}

func (f *rFile) named(err error) error { return fmt.Errorf("%s: %w", f.doc.Name, err) }

func (f *rFile) holdsMatrix() bool {
	dataset, err := f.dataset()
	if err != nil { // A file with several matrices is still the one to ask about.
		var choice *rdata.ChoiceError
		return errors.As(err, &choice) && choice.Asked == ""
	}
	return dataset.Container || f.insisted || holdsMeasurements(dataset.Table, f.alone)
}

func (f *rFile) whyNoMatrix() error {
	if _, err := f.dataset(); err != nil {
		return f.named(err)
	}
	return f.named(errors.New("no matrix found: this looks like annotations, not expression values; " +
		giveAsOutcomes + ", or give --samples-in if it is the matrix"))
}

func (f *rFile) readMatrix(ctx context.Context, r *reader, tables []*join.Table) error {
	dataset, err := f.dataset()
	if err != nil {
		return f.named(err)
	}
	f.reportChoice(r, dataset)
	neighbours := f.neighboursOf(dataset)
	if dataset.Container {
		err = f.readContainer(r, dataset)
	} else {
		err = f.readTable(ctx, r, dataset.Part, neighbours, tables)
	}
	if err != nil {
		return err
	}
	return f.attach(ctx, r, dataset, neighbours)
}

// reportChoice says what was taken. Where something else could have been and no flag chose, that is a warning.
func (f *rFile) reportChoice(r *reader, dataset *rdata.Dataset) {
	r.log.Add("format", "%s: R object of class %s", f.label(dataset.Part), note.Quote(dataset.Class))
	for _, choice := range []struct {
		what, asked, taken string
		others             []string
	}{
		{"object", r.Object, dataset.Name, dataset.OtherObjects},
		{"assay", r.Assay, dataset.Assay, dataset.OtherAssays},
	} {
		report := r.log.Warn
		if choice.asked != "" {
			report = r.log.Add
		}
		if len(choice.others) > 0 {
			report(choice.what, "%s was read, and not %s; --%s chooses",
				note.Quote(choice.taken), note.Few(choice.others), choice.what)
		}
	}
}

// withinFile follows the file's name with that of an object, as a worksheet's follows its workbook's.
func withinFile(name string, part rdata.Part) string {
	if part.Name == "" {
		return name
	}
	return name + "[" + strings.Trim(note.Quote(part.Name), `"`) + "]"
}

func (f *rFile) label(part rdata.Part) string { return withinFile(f.doc.Base, part) }

// tidied returns a column's cells as they would read from a text file.
func tidied(count int, cell func(int) string) []string {
	var plain text.Reader
	cells := make([]string, count)
	for i := range cells {
		cells[i] = plain.Decode([]byte(strings.TrimSpace(cell(i))))
	}
	return cells
}

func tidiedNames(table *rdata.Table) []string {
	return tidied(len(table.Columns), func(i int) string { return table.Columns[i].Name })
}
