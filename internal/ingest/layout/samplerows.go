package layout

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
)

// SplitColumns divides the columns of a table with one row a sample into features and annotations.
func (l Table) SplitColumns(id int, flags ColumnFlags) (features, annotations []int) {
	for column, name := range l.Header {
		namesRows := column < leadingColumns && (heading.NamesSubjects(name) || heading.NamesSamples(name))
		switch cells := l.Column(column); {
		case column == id || l.isRowCounter(column, id):
		case heading.Has(flags.Keep, name):
			features = append(features, column)
		case flags.setsAside(name), IsWordy(cells),
			namesRows && !slices.ContainsFunc(cells, isFraction):
			annotations = append(annotations, column)
		default:
			features = append(features, column)
		}
	}
	return features, annotations
}

// oddAtEnds lists the names without a digit that stand before or after a series such as gene1, gene2…
func oddAtEnds(names []string) []string {
	first := slices.IndexFunc(names, heading.HasDigit)
	if first < 0 {
		return nil
	}
	end := len(names)
	for !heading.HasDigit(names[end-1]) {
		end--
	}
	if series := names[first:end]; heading.Series(series) == "" && !items.Most(series, heading.IsFeatureID) {
		return nil
	}
	return slices.Concat(names[:first], names[end:])
}

// setsAside reports whether a heading alone makes a column an annotation, where the samples are in rows.
func (f ColumnFlags) setsAside(name string) bool {
	return !heading.Has(f.Keep, name) && (heading.Has(f.Skip, name) || heading.IsClinical(name) || IsCounterRow(name))
}

// HasGeneColumns recognises measurements of genes in a table that otherwise looks like annotations.
func (l Table) HasGeneColumns() bool {
	const fewest = 5
	var measured []string
	for column, name := range l.Header {
		if !heading.MentionsClinical(name) && slices.ContainsFunc(l.Column(column), isFraction) {
			measured = append(measured, name)
		}
	}
	return len(measured) >= fewest && (heading.AreGeneSymbols(measured) || items.Most(measured, heading.IsFeatureID))
}
