package ingest

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/note"
)

// readSampleColumns reads a table with one column a sample, among other columns.
// A column that the annotations name is a sample. Any other may be a patient
// without outcomes or a property of the features, and is judged by its heading,
// its place and its values.
func (r *reader) readSampleColumns(ctx context.Context, doc *document, p plan, matched map[int]bool) error {
	judge := newColumnJudge(p, matched)
	for column, name := range p.header {
		switch {
		case column == p.id || containsFold(r.SkipColumns, name) || p.isRowCounter(column) && !matched[column]:
		case matched[column] || containsFold(r.KeepColumns, name) || judge.isInSeries(name) && !heading.DescribesFeatures(name):
			judge.certain[column] = true
			p.values = append(p.values, column)
		case isWordy(columnOf(p.body, column)):
			judge.words = append(judge.words, column)
		case len(judge.series) == 0 && heading.MayBeInitials(name),
			!heading.DescribesFeatures(name) && !heading.NamesFeatures(name) && (name != "" || column > p.id):
			p.values = append(p.values, column)
		}
	}
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	slots, unsure, err := judge.samples(p, loaded)
	if err != nil {
		return doc.errorf(p.line, "%v", err)
	}
	columns := cohort.Pick(p.values, slots)
	var aside, doubtful []string
	for column, name := range p.header {
		_, kept := slices.BinarySearch(columns, column)
		_, numeric := slices.BinarySearch(p.values, column)
		if !kept && column != p.id && name != "" {
			if aside = append(aside, name); numeric {
				doubtful = append(doubtful, name)
			}
		}
	}
	if len(aside) > 0 {
		r.log.Add("columns set aside", "%s; feature ids are from column %d, %s", note.Many(aside), p.id+1, note.Quote(p.header[p.id]))
	}
	if len(doubtful) > 0 {
		r.log.Warn("columns set aside", "numeric, but unlike the samples: %s; --keep-column makes one a sample", note.Many(doubtful))
	}
	if len(unsure) > 0 {
		r.log.Warn("sample columns", "taken as samples, though named unlike the others: %s; --skip-column leaves one out", note.Few(unsure))
	}
	return r.keepColumns(ctx, doc, p, loaded, slots, cohort.Pick(p.header, columns))
}

type columnJudge struct {
	annotated bool
	summaries map[string]bool // headings of statistics over the samples
	series    map[string]bool // patterns of the names of known samples
	shared    map[string]int  // how many headings have each pattern
	certain   map[int]bool    // columns known to be samples
	words     []int           // columns of text
}

func newColumnJudge(p plan, matched map[int]bool) *columnJudge {
	j := &columnJudge{annotated: len(matched) > 0, summaries: summaryHeadings(p, matched),
		series: map[string]bool{}, shared: map[string]int{}, certain: map[int]bool{}}
	for column, name := range p.header {
		if pattern := heading.Pattern(name); hasDigit(name) && column != p.id {
			if j.shared[pattern]++; matched[column] {
				j.series[pattern] = true
			}
		}
	}
	commonest := ""
	for column, name := range p.header {
		if pattern := heading.Pattern(name); j.shared[pattern] > max(1, j.shared[commonest]) && !heading.DescribesFeatures(name) && !j.summaries[name] && !isWordy(columnOf(p.body, column)) {
			commonest = pattern
		}
	}
	if !j.annotated && commonest != "" {
		j.series[commonest] = true
	}
	return j
}

func (j *columnJudge) isInSeries(name string) bool { return j.series[heading.Pattern(name)] }

// samples returns the value columns that are samples, and the names of those that it is unsure of.
func (j *columnJudge) samples(p plan, loaded *grid) (slots []int, unsure []string, err error) {
	all := sequence(0, len(p.values))
	known := filter(all, func(slot int) bool { return j.certain[p.values[slot]] })
	if len(known) == len(all) {
		return all, nil, nil
	}
	if len(known) == 0 {
		known = all[len(all)/2:]
	}
	typical := summarise(loaded, known[:min(len(known), 100)])
	first, last := p.values[known[0]], p.values[known[len(known)-1]]
	for slot, column := range p.values {
		name := p.header[column]
		if j.certain[column] {
			slots = append(slots, slot)
			continue
		}
		own := summarise(loaded, []int{slot})
		leading, inner := column < first, first <= column && column <= last
		odd := len(j.series) > 0 && !hasDigit(name)
		switch {
		case (name == "" || odd) && !slices.ContainsFunc(loaded.rows, func(row gridRow) bool { return isPresent(row.values[slot]) }):
			continue
		case name == "": // refused later
		case j.summaries[name]:
			continue
		case heading.MayBeInitials(name):
			if !j.isAmongSamples(p, slot) || !own.resembles(typical) {
				continue
			}
			unsure = append(unsure, name)
		case p.shifted && column == 1 && odd && own.resembles(typical):
			return nil, nil, fmt.Errorf("the header is one cell short, so %s may head the ids, with a sample's name lost, or the second column; "+
				"complete the header, or settle it with --keep-column or --skip-column", note.Quote(name))
		case j.shared[heading.Pattern(name)] > 1 && own.resembles(typical): // a second series, such as the controls
		case leading && (odd && j.annotated || slices.ContainsFunc(j.words, func(word int) bool { return column < word && word < first })):
			continue
		case !own.resembles(typical) && (odd || !inner) && (len(j.certain) > 0 || own.count >= enoughValues):
			continue
		case odd || (len(j.series) > 0 && 2*len(j.series) <= len(known) && 2*len(known) > len(all) && !heading.IsSampleID(name)):
			unsure = append(unsure, name)
		}
		slots = append(slots, slot)
	}
	return slots, unsure, nil
}

// isAmongSamples reports whether a value column has one on each side that no heading speaks against.
func (j *columnJudge) isAmongSamples(p plan, slot int) bool {
	plain := func(column int) bool {
		return !heading.DescribesFeatures(p.header[column]) && !j.summaries[p.header[column]]
	}
	return slices.ContainsFunc(p.values[:slot], plain) && slices.ContainsFunc(p.values[slot+1:], plain)
}
