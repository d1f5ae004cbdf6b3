package layout

import (
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/note"
)

// ColumnFlags name the columns that the user says do not, or do, hold expression values.
type ColumnFlags struct{ Skip, Keep []string }

// ColumnJudge tells the samples from the other columns of a table. A column that the annotations name is a
// sample. Any other may be a patient without outcomes or a property of the features, and is judged by its
// heading, its place and its values.
type ColumnJudge struct {
	Candidates []int // the columns that may be samples, whose values Samples needs

	table     Table
	annotated bool
	summaries map[string]bool // headings of statistics over the samples
	series    map[string]bool // patterns of the names of known samples
	shared    map[string]int  // how many headings have each pattern
	certain   map[int]bool    // columns known to be samples
	words     []int           // columns of text
}

// NewColumnJudge sorts the columns by their headings and first cells. The annotations name the matched ones.
func NewColumnJudge(l Table, id int, matched map[int]bool, flags ColumnFlags) *ColumnJudge {
	j := &ColumnJudge{table: l, annotated: len(matched) > 0, summaries: summaryHeadings(l, id, matched),
		series: map[string]bool{}, shared: map[string]int{}, certain: map[int]bool{}}
	j.findSeries(id, matched)
	for column, name := range l.Header {
		switch {
		case column == id || heading.Has(flags.Skip, name) || l.isRowCounter(column, id) && !matched[column]:
		case matched[column] || heading.Has(flags.Keep, name) || j.isInSeries(name) && !heading.DescribesFeatures(name):
			j.certain[column] = true
			j.Candidates = append(j.Candidates, column)
		case IsWordy(l.Column(column)):
			j.words = append(j.words, column)
		case len(j.series) == 0 && heading.MayBeInitials(name),
			!heading.DescribesFeatures(name) && !heading.NamesFeatures(name) && (name != "" || column > id):
			j.Candidates = append(j.Candidates, column)
		}
	}
	return j
}

// findSeries takes the patterns of the matched headings or, without any, the commonest pattern over numbers.
func (j *ColumnJudge) findSeries(id int, matched map[int]bool) {
	for column, name := range j.table.Header {
		if !heading.HasDigit(name) || column == id {
			continue
		}
		pattern := heading.Pattern(name)
		j.shared[pattern]++
		if matched[column] {
			j.series[pattern] = true
		}
	}
	commonest := ""
	for column, name := range j.table.Header {
		pattern := heading.Pattern(name)
		if j.shared[pattern] > max(1, j.shared[commonest]) && j.isPlain(column) && !IsWordy(j.table.Column(column)) {
			commonest = pattern
		}
	}
	if !j.annotated && commonest != "" {
		j.series[commonest] = true
	}
}

func (j *ColumnJudge) isInSeries(name string) bool { return j.series[heading.Pattern(name)] }

// isPlain reports whether nothing in a column's heading speaks against its being a sample.
func (j *ColumnJudge) isPlain(column int) bool {
	name := j.table.Header[column]
	return !heading.DescribesFeatures(name) && !j.summaries[name]
}

// Samples takes the candidates' values, row by row. It returns the places among the candidates of those that
// are samples, and the names of those that it is unsure of.
func (j *ColumnJudge) Samples(rows [][]float64) (slots []int, unsure []string, err error) {
	all := items.Sequence(0, len(j.Candidates))
	known := items.Filter(all, func(slot int) bool { return j.certain[j.Candidates[slot]] })
	if len(known) == len(all) {
		return all, nil, nil
	}
	if len(known) == 0 {
		known = all[len(all)/2:]
	}
	typical := summarise(rows, known[:min(len(known), 100)])
	first, last := j.Candidates[known[0]], j.Candidates[known[len(known)-1]]
	oneSeries := len(j.series) > 0 && 2*len(j.series) <= len(known) && 2*len(known) > len(all)
	for slot, column := range j.Candidates {
		if j.certain[column] {
			slots = append(slots, slot)
			continue
		}
		name, own := j.table.Header[column], summarise(rows, []int{slot})
		leading, inner := column < first, first <= column && column <= last
		odd := len(j.series) > 0 && !heading.HasDigit(name)
		beforeWords := slices.ContainsFunc(j.words, func(word int) bool { return column < word && word < first })
		switch {
		case (name == "" || odd) && !slices.ContainsFunc(rows, func(row []float64) bool {
			return isPresent(row[slot])
		}):
			continue
		case name == "": // The caller refuses values without a heading.
		case j.summaries[name]:
			continue
		case heading.MayBeInitials(name):
			if !j.isAmongSamples(slot) || !own.resembles(typical) {
				continue
			}
			unsure = append(unsure, name)
		case j.table.Shifted && column == 1 && odd && own.resembles(typical):
			return nil, nil, fmt.Errorf("the header is one cell short, so %s may head the ids, "+
				"with a sample's name lost, "+
				"or the second column; complete the header, or settle it with --keep-column or --skip-column",
				note.Quote(name))
		case j.shared[heading.Pattern(name)] > 1 && own.resembles(typical): // A second series, such as the controls.
		case leading && (odd && j.annotated || beforeWords):
			continue
		case !own.resembles(typical) && (odd || !inner) && (len(j.certain) > 0 || own.count >= enoughValues):
			continue
		case odd || oneSeries && !heading.IsSampleID(name):
			unsure = append(unsure, name)
		}
		slots = append(slots, slot)
	}
	return slots, unsure, nil
}

// isAmongSamples reports whether a candidate has one on each side that no heading speaks against.
func (j *ColumnJudge) isAmongSamples(slot int) bool {
	return slices.ContainsFunc(j.Candidates[:slot], j.isPlain) && slices.ContainsFunc(j.Candidates[slot+1:], j.isPlain)
}
