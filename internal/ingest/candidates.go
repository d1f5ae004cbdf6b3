package ingest

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
)

// findCandidates lists the matrices and marks their documents as claimed. If the
// user insists that there is a matrix, a lone table is one whatever it looks like.
func findCandidates(docs []*document, insisted bool) []candidate {
	var candidates []candidate
	for _, doc := range docs {
		candidates = append(candidates, listedTables(doc.study, docs)...)
		for _, other := range docs {
			if doc.study.raw == nil {
				break
			}
			name := plainFileName(other.Base)
			other.claimed = other.claimed || doc.study.raw[name] && !isDerived(other, docs) && !other.Named
		}
	}
	candidates = addUnlistedTables(candidates, filter(docs, func(doc *document) bool { return !doc.claimed && isSampleTable(doc) }))
	plain := filter(docs, func(doc *document) bool { return doc.kind == plainTable && !doc.claimed })
	matrices := filter(docs, func(doc *document) bool {
		return !doc.claimed && (doc.kind == gct || doc.kind == quantitationMatrix || len(doc.series.layout.body) > 0 ||
			(doc.kind == plainTable && (looksLikeMatrix(doc.layout) || isDerived(doc, docs))))
	})
	if len(matrices)+len(candidates) == 0 && len(plain) > 0 && (insisted || len(plain) == 1 && !looksLikeAnnotations(plain[0].layout)) {
		matrices = plain
	}
	const tooManyToCompare = 30
	for _, doc := range matrices {
		if len(matrices) > tooManyToCompare || !slices.ContainsFunc(matrices, func(other *document) bool { return annotates(doc, other) }) {
			doc.claimed = true
			candidates = append(candidates, candidate{docs: []*document{doc}})
		}
	}
	return candidates
}

// addUnlistedTables adds sample tables that no SDRF names: to the SDRF's set if they are of its kind, else as a set of their own.
func addUnlistedTables(sets []candidate, docs []*document) []candidate {
	if len(sets) > 1 || len(sets)+len(docs) < 2 {
		return sets
	}
	listed := len(sets) == 1
	if !listed {
		sets = []candidate{{}}
	}
	for _, doc := range docs {
		if !listed || slices.Equal(doc.layout.header, sets[0].docs[0].layout.header) {
			doc.claimed = true
			sets[0].docs, sets[0].samples = append(sets[0].docs, doc), append(sets[0].samples, "")
		}
	}
	return sets
}

// isDerived reports whether an SDRF names a document as processed data.
func isDerived(doc *document, docs []*document) bool {
	name := plainFileName(doc.Base)
	return slices.ContainsFunc(docs, func(other *document) bool {
		return slices.ContainsFunc(other.study.derived, func(files []string) bool { return slices.Contains(files, name) })
	})
}

// looksLikeMatrix is true of a table that is mostly unexplained numbers.
func looksLikeMatrix(l layout) bool {
	var numeric []string
	words := 0
	for column := 1; column < min(len(l.header), 2*wideTable); column++ {
		switch name, cells := l.header[column], columnOf(l.body, column); {
		case heading.DescribesFeatures(name) || heading.NamesFeatures(name):
		case isNumeric(cells):
			numeric = append(numeric, name)
		case isWordy(cells):
			words++
		}
	}
	numbers := len(numeric)
	if numbers == 0 {
		return false
	}
	corner := l.header[0]
	samplesInHeader := numbers > max(2, words) && seriesOf(numeric) != "" && !slices.ContainsFunc(numeric, heading.IsClinical) &&
		!heading.NamesSamples(corner) && !heading.NamesSubjects(corner)
	if heading.NamesFeatures(corner) || samplesInHeader {
		return 2*numbers >= words
	}
	return numbers > words && (numbers > wideTable || !slices.ContainsFunc(l.header, heading.IsClinical))
}

func looksLikeAnnotations(l layout) bool {
	return len(l.header) > 0 && !heading.NamesFeatures(l.header[0]) && slices.ContainsFunc(l.header, func(name string) bool {
		return heading.IsClinical(name) || heading.NamesSamples(name) || heading.NamesSubjects(name)
	})
}

// annotates reports whether a table of numbers is outcomes for another: its rows
// are the other's columns, or they are the other's rows and it is far narrower.
func annotates(doc, matrix *document) bool {
	l, other := doc.layout, matrix.layout
	if doc == matrix || doc.kind != plainTable || len(l.header) == 0 || heading.NamesFeatures(l.header[0]) {
		return false
	}
	saysSamples := looksLikeAnnotations(l)
	if matrix.kind != plainTable || len(other.header) == 0 {
		names := slices.Clone(matrix.series.layout.header)
		for _, row := range matrix.head[:min(3, len(matrix.head))] {
			names = append(names, row.Cells...)
		}
		return saysSamples || len(join.NewIDs(names).Fit("", headTable(doc)).Matched) > 0
	}
	if saysSamples && !looksLikeAnnotations(other) {
		return true
	}
	rows := headTable(doc)
	if join.NewIDs(other.header).Fit("", rows).Strong {
		return !join.NewIDs(l.header).Fit("", headTable(matrix)).Strong // else each is the other, transposed
	}
	return (saysSamples && len(other.header) > len(l.header) || len(other.header) > 10*len(l.header)) &&
		len(join.NewIDs(columnOf(other.body, max(0, idColumn(other)))).Fit("", rows).Matched) > 0
}
