package ingest

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

const (
	tableBegin = "!series_matrix_table_begin"
	tableEnd   = "!series_matrix_table_end"
)

func isTableBegin(row text.Row) bool { return strings.EqualFold(row.Cells[0], tableBegin) }

// seriesFormat is GEO's series matrix: descriptions of the series and its samples, then a table of values.
var seriesFormat = format{byFirstRows: func(doc *document) content {
	for _, row := range doc.head {
		if strings.HasPrefix(row.Cells[0], "!Series_") || strings.HasPrefix(row.Cells[0], "!Sample_") ||
			isTableBegin(row) {
			return &seriesFile{doc: doc}
		}
	}
	return nil
}}

// seriesFile is what a series matrix says above its values.
type seriesFile struct {
	doc        *document
	studyTitle string
	platforms  []string
	rowCount   int          // as the first sample declares
	layout     layout.Table // of the values; it has no body in most sequencing studies
}

func (f *seriesFile) holdsMatrix() bool { return len(f.layout.Body) > 0 }

func (f *seriesFile) title([]*document) string {
	if !f.doc.used {
		return ""
	}
	return f.studyTitle
}

func (f *seriesFile) whyNoMatrix() error {
	return fmt.Errorf("%s: the series' table is empty, as is usual for RNA-seq, where the counts are a separate "+
		"supplementary file; download that, and %s", f.doc.Name, giveAsOutcomes)
}

// describe reads the descriptions of a series and its samples.
func (f *seriesFile) describe(ctx context.Context, r *reader) ([]*join.Table, error) {
	doc := f.doc
	const sampleOfValues = 12
	afterBegin := -1
	rows, err := r.readRows(ctx, doc, func(row text.Row) bool {
		if afterBegin >= 0 || isTableBegin(row) {
			afterBegin++
		}
		return afterBegin > sampleOfValues || row.Cells[0] == tableEnd
	})
	if err != nil {
		return nil, err
	}
	begin, last := slices.IndexFunc(rows, isTableBegin), rows[len(rows)-1]
	if begin < 0 || (afterBegin <= sampleOfValues && last.Cells[0] != tableEnd) {
		return nil, doc.errorf(last.Line, "the file ends without %s, so it was cut short; download it again", tableEnd)
	}
	values := items.Filter(rows[begin+1:], func(row text.Row) bool { return row.Cells[0] != tableEnd })
	if len(values) > 0 {
		f.layout = layout.Below(values[0], values, doc.dialect)
	}
	for _, row := range rows[:begin] {
		switch row.Cells[0] {
		case "!Series_title":
			f.studyTitle = row.Cell(1)
		case "!Series_platform_id":
			f.platforms = append(f.platforms, row.Cell(1))
		case "!Sample_data_row_count":
			f.rowCount, _ = strconv.Atoi(row.Cell(1)) // only a check
		}
	}
	table, err := seriesTable(doc, items.Filter(rows[:begin], func(row text.Row) bool {
		return strings.HasPrefix(row.Cells[0], "!Sample_")
	}))
	return []*join.Table{table}, err
}

// seriesTable turns the !Sample_ rows, one cell a sample, into annotations.
func seriesTable(doc *document, rows []text.Row) (*join.Table, error) {
	at := slices.IndexFunc(rows, func(row text.Row) bool { return row.Cells[0] == "!Sample_geo_accession" })
	if at < 0 || len(text.Trimmed(rows[at].Cells)) < 2 {
		return nil, doc.errorf(doc.head[0].Line,
			"the series has no !Sample_geo_accession line that names its samples; download it again")
	}
	accessions := layout.Below(rows[at], nil, doc.dialect)
	samples := len(accessions.Header) - 1
	table := newTable(doc, "GEO series", accessions.Line, slices.Repeat(rows[at:at+1], samples))
	table.Key = "geo_accession"
	outcomes, details := keyedColumns{rows: samples}, keyedColumns{rows: samples}
	for _, row := range rows {
		name := strings.TrimPrefix(row.Cells[0], "!Sample_")
		channel, isCharacteristic := strings.CutPrefix(name, "characteristics_")
		role, kept := seriesRoles[strings.TrimRight(name, "_0123456789")]
		if !isCharacteristic && !kept {
			continue
		}
		if err := checkRow(doc, accessions, row); err != nil {
			return nil, err
		}
		for sample, content := range row.Cells[1 : 1+samples] {
			switch key, value := splitCharacteristic(content, name, channel); {
			case content == "":
			case isCharacteristic:
				outcomes.put(key, sample, value, join.Outcome)
			case name == "relation":
				details.put(name, sample, content[strings.LastIndexAny(content, "/= ")+1:], role)
			default:
				details.put(name, sample, content, role)
			}
		}
		if len(outcomes.columns)+len(details.columns) > maxAnnotations {
			return nil, doc.errorf(row.Line, "%v", errTooManyAnnotations)
		}
	}
	table.Columns = slices.Concat(outcomes.columns, details.columns)
	return table, nil
}

// seriesRoles lists the rows, besides the characteristics, that describe or name a sample.
var seriesRoles = map[string]join.Role{
	"geo_accession": join.Name, "title": join.Name, "description": join.Detail,
	"source_name_ch": join.Detail, "organism_ch": join.Detail, "label_ch": join.Detail, "platform_id": join.Detail,
	"relation": join.KeyOnly,
}

// splitCharacteristic divides "age: 49". The key comes from the cell and not from
// the row, because a sample that lacks one has its later cells moved up.
func splitCharacteristic(content, rowName, channel string) (key, value string) {
	key, value, found := strings.Cut(content, ":")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	switch {
	case !found || key == "" || strings.HasPrefix(value, "//"):
		return rowName, content
	case channel != "ch1":
		return fmt.Sprintf("%s (%s)", key, channel), value
	}
	return key, value
}

func (f *seriesFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	doc := f.doc
	if err := r.refuseSamplesInRows(doc); err != nil {
		return err
	}
	r.log.Add("format", "%s: GEO series matrix", doc.shortName())
	if len(f.platforms) > 1 {
		r.log.Warn("platforms", "the series has %d platforms (%s) and this file holds one; "+
			"ingest each other platform's file as its own dataset",
			len(f.platforms), note.Few(f.platforms))
	}
	p := plan{Table: f.layout, end: tableEnd}
	p.values = items.Sequence(1, len(p.Header))
	if len(p.values) == 0 {
		return doc.errorf(p.Line, "the table names no samples; download the file again")
	}
	rows, err := r.readColumns(ctx, doc, p, p.Header[1:])
	if err == nil && rows < f.rowCount {
		r.log.Warn("rows", "the series declares %d rows and its table has %d", f.rowCount, rows)
	}
	return err
}
