package layout

import (
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
)

// More columns than wideTable are likelier to be features than samples.
const wideTable = 100

// LongTable is a number of rows beyond which they are surely features.
const LongTable = 5000

// Axis is the names along one side of a matrix, and what the annotations say of them.
type Axis struct {
	Names  []string
	Fit    join.Fit // how well the annotations' ids match them
	Headed bool     // they are the headings of a transposed table of annotations
}

// SamplesInRows decides which way a matrix lies: from where the annotations' ids appear, and failing that from
// the names and the shape. The corner is the heading of the rows' labels. The error says why it cannot tell.
func SamplesInRows(corner string, columns, rows Axis, annotated bool) (bool, error) {
	saysSamples := heading.NamesSamples(corner) || heading.NamesSubjects(corner)
	switch inHeader, inRows := len(columns.Fit.Matched) > 0, len(rows.Fit.Matched) > 0; {
	case inHeader && inRows && columns.Fit.Strong != rows.Fit.Strong:
		return rows.Fit.Strong, nil
	case inHeader && inRows && columns.Fit.Numbers != rows.Fit.Numbers:
		return columns.Fit.Numbers, nil
	case inHeader && inRows:
		return false, unsureOfDirection("the outcomes' ids appear both in the header and in the first column")
	case inRows:
		return !heading.NamesFeatures(corner) || (rows.Fit.Strong && !rows.Fit.Numbers), nil
	case inHeader || columns.Headed:
		return false, nil
	case rows.Headed, saysSamples && len(columns.Names) > len(rows.Names):
		return true, nil
	case heading.NamesFeatures(corner), rows.mostly(heading.IsFeatureID), columns.mostly(heading.IsSampleID):
		return false, nil
	case columns.mostly(heading.IsFeatureID), rows.mostly(heading.IsSampleID):
		return true, nil
	case heading.AreGeneSymbols(rows.Names):
		return false, nil
	case len(rows.Names) < LongTable && heading.AreGeneSymbols(columns.Names):
		return true, nil
	case annotated: // The join will fail either way, and show the ids.
		return false, nil
	case len(rows.Names) < LongTable && slices.ContainsFunc(columns.Names, heading.DescribesPatients):
		return true, nil
	case saysSamples && len(rows.Names) < LongTable:
		return false, unsureOfDirection("the first column is headed " + note.Quote(corner) + noOutcomes)
	case len(rows.Names) < LongTable && looksTransposed(columns, rows):
		return false, unsureOfDirection("the rows are named like samples" + noOutcomes)
	case len(columns.Names) > wideTable && len(columns.Names) > 2*len(rows.Names):
		return false, unsureOfDirection("the table is far wider than long" + noOutcomes)
	}
	return false, nil
}

func (a Axis) mostly(accept func(string) bool) bool { return items.Most(a.Names, accept) }

// looksTransposed is true of varied headings over rows that are numbered as samples are, and of a column of
// sample ids beside the first.
func looksTransposed(columns, rows Axis) bool {
	const many = 20
	numbered := rows.mostly(heading.MayBeSampleID) ||
		len(columns.Names) > many && heading.Series(rows.Names) != "" && rows.mostly(heading.MayBeNumberedSample)
	return numbered && heading.AreVaried(columns.Names) || slices.ContainsFunc(columns.Names, heading.NamesSampleIDs)
}

const noOutcomes = " and no outcomes show which ids are samples"

func unsureOfDirection(reason string) error {
	return fmt.Errorf("%s, so the samples may be in rows or in columns; "+
		"settle it with --samples-in rows or --samples-in columns", reason)
}
