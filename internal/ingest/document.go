package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"workbench/internal/ingest/input"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/text"
)

// maxTableCells limits a table of annotations, which is held as text.
const maxTableCells = 10_000_000

type kind int

const (
	plainTable kind = iota
	clinicalTable
	idf
	sdrf
	condensedSDRF
	quantitationMatrix
	seriesMatrix
	gct
)

// document is a text file, known by its first rows.
type document struct {
	*input.File
	dialect text.Dialect
	head    []text.Row
	kind    kind
	layout  layout // of a plain table, a clinical table or an SDRF

	table                   *join.Table // its annotations, once read
	fault                   error       // why they could not be
	study                   studyFiles  // of an SDRF
	series                  series      // of a series matrix
	encoding, legacyExample string      // see text.Reader
	openEnd                 string      // its last cell, if no line break follows
	footnotes               []string    // notes below its table

	outcomes bool // it was given as outcomes
	used     bool
	claimed  bool // it is a matrix or part of one, whether chosen or not
}

func (d *document) shortName() string {
	if d.Sheet != nil {
		return fmt.Sprintf("%s[%s]", d.Base, d.Sheet.Name)
	}
	return d.Base
}

func (d *document) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", d.Name, line, fmt.Sprintf(format, args...))
}

// notData matches the names of files that come with data and hold none.
var notData = lazy.Regexp(`(?i)^(readme|licen[cs]e|copying|notice|changelog|citation|md5sums?|sha256sums?|filelist)\b|` +
	`\.(md|rst|r|rmd|py|sh|ipynb|json|ya?ml|toml|log|lock|md5|gtf|gff3?|fa|fasta|fastq|adf\.txt|db-journal)$`)

// open lists the documents at a path. A file that cannot be used is an error if
// the user named it, and is passed over if it only lies in a folder.
func (r *reader) open(ctx context.Context, path string, forMatrix bool) ([]*document, error) {
	files, err := r.finder.Find(ctx, path)
	if err != nil {
		return nil, err
	}
	return r.probeAll(ctx, files, forMatrix)
}

func (r *reader) probeAll(ctx context.Context, files []*input.File, forMatrix bool) ([]*document, error) {
	var docs []*document
	for _, file := range files {
		doc := &document{File: file}
		alone := file.Named && (!forMatrix || len(r.Paths) == 1)
		if !alone && notData().MatchString(file.Base) {
			continue
		}
		reason := file.Unreadable
		if reason == "" {
			var err error
			if reason, err = r.probe(ctx, doc, forMatrix); err != nil {
				return nil, err
			}
		}
		switch {
		case reason == "":
			docs = append(docs, doc)
		case alone:
			return nil, fmt.Errorf("%s cannot be read: %s", file.Name, reason)
		case file.Named:
			r.log.Warn("files not used", "%s: %s", file.Name, reason)
			fallthrough
		default:
			cause, _, _ := strings.Cut(reason, ";")
			r.ignore(doc, cause)
		}
	}
	return docs, nil
}

// probe reads the first rows and recognises the format, or says why the file is of no use.
func (r *reader) probe(ctx context.Context, doc *document, forMatrix bool) (useless string, err error) {
	const enoughCells, mostComments = 100_000, 5000
	headerLine := 0
	if forMatrix {
		doc.dialect, headerLine = text.NamedDialect(r.Separator), r.HeaderLine
	}
	if doc.Sheet != nil {
		doc.dialect = text.Dialect{Separator: '\t', PadTo: doc.Sheet.Width}
	}
	rows, cells := 0, 0
	err = r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		doc.dialect = reader.Dialect
		// The wider the rows, the fewer are needed.
		for rows < 4 || (rows < 12 && cells < 10*enoughCells) || (rows < 64 && cells < enoughCells) {
			row, err := reader.Next()
			if err != nil {
				return err
			}
			doc.head, cells = append(doc.head, row), cells+len(row.Cells)
			if (row.Line >= headerLine && !isComment(row)) || len(doc.head) > mostComments || cells > maxTableCells {
				rows++
			}
		}
		return nil
	})
	doc.kind, useless = recognise(doc.head)
	// Prose may have stray quotes. They count once the file turns out to be needed.
	switch {
	case err != nil && (!errors.Is(err, text.ErrStrayQuote) || doc.Named && doc.kind != idf):
		return "", err
	case err != nil && len(doc.head) == 0:
		return text.ErrStrayQuote.Error(), nil
	case useless != "" || doc.kind != plainTable:
		return useless, nil
	}
	doc.layout = findLayout(doc, headerLine)
	doc.layout.err = cmp.Or(err, doc.layout.err)
	return doc.refine(), nil
}

// scan opens a document and hands its rows to read, for which io.EOF is no error.
func (r *reader) scan(ctx context.Context, doc *document, count func(int), read func(*text.Reader) error) error {
	content, err := doc.Open(ctx, count)
	if err != nil {
		return err
	}
	defer content.Close()
	if err := read(text.NewReader(doc.Name, content, text.Config{Dialect: doc.dialect, Legacy: r.legacy})); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

var errTableTooBig = fmt.Errorf("a table of annotations may have at most %d cells; if this is a matrix, give it without --outcomes", maxTableCells)

// readRows reads a document as text, up to and including the first row that last accepts.
func (r *reader) readRows(ctx context.Context, doc *document, last func(text.Row) bool) ([]text.Row, error) {
	var rows []text.Row
	err := r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		defer doc.noteReading(reader)
		for cells := 0; cells <= maxTableCells; {
			row, err := reader.Next()
			if err != nil {
				return err
			}
			rows, cells = append(rows, row), cells+len(row.Cells)
			if last != nil && last(row) {
				return nil
			}
		}
		return fmt.Errorf("%s: %w", doc.Name, errTableTooBig)
	})
	return rows, err
}
