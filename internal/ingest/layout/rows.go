package layout

import (
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/lazy"
)

// countSummary matches the rows in which HTSeq and STAR count the reads of no gene.
var countSummary = lazy.Regexp(`^(__)?(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)$|^N_(unmapped|multimapping|noFeature|ambiguous)$`)

// FeatureRows gives the range of the rows that are features. Those that sum up the others stand at either end.
func FeatureRows(ids []string) (first, end int) {
	end = len(ids)
	for last, id := range slices.Backward(ids) {
		if countSummary().MatchString(id) || heading.IsTotal(id) {
			end = last
		} else if !heading.IsStatistic(id) {
			break
		}
	}
	for first < end && countSummary().MatchString(ids[first]) {
		first++
	}
	return first, end
}

// AnnotationRows counts the rows of clinical variables that stand straight under the header, above the features.
func (l Table) AnnotationRows(id int) int {
	return max(0, slices.IndexFunc(l.Column(id), func(label string) bool { return !heading.IsClinical(label) }))
}

// IsFootnote judges a row that fills its first cell only. A row of missing values, or one that was cut short,
// does so too, so the text must read as prose. It is apart if an empty line, or another note, is above it.
func IsFootnote(first string, apart bool) bool {
	spaces := strings.Count(first, " ")
	return spaces > 0 && (apart || spaces > 2 || strings.Contains(first, ": ") || strings.ContainsAny(first[:1], "*(["))
}
