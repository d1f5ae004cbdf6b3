package layout

import (
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
)

// NumericColumn is a column of numbers in a table with one row a sample.
type NumericColumn struct {
	Name     string
	Position int // in the table, so that a gap shows an annotation between two columns
	Slot     int // in each row of values
}

// Strangers finds the columns that are not features like the rest, and returns their places in the list.
//
// Four signs speak against a column: a clinical word in its name; a name in words where the features have codes;
// values of another kind or scale; and a place among the annotations. People add clinical columns at either end
// of a table, so the search goes inwards until it meets features in a row. There, two signs make a column an
// annotation and one makes it suspect. Further in, two signs make it suspect.
func Strangers(columns []NumericColumn, rows [][]float64) (annotations, suspects []int) {
	const featuresInARow = 3
	signs := countSigns(columns, rows)
	atAnEnd := make([]bool, len(columns))
	inwards := items.Sequence(0, len(columns))
	for range 2 {
		plain := 0
		for _, i := range inwards {
			plain++
			if signs[i] > 0 {
				plain = 0
			}
			if plain == featuresInARow {
				break
			}
			atAnEnd[i] = true
		}
		slices.Reverse(inwards)
	}
	for i := range columns {
		switch {
		case atAnEnd[i] && signs[i] > 1:
			annotations = append(annotations, i)
		case atAnEnd[i] && signs[i] == 1, signs[i] > 1:
			suspects = append(suspects, i)
		}
	}
	return annotations, suspects
}

func countSigns(columns []NumericColumn, rows [][]float64) []int {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	clinical, wordy := mentionsClinical(names), unlikeCodes(names)
	var usual []int // the slots of the columns whose names raise no doubt
	for i, column := range columns {
		if !clinical[i] && !wordy[i] {
			usual = append(usual, column.Slot)
		}
	}
	signs := make([]int, len(columns))
	if len(usual) == 0 {
		return signs
	}
	features, enclosed := newFeatureValues(rows, usual), amongAnnotations(columns)
	for i, column := range columns {
		// Values are looked at only near the ends, or to confirm a name, since a table may have a million columns.
		named := clinical[i] || wordy[i]
		nearEnd := min(i, len(columns)-1-i) < leadingColumns
		odd := (named || nearEnd) && features.differFrom(summarise(rows, []int{column.Slot}), named)
		for _, sign := range []bool{clinical[i], wordy[i], odd, enclosed[i] && named} {
			if sign {
				signs[i]++
			}
		}
	}
	return signs
}

func mentionsClinical(names []string) []bool {
	mentions := make([]bool, len(names))
	for i, name := range names {
		mentions[i] = !heading.IsFeatureID(name) && heading.MentionsClinical(name)
	}
	return mentions
}

// unlikeCodes marks the names in words, if most others are codes: symbols, catalogue ids or a numbered series.
func unlikeCodes(names []string) []bool {
	const series = 3
	shared := map[string]int{}
	for _, name := range names {
		shared[heading.Pattern(name)]++
	}
	odd := items.Set(oddAtEnds(names))
	wordy := make([]bool, len(names))
	codes, words := 0, 0
	for i, name := range names {
		wordy[i] = odd[name] && !heading.IsFeatureID(name) ||
			heading.HasWord(name) && shared[heading.Pattern(name)] < series
		if !wordy[i] {
			codes++
		} else if !heading.MentionsClinical(name) {
			words++
		}
	}
	// Symbols such as Actb and brca1 read as words too, so among them only several words stand out.
	symbols := heading.AreGeneSymbols(items.Filter(names, heading.HasWord))
	if codes < 2*words || symbols {
		for i, name := range names {
			wordy[i] = symbols && wordy[i] && strings.ContainsAny(name, "_ ")
		}
	}
	return wordy
}

// amongAnnotations marks the short runs of columns that annotations cut off from the longest run.
func amongAnnotations(columns []NumericColumn) []bool {
	var runs [][2]int
	longest := 0
	for i, column := range columns {
		if i == 0 || column.Position > columns[i-1].Position+1 {
			runs = append(runs, [2]int{i, i})
		}
		run := &runs[len(runs)-1]
		run[1] = i + 1
		longest = max(longest, run[1]-run[0])
	}
	enclosed := make([]bool, len(columns))
	for _, run := range runs {
		for i := run[0]; i < run[1]; i++ {
			enclosed[i] = run[1]-run[0] < min(longest, leadingColumns)
		}
	}
	return enclosed
}

// featureValues is what the values of the undoubted features have in common.
type featureValues struct {
	spread
	whole, fractional int // how many columns, of those that vary
}

func newFeatureValues(rows [][]float64, slots []int) featureValues {
	const columnsToTry = 200
	var tried []int
	step := 1 + len(slots)/columnsToTry
	for i := step / 2; i < len(slots); i += step {
		tried = append(tried, slots[i])
	}
	features := featureValues{spread: summarise(rows, tried)}
	for _, slot := range tried {
		switch own := summarise(rows, []int{slot}); {
		case own.low == own.high:
		case own.whole:
			features.whole++
		default:
			features.fractional++
		}
	}
	return features
}

// differFrom reports whether a column is on another scale, or is whole numbers among fractions, or the reverse.
func (f featureValues) differFrom(own spread, named bool) bool {
	if own.count < enoughValues || own.low == own.high {
		return false
	}
	otherKind := own.whole && 4*f.whole < f.fractional || !own.whole && 4*f.fractional < f.whole
	// A gene that is hardly expressed may be whole numbers by chance.
	byChance := !named && own.median == 0 && own.high != 1
	margin := (f.high - f.low) / 2
	return otherKind && !byChance || own.median < f.low-margin || own.median > f.high+margin
}
