package layout

import (
	"maps"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/lazy"
)

var (
	spreadEnding = lazy.Regexp(`(?i)^(.*[^a-z])(sd|sem?|std|stdev)$`)
	meanEnding   = lazy.Regexp(`(?i)^(.*[^a-z])(mean|average|avg)$`)
)

// summaryHeadings finds the columns that hold statistics of other columns: means
// of groups, their spreads, and the results of a test. Where means are nearly
// all that the table has, they are its samples.
func summaryHeadings(l Table, id int, matched map[int]bool) map[string]bool {
	summaries := map[string]bool{}
	if slices.Contains(l.Header, "P.Value") || slices.Contains(l.Header, "adj.P.Val") {
		summaries = items.Set([]string{"t", "B", "F"}) // limma's statistics
	}
	mentioned := items.Filter(l.Header, heading.MentionsSummary)
	if len(mentioned) == 0 {
		return summaries
	}
	averaged := map[string]bool{}
	for _, name := range mentioned {
		if parts := meanEnding().FindStringSubmatch(name); parts != nil {
			averaged[parts[1]] = true
		}
	}
	others, anyMatched := 0, false
	for column, name := range l.Header {
		switch parts := spreadEnding().FindStringSubmatch(name); {
		case parts != nil && averaged[parts[1]]:
			summaries[name] = true
		case column != id && !heading.MentionsSummary(name) && !heading.DescribesFeatures(name) &&
			IsNumeric(l.Column(column)):
			others, anyMatched = others+1, anyMatched || matched[column]
		}
	}
	if anyMatched || len(mentioned) <= 2*others {
		maps.Copy(summaries, items.Set(mentioned))
	}
	return summaries
}
