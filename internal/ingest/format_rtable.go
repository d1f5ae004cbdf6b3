package ingest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/input"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/rdata"
)

// readTable reads a data frame or a matrix. Neither says which way it lies or which columns are
// clinical, so it is written as text, with every number exact, and judged as any table is. What R
// does know, such as the header and the factors, is passed on as the flags that a user would give.
func (f *rFile) readTable(
	ctx context.Context, r *reader, part rdata.Part, beside []neighbour, tables []*join.Table,
) error {
	given := r.Options
	defer func() { r.Options = given }()
	r.Separator, r.HeaderLine, r.Decimal = "tab", 1, "point"
	table := r.withIDs(part.Table)
	if len(table.Columns) < 2 {
		return f.named(errors.New("the table has ids and no values; check it in R, and save it again"))
	}
	r.SkipColumns = slices.Concat(r.SkipColumns, r.codedFactors(table))
	tables, err := r.settleDirection(part.Table, beside, tables)
	if err != nil {
		return f.named(err)
	}

	pipe, writer := io.Pipe()
	defer pipe.Close()
	go func() { writer.CloseWithError(table.WriteText(writer)) }()
	finder := input.Finder{Stdin: pipe}
	defer finder.Close()
	files, err := finder.Find(ctx, "-")
	if err != nil {
		return f.named(err)
	}
	doc := &document{File: files[0]}
	doc.Name, doc.Base, doc.Origin = withinFile(f.doc.Name, part), f.label(part), f.doc.Origin
	r.total += int(doc.Size - f.doc.Size)
	if err := r.probe(ctx, doc, true); err != nil {
		return err
	}
	source, ok := doc.content.(matrixSource)
	if reason, refused := doc.content.(refusal); refused {
		return fmt.Errorf("%s cannot be read: %s", doc.Name, reason)
	} else if !ok {
		source = &plainFile{doc}
	}
	if err := source.readMatrix(ctx, r, tables); err != nil {
		return err
	}

	for i, told := range r.log {
		r.log[i].Text = strings.Replace(told.Text, doc.Base+": delimited table", doc.Base+": table", 1)
	}
	f.doc.layout.Header, f.doc.tables = doc.layout.Header, doc.tables
	for _, annotations := range doc.tables {
		annotations.Workbook = true // As in a workbook, real numbers have a point.
	}
	if len(part.SetAside) > 0 {
		r.log.Warn("columns set aside", "neither numbers nor text: %s", note.Few(part.SetAside))
	}
	return nil
}

// withIDs returns a table that has its ids among its columns: its row names, or else a
// column of its own, or else the numbers of its rows. Unnamed columns are V1, V2…, as in write.csv.
func (r *reader) withIDs(table *rdata.Table) *rdata.Table {
	result := &rdata.Table{Rows: table.Rows, Columns: slices.Clone(table.Columns)}
	if !hasColumnNames(table) {
		for i := range result.Columns {
			result.Columns[i].Name = unnamedColumn(i)
		}
	}
	labels := rdata.Column{Texts: tidied(table.Rows, table.RowName)}
	if isNumbered(table) {
		names, id := tidiedNames(result), idColumnOf(table)
		switch {
		case r.FeatureColumn != "", r.SampleColumn != "" && heading.Has(names, r.SampleColumn):
			return result
		case id >= 0 && heading.NamesIDs(names[id]):
			return result
		case id >= 0:
			r.FeatureColumn = names[id]
			return result
		}
		labels.Name = "row number"
		r.FeatureColumn = labels.Name
	}
	result.Columns = slices.Insert(result.Columns, 0, labels)
	return result
}

func unnamedColumn(i int) string { return "V" + strconv.Itoa(i+1) }

func hasColumnNames(table *rdata.Table) bool {
	return slices.ContainsFunc(table.Columns, func(c rdata.Column) bool { return c.Name != "" })
}

// isNumbered reports whether a table's rows have only R's numbers, which have gaps after filtering.
func isNumbered(table *rdata.Table) bool {
	return table.RowNames == nil || join.IsIndex("", table.RowNames)
}

// idColumnOf finds a column that is headed as ids, or else one of text that never repeats. It may be -1.
func idColumnOf(table *rdata.Table) int {
	isFraction := func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) }
	for i, column := range table.Columns {
		name := column.Name
		headed := heading.NamesFeatures(name) || heading.NamesSamples(name) || heading.NamesSubjects(name) ||
			(heading.NamesIDs(name) && (i == 0 || column.Texts != nil))
		if headed && !slices.ContainsFunc(column.Numbers, isFraction) {
			return i
		}
	}
	return slices.IndexFunc(table.Columns, func(column rdata.Column) bool {
		return 10*len(join.Distinct(column.Texts)) > 9*table.Rows && !heading.IsClinical(column.Name) &&
			!layout.IsNumeric(column.Texts)
	})
}

// codedFactors names the factors whose levels are numbers, such as 0 and 1, in a table of real numbers.
func (r *reader) codedFactors(table *rdata.Table) []string {
	if !items.Most(table.Columns[1:], holdsNumbers) {
		return nil
	}
	var names []string
	for i, name := range tidiedNames(table) {
		if column := table.Columns[i]; column.Factor && layout.IsNumeric(column.Texts) && !heading.NamesIDs(name) &&
			!heading.Has(r.KeepColumns, name) {
			names = append(names, name)
		}
	}
	return names
}

func holdsNumbers(column rdata.Column) bool { return column.Numbers != nil }

// holdsMeasurements tells a matrix from a sheet of samples. More is asked of a file that came with others.
func holdsMeasurements(table *rdata.Table, alone bool) bool {
	const moreThanASheet = 50
	measurements := items.Count(table.Columns, func(column rdata.Column) bool {
		return holdsNumbers(column) && !heading.IsClinical(column.Name) && !heading.NamesIDs(column.Name)
	})
	if (layout.Table{Header: table.ColumnNames()}).LooksLikeAnnotations() {
		return measurements > moreThanASheet || (alone && 2*measurements >= len(table.Columns))
	}
	return alone || measurements > 1
}
