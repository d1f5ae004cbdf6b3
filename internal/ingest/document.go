package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/input"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/text"
)

// maxTableCells limits a table of annotations, which is held as text.
const maxTableCells = 10_000_000

// document is a file, known by its first bytes or its first rows.
type document struct {
	*input.File
	content content // what its format makes of it

	// Of a text file:
	dialect                 text.Dialect
	head                    []text.Row
	layout                  layout.Table // unless a format claimed it by its first rows
	layoutErr               error        // why the table cannot be read
	encoding, legacyExample string       // see text.Reader
	openEnd                 string       // its last cell, if no line break follows
	footnotes               []string     // notes below its table

	// Its format may say:
	prose    bool // its quotes need not pair up
	complete bool // it has the study's annotations, so plain tables that lie beside it are something else

	tables []*join.Table // its annotations, once read
	fault  error         // why they could not be

	outcomes  bool // it was given as outcomes
	described bool
	used      bool
	claimed   bool // it is a matrix or part of one, whether chosen or not
}

// isPlain reports whether no format says what the document holds, so that it is guessed.
func (d *document) isPlain() bool { return is[*plainFile](d) }

func (d *document) canAnnotate() bool { return is[annotationSource](d) || is[description](d) }

// hasRowLabelled reports whether one of the first rows starts with one of the squashed labels.
func (d *document) hasRowLabelled(labels ...string) bool {
	return slices.ContainsFunc(d.head, func(row text.Row) bool {
		return slices.Contains(labels, heading.Squash(row.Cells[0]))
	})
}

func (d *document) shortName() string {
	if d.Sheet != nil {
		return fmt.Sprintf("%s[%s]", d.Base, d.Sheet.Name)
	}
	return d.Base
}

func (d *document) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %s", d.place(line), fmt.Sprintf(format, args...))
}

// at says where an error was found. It leaves nil as it is.
func (d *document) at(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", d.place(line), err)
}

// place names a line. The header of a file that has none is at line 0, which is no place to look.
func (d *document) place(line int) string {
	if line == 0 {
		return d.Name
	}
	return fmt.Sprintf("%s:%d", d.Name, line)
}

// notData matches the names of files that come with data and hold none.
var notData = lazy.Regexp(`(?i)^(readme|licen[cs]e|copying|notice|changelog|citation|md5sums?|sha256sums?|` +
	`filelist)\b|` +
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
		if err := r.probe(ctx, doc, forMatrix); err != nil {
			return nil, err
		}
		reason, _ := doc.content.(refusal)
		if unread, ok := doc.content.(unreadMatrix); ok {
			reason, r.unread = refusal(unread.reason), cmp.Or(r.unread, unread.whyNoMatrix())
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
			r.ignore(doc, reason.cause())
			r.refused = append(r.refused, doc)
		}
	}
	return docs, nil
}

// probe recognises a document's format, and so gives it its content.
func (r *reader) probe(ctx context.Context, doc *document, forMatrix bool) error {
	if binary, ok := binaryFormat(doc.Magic); ok {
		doc.content = binary.open(doc)
		return nil
	}
	if doc.Unreadable != "" {
		doc.content = refusal(doc.Unreadable)
		return nil
	}
	headerLine := 0
	if forMatrix {
		doc.dialect, headerLine = text.NamedDialect(r.Separator), r.HeaderLine
	}
	if doc.Sheet != nil {
		doc.dialect = text.Dialect{Separator: '\t', PadTo: doc.Sheet.Width}
	}
	err := r.readHead(ctx, doc, headerLine)
	if len(doc.head) > 0 {
		doc.content = recognise(doc, byFirstRows)
	}
	// Prose may have stray quotes. They count once the file turns out to be needed.
	switch {
	case err != nil && (!errors.Is(err, text.ErrStrayQuote) || doc.Named && !doc.prose):
		return err
	case err != nil && len(doc.head) == 0:
		doc.content = refusal(text.ErrStrayQuote.Error())
	case len(doc.head) == 0:
		doc.content = refusal("it is empty; export or download it again")
	case doc.content == nil:
		doc.findTable(headerLine)
		doc.layoutErr = cmp.Or(err, doc.layoutErr)
	}
	return nil
}

// findTable lays out a table, and tells apart the formats that differ only in their header.
func (d *document) findTable(headerLine int) {
	table, err := layout.Find(d.head, d.dialect, headerLine)
	d.layout, d.layoutErr = table, d.at(table.Line, err)
	if table.Width < 2 {
		d.content = refusal("it has only one column; separate the cells with tabs, commas or semicolons")
		return
	}
	d.content = recognise(d, byHeader)
	if d.content == nil {
		d.content = &plainFile{d}
	}
}

// readHead reads a document's first rows.
func (r *reader) readHead(ctx context.Context, doc *document, headerLine int) error {
	const enoughCells, mostComments = 100_000, 5000
	rows, cells := 0, 0
	return r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		doc.dialect = reader.Dialect
		// The wider the rows, the fewer are needed.
		for rows < 4 || (rows < 12 && cells < 10*enoughCells) || (rows < 64 && cells < enoughCells) {
			row, err := reader.Next()
			if err != nil {
				return err
			}
			doc.head, cells = append(doc.head, row), cells+len(row.Cells)
			if (row.Line >= headerLine && !row.IsComment()) || len(doc.head) > mostComments || cells > maxTableCells {
				rows++
			}
		}
		return nil
	})
}

// scan opens a document and hands its rows to read, for which io.EOF is no error.
func (r *reader) scan(ctx context.Context, doc *document, count func(int), read func(*text.Reader) error) error {
	content, err := doc.Open(ctx, count)
	if err != nil {
		return err
	}
	defer content.Close()
	if err := read(text.NewReader(doc.Name, content,
		text.Config{Dialect: doc.dialect, Legacy: r.legacy})); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

var errTableTooBig = fmt.Errorf("a table of annotations may have at most %d cells; "+
	"if this is a matrix, give it without --outcomes", maxTableCells)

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
