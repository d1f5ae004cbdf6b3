package layout

import (
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/lazy"
)

// counterRow matches the rows in which HTSeq, its relatives, STAR and featureCounts count the reads of no gene.
// R puts an X before a leading underscore, and old versions of HTSeq wrote none.
var counterRow = lazy.Regexp(`^(X?__[a-z]\w*|no_feature|too_low_aQual|not_aligned|alignment_not_unique|` +
	`N_(unmapped|multimapping|noFeature|ambiguous)|Unassigned_(Ambiguity|MultiMapping|NoFeatures|Unmapped))$`)

// IsCounterRow recognises the label under which a read counter reports what it could not assign.
func IsCounterRow(id string) bool {
	if len(id) < 2 {
		return false
	}
	// Every id of every file comes here, so two letters rule out nearly all of them before the pattern is tried.
	switch id[:2] {
	case "__", "X_", "no", "to", "al", "N_", "Un":
		return counterRow().MatchString(id)
	}
	return false
}

// SummaryRows lists the rows that are not features: a read counter's, wherever they stand, and totals at the end.
func SummaryRows(ids []string) []int {
	counted := slices.ContainsFunc(ids, IsCounterRow)
	isCounter := func(id string) bool { return counted && (IsCounterRow(id) || id == "ambiguous") }
	end := len(ids)
	for last, id := range slices.Backward(ids) {
		if isCounter(id) || heading.IsTotal(id) {
			end = last
		} else if !heading.IsStatistic(id) {
			break
		}
	}
	var rows []int
	for row, id := range ids {
		if row >= end || isCounter(id) {
			rows = append(rows, row)
		}
	}
	return rows
}

// AnnotationRows counts the rows of clinical variables that stand straight under the header, above the features.
// A name that only mentions something clinical counts if the features below have codes for names.
func (l Table) AnnotationRows(id int) int {
	labels := l.Column(id)
	above := func(accept func(string) bool) int {
		return max(0, slices.IndexFunc(labels, func(label string) bool { return !accept(label) }))
	}
	mentioning := above(func(label string) bool { return heading.MentionsClinical(label) && !heading.HasDigit(label) })
	known := above(heading.IsClinical)
	if below := labels[mentioning:]; heading.AreGeneSymbols(below) || items.Most(below, heading.IsFeatureID) {
		return max(known, mentioning)
	}
	return known
}

// IsFootnote judges a row that fills its first cell only. A row of missing values, or one that was cut short,
// does so too, so the text must read as prose. It is apart if an empty line, or another note, is above it.
func IsFootnote(first string, apart bool) bool {
	spaces := strings.Count(first, " ")
	return spaces > 0 && (apart || spaces > 2 || strings.Contains(first, ": ") || strings.ContainsAny(first[:1], "*(["))
}
