package ingest

import (
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
)

// findCandidates lists the matrices and marks their documents as claimed.
// Tables that have the given value column, if there is one, hold a sample each.
func findCandidates(docs []*document, valueColumn string) []candidate {
	var candidates []candidate
	studies := studiesOf(docs)
	derived := derivedFiles(studies)
	for _, study := range studies {
		candidates = append(candidates, listedTables(study, docs)...)
		for _, doc := range docs {
			doc.claimed = doc.claimed || study.raw.has(doc) && !derived.has(doc) && !doc.Named
		}
	}
	listed := len(candidates) > 0
	candidates = addUnlistedTables(candidates, items.Filter(docs, func(doc *document) bool {
		l := doc.layout
		named := valueColumn != "" && heading.Has(l.Header, valueColumn) && !l.IsLong() && !l.LooksLikeAnnotations()
		guessed := doc.isPlain() && doc.Sheet == nil && (l.HoldsOneSample() || named)
		return !doc.claimed && (guessed || listed && is[*toolFile](doc))
	}))
	candidates = append(candidates, toolSets(docs)...)
	return append(candidates, claimMatrices(items.Filter(docs, func(doc *document) bool {
		return !doc.claimed && (doc.content.holdsMatrix() || doc.isPlain() && derived.has(doc))
	}))...)
}

// lastResorts is for when nothing looks like a matrix. A lone table is one unless it looks like annotations,
// and any table may be if the user insists that there is one.
func lastResorts(docs []*document, insisted bool) []candidate {
	plain := items.Filter(docs, func(doc *document) bool { return doc.isPlain() && !doc.claimed })
	if insisted {
		return claimMatrices(plain)
	}
	if len(plain) == 1 && (!plain[0].layout.LooksLikeAnnotations() || plain[0].layout.HasGeneColumns()) {
		return claimMatrices(plain)
	}
	return nil
}

// claimMatrices makes a candidate of each document that is not the outcomes of another.
func claimMatrices(matrices []*document) []candidate {
	var candidates []candidate
	const tooManyToCompare = 30
	for _, doc := range matrices {
		if len(matrices) > tooManyToCompare ||
			!slices.ContainsFunc(matrices, func(other *document) bool { return annotates(doc, other) }) {
			doc.claimed = true
			candidates = append(candidates, candidate{docs: []*document{doc}})
		}
	}
	return candidates
}

// addUnlistedTables adds sample tables that no SDRF names: to the SDRF's set if they are of its kind, else as a set
// of their own.
func addUnlistedTables(sets []candidate, docs []*document) []candidate {
	if len(sets) > 1 || len(sets)+len(docs) < 2 {
		return sets
	}
	listed := len(sets) == 1
	if !listed {
		sets = []candidate{{}}
	}
	for _, doc := range docs {
		if !listed || slices.Equal(doc.layout.Header, sets[0].docs[0].layout.Header) {
			sets[0].add(doc, "")
		}
	}
	return sets
}

// annotates reports whether a table of numbers is outcomes for another: its rows
// are the other's columns, or they are the other's rows and it is far narrower.
func annotates(doc, matrix *document) bool {
	l, other := doc.layout, matrix.layout
	if doc == matrix || !doc.isPlain() || len(l.Header) == 0 || heading.NamesFeatures(l.Header[0]) {
		return false
	}
	saysSamples := l.LooksLikeAnnotations()
	if !matrix.isPlain() || len(other.Header) == 0 {
		var names []string
		for _, table := range matrix.tables {
			if key := table.Column(table.Key); key != nil {
				names = append(names, key.Cells...)
			}
		}
		for _, row := range matrix.head[:min(3, len(matrix.head))] {
			names = append(names, row.Cells...)
		}
		return saysSamples || len(join.NewIDs(names).Fit("", headTable(doc)).Matched) > 0
	}
	if saysSamples && !other.LooksLikeAnnotations() {
		return true
	}
	rows := headTable(doc)
	if join.NewIDs(other.Header).Fit("", rows).Strong {
		return !join.NewIDs(l.Header).Fit("", headTable(matrix)).Strong // else each is the other, transposed
	}
	return (saysSamples && len(other.Header) > len(l.Header) || len(other.Header) > 10*len(l.Header)) &&
		len(join.NewIDs(other.Column(max(0, other.IDColumn()))).Fit("", rows).Matched) > 0
}
