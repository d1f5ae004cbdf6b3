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
		case heading.Has(flags.Skip, name) || heading.IsClinical(name) || IsWordy(cells),
			namesRows && !slices.ContainsFunc(cells, isFraction):
			annotations = append(annotations, column)
		default:
			features = append(features, column)
		}
	}
	return features, annotations
}

// OddAtEnds lists the names without a digit that stand before or after a series such as gene1, gene2…
func OddAtEnds(names []string) []string {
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
