package ingest

import (
	"context"
	"strings"

	"workbench/internal/ingest/join"
)

// formats lists every format that ingest knows. A file is tried by its first bytes, then by its first rows, then
// by its header, each time in this order. A text file that no format claims is a plain table.
var formats = []format{
	rFormat,
	gctFormat,
	toolFormat,
	olinkFormat,
	maxQuantFormat,
	gdcClinicalFormat,
	condensedSDRFFormat,
	seriesFormat,
	idfFormat,
	quantitationFormat,
	sdrfFormat,
	clinicalFormat,
	refusedFormats,
}

// format says how to recognise the files of one kind. It sets one of its ways, or several.
type format struct {
	// byMagic claims a binary file by its first bytes, after any decompression, and open then makes its content.
	byMagic func(head []byte) bool
	open    func(doc *document) content

	// byFirstRows sees the document's head, and byHeader its layout too. They return nil for a file of another kind.
	byFirstRows func(doc *document) content
	byHeader    func(doc *document) content
}

// content is one file as its format understands it. It also implements those of the interfaces below that apply.
type content interface {
	// holdsMatrix reports whether the file is to be counted among the matrices.
	holdsMatrix() bool
}

// matrixSource can be read as the matrix.
type matrixSource interface {
	// readMatrix fills the reader's result, most simply by keepMatrix. The tables are the annotations of the
	// other files, whose ids help to tell the samples.
	readMatrix(ctx context.Context, r *reader, tables []*join.Table) error
}

// annotationSource can be read as annotations, when it is not a matrix.
type annotationSource interface {
	// readAnnotations returns tables of which at least one should name the samples.
	readAnnotations(ctx context.Context, r *reader) ([]*join.Table, error)
}

// description is read before the matrix is chosen, because the choice depends on it.
type description interface {
	// describe returns the annotations, if it has read any.
	describe(ctx context.Context, r *reader) ([]*join.Table, error)
}

// referrer names other files, which are looked for beside it when it is given alone.
type referrer interface {
	// references returns a test of the names in a folder, or nil if the file names none.
	references(ctx context.Context, r *reader, accession string, wantData bool) func(name string) bool
}

// titled can give the study's title.
type titled interface {
	// title returns "" if the file has none, or is not about the documents that were used.
	title(docs []*document) string
}

// explainer can say why no matrix was found.
type explainer interface {
	whyNoMatrix() error
}

// refusal is the content of a file that is known and cannot be ingested. It says why, and what to do.
type refusal string

func (refusal) holdsMatrix() bool { return false }

// cause leaves out the remedy.
func (r refusal) cause() string {
	cause, _, _ := strings.Cut(string(r), ";")
	return cause
}

// binaryFormat finds the format that claims a file by its first bytes.
func binaryFormat(head []byte) (format, bool) {
	for _, f := range formats {
		if f.byMagic != nil && f.byMagic(head) {
			return f, true
		}
	}
	return format{}, false
}

func isBinaryFormat(head []byte) bool {
	_, found := binaryFormat(head)
	return found
}

// recognise returns the content that the first format to claim a document makes of it, or nil.
func recognise(doc *document, way func(format) func(*document) content) content {
	for _, f := range formats {
		if try := way(f); try != nil {
			if found := try(doc); found != nil {
				return found
			}
		}
	}
	return nil
}

func byFirstRows(f format) func(*document) content { return f.byFirstRows }
func byHeader(f format) func(*document) content    { return f.byHeader }

// is reports whether a document's content has a type, or implements an interface.
func is[T any](doc *document) bool {
	_, ok := doc.content.(T)
	return ok
}

// contentsOf lists the contents that have a type, or implement an interface.
func contentsOf[T any](docs []*document) []T {
	var found []T
	for _, doc := range docs {
		if typed, ok := doc.content.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}
