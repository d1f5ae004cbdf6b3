package ingest

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// gctFormat is the Broad Institute's GCT, versions 1.2 and 1.3.
var gctFormat = format{byFirstRows: func(doc *document) content {
	if version := doc.head[0].Cells[0]; version == "#1.2" || version == "#1.3" {
		return &gctFile{doc}
	}
	return nil
}}

type gctFile struct{ doc *document }

func (*gctFile) holdsMatrix() bool { return true }

// gctHead is everything above the values of a GCT file.
type gctHead struct {
	plan
	version  string
	features int
	tables   []*join.Table // none without column annotations
}

func (r *reader) readGCTHead(ctx context.Context, doc *document) (gctHead, error) {
	head := gctHead{version: doc.head[0].Cells[0][1:]}
	sizes, err := gctSizes(doc)
	if err != nil {
		return head, err
	}
	features, samples, rowNotes, columnNotes := sizes[0], sizes[1], sizes[2], sizes[3]
	const sampleOfValues = 12
	wanted := 3 + columnNotes + sampleOfValues
	rows, err := r.readRows(ctx, doc, func(text.Row) bool { wanted--; return wanted == 0 })
	if err != nil {
		return head, err
	}
	if len(rows) < 3+columnNotes {
		return head, doc.errorf(rows[len(rows)-1].Line,
			"the file ends before its values, so it was cut short; get it again")
	}
	head.features, head.Table = features, layout.Below(rows[2], rows, doc.dialect)
	if len(head.Header) != 1+rowNotes+samples {
		return head, doc.errorf(head.Line, "line %d declares %d samples after %d other columns, "+
			"but the header has %d columns in all; correct the sizes",
			rows[1].Line, samples, 1+rowNotes, len(head.Header))
	}
	head.values = items.Sequence(1+rowNotes, len(head.Header))
	if columnNotes == 0 {
		return head, nil
	}
	table := newTable(doc, "GCT column annotations", head.Line, slices.Repeat(rows[2:3], samples))
	table.Key = "GCT column"
	table.Columns = []join.Column{{Name: table.Key, Role: join.KeyOnly, Cells: head.Header[1+rowNotes:]}}
	for _, row := range rows[3 : 3+columnNotes] {
		if err := checkRow(doc, head.Table, row); err != nil {
			return head, err
		}
		table.Columns = append(table.Columns,
			join.Column{Name: row.Cells[0], Cells: withoutGCTGaps(row.Cells[1+rowNotes : len(head.Header)])})
	}
	head.tables = []*join.Table{table}
	head.Line, head.Body = rows[2+columnNotes].Line, rows[3+columnNotes:]
	return head, nil
}

// withoutGCTGaps writes NA for -666, which is what cmapPy and its relatives write for a missing annotation.
func withoutGCTGaps(cells []string) []string {
	for i, cell := range cells {
		if value, ok := number.Parse(cell, number.Either); ok && value == -666 {
			cells[i] = "NA"
		}
	}
	return cells
}

// gctSizes reads line 2: features, samples, row annotations and column annotations.
func gctSizes(doc *document) ([4]int, error) {
	sizes := [4]int{2: 1} // 1.2 has one row annotation, Description
	if len(doc.head) < 2 {
		return sizes, doc.errorf(1, "the file ends after its first line, so it was cut short; get it again")
	}
	row := doc.head[1]
	cells := strings.Fields(strings.Join(row.Cells, " "))
	valid := len(cells) == 2 || (len(cells) == 4 && doc.head[0].Cells[0] == "#1.3")
	if doc.head[0].Cells[0] == "#1.3" {
		sizes[2] = 0
	}
	for i := 0; valid && i < len(cells); i++ {
		size, err := strconv.ParseUint(cells[i], 10, 40)
		sizes[i], valid = int(size), err == nil
	}
	switch {
	case !valid:
		return sizes, doc.errorf(row.Line,
			"a GCT file gives its sizes here (two numbers for #1.2, four for #1.3), not %s; correct the line",
			note.Few(cells))
	case sizes[0] > maxRows || sizes[1] > text.MaxColumns || sizes[0]*sizes[1] > maxCells || sizes[3] > maxAnnotations:
		return sizes, doc.errorf(row.Line,
			"the sizes are above the limits of %d rows, %d values and %d annotations; keep fewer",
			maxRows, maxCells, maxAnnotations)
	}
	return sizes, nil
}

func (f *gctFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	doc := f.doc
	if err := r.refuseSamplesInRows(doc); err != nil {
		return err
	}
	head, err := r.readGCTHead(ctx, doc)
	if err != nil {
		return err
	}
	r.log.Add("format", "%s: GCT %s", doc.shortName(), head.version)
	samples := len(head.values)
	if aside := head.Header[1 : len(head.Header)-samples]; len(aside) > 0 {
		r.log.Add("columns set aside", "%s", note.Many(aside))
	}
	rows, err := r.readColumns(ctx, doc, head.plan, cohort.Pick(head.Header, head.values))
	if err == nil && rows != head.features {
		return doc.errorf(doc.head[1].Line, "this line declares %d features, but the file has %d; "+
			"get it again if it was cut short, or correct the sizes", head.features, rows)
	}
	doc.tables = head.tables
	return err
}

func (f *gctFile) readAnnotations(ctx context.Context, r *reader) ([]*join.Table, error) {
	head, err := r.readGCTHead(ctx, f.doc)
	if err == nil && head.tables == nil && f.doc.Named {
		err = fmt.Errorf("%s has no column annotations; give the outcomes as a table with one row a sample", f.doc.Name)
	}
	return head.tables, err
}
