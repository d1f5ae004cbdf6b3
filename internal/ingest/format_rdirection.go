package ingest

import (
	"errors"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/rdata"
)

// describes reports whether a neighbour has the names of one side of a matrix or, where either lacks names, its length.
func (n neighbour) describes(names []string, length int) bool {
	if items.Most(names, heading.IsFeatureID) {
		return false
	}
	return n.names(names, "") || (n.Rows == length && (names == nil || n.lacksIDs()))
}

// sidesOf returns the ids of a table's rows and the names of its numeric columns, each nil if there are none.
func sidesOf(table *rdata.Table) (rows, columns []string) {
	if id := idColumnOf(table); id >= 0 && isNumbered(table) {
		rows = tidied(table.Rows, table.Columns[id].Cell)
	} else if table.RowNames != nil {
		rows = tidied(table.Rows, table.RowName)
	}
	if hasColumnNames(table) {
		columns = tidiedNames(&rdata.Table{Columns: items.Filter(table.Columns, holdsNumbers)})
	}
	return rows, columns
}

// settleDirection sets SamplesIn where the file shows it and other files' ids do not,
// and returns their tables with those of the neighbours that name the columns.
//
// The samples are on the side that the neighbours describe. A neighbour might also
// describe the features, so unless its names speak of samples it counts only for the shorter side.
func (r *reader) settleDirection(table *rdata.Table, beside []neighbour, tables []*join.Table) ([]*join.Table, error) {
	rows, columns := sidesOf(table)
	width := items.Count(table.Columns, holdsNumbers)
	settled := r.SamplesIn != "" || r.axisOf(rows, tables).Fit.Strong || r.axisOf(columns, tables).Fit.Strong
	if sure := items.Filter(beside, neighbour.saysSamples); len(sure) > 0 {
		beside = sure
	}
	var inRows, inColumns bool
	for _, n := range beside {
		inRows = inRows || (n.describes(rows, table.Rows) && (n.saysSamples() || table.Rows <= width))
		inColumns = inColumns || (n.describes(columns, width) && (n.saysSamples() || width <= table.Rows))
		if n.names(columns, r.SampleColumn) {
			tables = append(slices.Clip(tables), n.table)
		}
	}
	switch {
	case settled:
	case inRows && inColumns:
		return nil, errors.New("the objects beside the matrix fit both its rows and its columns; " + askDirection)
	case inColumns:
		r.SamplesIn = "columns"
	case inRows, isSheetOfSamples(table):
		r.SamplesIn = "rows"
	case rows == nil && table.Rows < layout.LongTable && !items.Most(columns, heading.IsSampleID) &&
		!items.Most(columns, heading.IsFeatureID):
		return nil, errors.New("the rows have no names, so they may be the samples or the features; " + askDirection)
	}
	return tables, nil
}

const askDirection = "settle it with --samples-in rows or --samples-in columns"

// isSheetOfSamples recognises a data frame whose rows have no ids, as features would, and have a class or a diagnosis.
func isSheetOfSamples(table *rdata.Table) bool {
	return isNumbered(table) && idColumnOf(table) < 0 && table.Rows < layout.LongTable &&
		slices.ContainsFunc(table.Columns, func(column rdata.Column) bool {
			return heading.IsClinical(column.Name) || (column.Factor && !heading.DescribesFeatures(column.Name))
		})
}
