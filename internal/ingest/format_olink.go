package ingest

import (
	"context"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// olinkFormat is an export of Olink's NPX software: wide, with a block of headings above the samples, or long.
var olinkFormat = format{
	byFirstRows: func(doc *document) content {
		if doc.hasRowLabelled("assay") && doc.hasRowLabelled("olinkid") {
			return &olinkWideFile{doc}
		}
		return nil
	},
	byHeader: func(doc *document) content {
		has := func(name string) bool { return heading.IndexSquashed(doc.layout.Header, name) >= 0 }
		if len(doc.layout.Header) <= maxAnnotations && has("SampleID") && has("OlinkID") && has("NPX") {
			return &olinkLongFile{doc}
		}
		return nil
	},
}

var (
	// olinkRemark matches the squashed labels of the rows that describe the assays.
	olinkRemark = lazy.Regexp(`^(panel|assay(warning)?|uniprot(id)?|olinkid|unit|(max|plate)?lod|(plate)?lql|[lu]loq|` +
		`lowestquantifiablelevel|missingdatafreq|normali[sz]ation)$`)
	// olinkControl matches the names of the control wells and of the control assays.
	olinkControl = lazy.Regexp(`(?i)^(control_sample|sample_control|neg(ative)?[_ ]?(ctrl|control)|plate_?(ctrl|` +
		`control)|ipc\b|` +
		`(inc(ubation)?|ext(ension)?|det(ection)?|amp(lification)?) (ctrl|control))`)
)

type olinkLongFile struct{ doc *document }

func (*olinkLongFile) holdsMatrix() bool { return true }

// readMatrix names the features by Assay, unless an assay is on several panels and so has several values.
func (f *olinkLongFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	doc := f.doc
	if doc.layoutErr != nil {
		return doc.layoutErr
	}
	at := func(name string) int { return heading.IndexSquashed(doc.layout.Header, name) }
	labels, err := r.readLongLabels(ctx, doc)
	if err != nil {
		return err
	}
	columns := layout.LongColumns{Sample: at("SampleID"), Feature: at("OlinkID"), Value: at("NPX")}
	if assay := at("Assay"); assay >= 0 && len(labels[assay].Names) == len(labels[columns.Feature].Names) {
		columns.Feature = assay
	}
	if columns.Feature, err = r.namedIDColumn(doc, doc.layout, columns.Feature); err != nil {
		return err
	}
	if r.ValueColumn != "" {
		columns.Value = at(r.ValueColumn)
	}
	if columns.Value < 0 {
		return doc.errorf(doc.layout.Line, "%s", note.NoColumn(r.ValueColumn, "--value-column", doc.layout.Header))
	}
	r.log.Add("format", "%s: Olink export in long format", doc.shortName())
	controls := map[int]bool{}
	for _, column := range items.Filter([]int{columns.Sample, at("Assay")}, func(column int) bool {
		return column >= 0
	}) {
		found := items.Filter(labels[column].Names, olinkControl().MatchString)
		r.noteControls(found)
		isControl := items.Set(found)
		for row := range labels[column].Codes {
			if isControl[labels[column].At(row)] {
				controls[row] = true
			}
		}
	}
	return r.pivot(ctx, doc, labels, columns, controls)
}

func (r *reader) noteControls(names []string) {
	if len(names) > 0 {
		r.log.Add("rows set aside", "Olink's controls: %s", note.Few(names))
	}
}

type olinkWideFile struct{ doc *document }

func (*olinkWideFile) holdsMatrix() bool { return true }

// readMatrix takes the columns that have an OlinkID. The others, such as Plate ID, become annotations.
func (f *olinkWideFile) readMatrix(ctx context.Context, r *reader, _ []*join.Table) error {
	doc := f.doc
	rows, err := r.readRows(ctx, doc, nil)
	if err != nil {
		return err
	}
	labelled := func(label string) int {
		return slices.IndexFunc(rows, func(row text.Row) bool { return heading.Squash(row.Cells[0]) == label })
	}
	assays, ids := rows[labelled("assay")], rows[labelled("olinkid")]
	p := plan{Table: layout.Below(assays, rows, doc.dialect), skip: ids.Line, notData: map[int]bool{}}
	for column := 1; column < len(p.Header); column++ {
		if strings.HasPrefix(ids.Cell(column), "OID") && !olinkControl().MatchString(p.Header[column]) {
			p.values = append(p.values, column)
		} else {
			p.texts = append(p.texts, column)
		}
	}
	p.Body = items.Filter(p.Body, func(row text.Row) bool {
		isControl := olinkControl().MatchString(row.Cells[0])
		if isControl {
			r.noteControls(row.Cells[:1])
		}
		p.notData[row.Line] = isControl || row.Cells[0] == "" || olinkRemark().MatchString(heading.Squash(row.Cells[0]))
		return row.Line > ids.Line && !p.notData[row.Line]
	})
	r.log.Add("format", "%s: Olink export with samples in rows", doc.shortName())
	loaded, texts, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	return r.keepSampleRows(doc, p, loaded, texts, nil)
}
