package layout

import (
	"slices"

	"workbench/internal/ingest/heading"
)

// LooksLikeMatrix is true of a table that is mostly unexplained numbers.
func (l Table) LooksLikeMatrix() bool {
	var numeric []string
	words := 0
	for column := 1; column < min(len(l.Header), 2*wideTable); column++ {
		switch name, cells := l.Header[column], l.Column(column); {
		case heading.DescribesFeatures(name) || heading.NamesFeatures(name):
		case IsNumeric(cells):
			numeric = append(numeric, name)
		case IsWordy(cells):
			words++
		}
	}
	numbers := len(numeric)
	if numbers == 0 {
		return false
	}
	corner := l.Header[0]
	samplesInHeader := numbers > max(2, words) && heading.Series(numeric) != "" &&
		!slices.ContainsFunc(numeric, heading.IsClinical) &&
		!heading.NamesSamples(corner) && !heading.NamesSubjects(corner)
	if heading.NamesFeatures(corner) || samplesInHeader {
		return 2*numbers >= words
	}
	return numbers > words && (numbers > wideTable || !slices.ContainsFunc(l.Header, heading.IsClinical))
}

// LooksLikeAnnotations is true of a table whose headings speak of samples, patients or clinical variables.
func (l Table) LooksLikeAnnotations() bool {
	return len(l.Header) > 0 && !heading.NamesFeatures(l.Header[0]) &&
		slices.ContainsFunc(l.Header, func(name string) bool {
			return heading.IsClinical(name) || heading.NamesSamples(name) || heading.NamesSubjects(name)
		})
}

// HoldsOneSample recognises a table of one sample's values, where no SDRF says so.
func (l Table) HoldsOneSample() bool {
	if len(l.Header) < 2 || len(l.Header) > 30 || l.IsLong() {
		return false
	}
	if heading.NamesSamples(l.Header[0]) || heading.NamesSubjects(l.Header[0]) {
		return false
	}
	return (l.Guessed && len(l.Header) == 2) || l.IsFeatureCountsOfOne() ||
		slices.ContainsFunc(l.Header[1:], NamesSignal)
}

// IsFeatureCountsOfOne recognises what featureCounts writes for a single BAM file.
func (l Table) IsFeatureCountsOfOne() bool {
	return len(l.Header) == 7 && l.Header[0] == "Geneid" && l.Header[5] == "Length"
}
