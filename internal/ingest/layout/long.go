package layout

import (
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
)

// A table with one value a row may have widestLong columns. Up to narrowLong, its headings alone show it.
const narrowLong, widestLong = 6, 40

// Labels is a whole column of a long table, with each text kept once.
type Labels struct {
	Names []string // in order of appearance
	Codes []int32  // by row, into Names
}

// At returns a row's text.
func (c Labels) At(row int) string { return c.Names[c.Codes[row]] }

// repeats reports whether a column has too few different texts to label the rows by itself.
func (c Labels) repeats() bool { return 3*len(c.Names) <= 2*len(c.Codes) }

// pairs counts the distinct pairs of texts that two columns make.
func (c Labels) pairs(other Labels) int {
	pairs := make([]int64, len(c.Codes))
	for row, code := range c.Codes {
		pairs[row] = int64(code)<<32 | int64(other.Codes[row])
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs))
}

// crosses reports whether most texts of one column meet most of the other's, as samples and features do.
// A column that only groups the other's texts, such as the genes' chromosome, does not.
func (c Labels) crosses(other Labels) bool {
	a, b, pairs := len(c.Names), len(other.Names), c.pairs(other)
	return min(a, b) > 1 && 2*pairs > a*b && 2*pairs >= 3*max(a, b)
}

// LongColumns are the three columns of a table with one value a row. One that is not known is -1.
type LongColumns struct{ Sample, Feature, Value int }

var namesValue = lazy.Regexp(`^(log2?|norm(ali[sz]ed)?)?(value|expr(ession)?(level|value)?|abundance|intensity|level|` +
	`counts?|[ct]pm|[fr]pkm|npx|conc(entration)?|d*c[tq]|measurement|result)$`)

// valueColumns lists the columns of a narrow table that may hold its one kind of value.
func (l Table) valueColumns() []int {
	if len(l.Header) < 3 || len(l.Header) > widestLong {
		return nil
	}
	numeric := items.Filter(items.Sequence(0, len(l.Header)), func(column int) bool {
		name := l.Header[column]
		return name != "" && IsNumeric(l.Column(column)) && !heading.NamesIDs(name) && !heading.DescribesFeatures(name)
	})
	named := items.Filter(numeric, func(column int) bool { return isValueHeading(l.Header[column]) })
	const fewValues = 3
	if len(named) == 0 && (len(numeric) == 1 || len(numeric) <= fewValues && heading.Series(l.Header) == "") {
		return numeric
	}
	return named
}

// IsLong recognises a table with one value a row by its headings, which name both features and samples.
func (l Table) IsLong() bool {
	hasValues := len(l.valueColumns()) > 0
	if !hasValues && len(l.Header) > narrowLong || !slices.ContainsFunc(l.Header, heading.NamesFeatures) {
		return false
	}
	return slices.ContainsFunc(items.Sequence(0, len(l.Header)), func(column int) bool {
		name, cells := l.Header[column], l.Column(column)
		return heading.NamesSamples(name) && IsWordy(cells) ||
			hasValues && heading.NamesSampleIDs(name) && !slices.ContainsFunc(cells, isFraction)
	})
}

// MayBeLong reports whether the whole columns are needed to tell: there is one kind of value, and labels repeat.
func (l Table) MayBeLong() bool {
	values := l.valueColumns()
	repeat := func(column int) bool { return !slices.Contains(values, column) && !areDistinct(l.Column(column)) }
	return l.IsLong() || len(values) > 0 && slices.ContainsFunc(items.Sequence(0, len(l.Header)), repeat)
}

// FindLong completes the columns that the user has named, from the headings, from which labels cross, and from
// what the annotations say of the names. It returns false if the table is not long after all.
func (l Table) FindLong(labels []Labels, named LongColumns, axis func([]string) Axis) (LongColumns, bool, error) {
	found, values := named, l.valueColumns()
	if found.Value < 0 && len(values) == 1 {
		found.Value = values[0]
	}
	open := items.Filter(items.Sequence(0, len(l.Header)), func(column int) bool {
		taken := column == found.Value || column == found.Sample || column == found.Feature
		return !taken && !slices.Contains(values, column) && !slices.ContainsFunc(l.Column(column), isFraction)
	})
	// A table whose rows have ids of their own is wide, though its groups may cross, as chromosome and strand do.
	hasOwnIDs := slices.ContainsFunc(open, func(column int) bool {
		isID := IsWordy(l.Column(column)) || heading.NamesIDs(l.Header[column]) && !join.CountsRows(l.Column(column))
		return isID && !labels[column].repeats()
	})
	if hasOwnIDs && named.Value < 0 && (!l.IsLong() || len(l.Header) > narrowLong) {
		return found, false, nil
	}
	if l.IsLong() {
		found.Feature = l.finest(found.Feature, open, labels, heading.NamesFeatures)
		found.Sample = l.finest(found.Sample, open, labels, heading.NamesSamples)
		found.Sample = l.finest(found.Sample, open, labels, heading.NamesSampleIDs)
	}
	if found.Sample < 0 || found.Feature < 0 {
		a, b, crossed := crossingColumns(labels, open, max(found.Sample, found.Feature))
		if !crossed {
			return found, false, nil
		}
		found.Sample, found.Feature = l.orient(a, b, found, labels, axis)
	}
	if found.Sample < 0 || found.Value < 0 {
		return found, true, fmt.Errorf("the table has one value a row (long format), and its columns are not evident; "+
			"name them with --sample-column, --feature-column and --value-column: %s", note.Many(l.Header))
	}
	return found, true, nil
}

// finest returns the column that is known already, or else the one with the most texts among those headed so.
func (l Table) finest(known int, open []int, labels []Labels, headed func(string) bool) int {
	best := known
	for _, column := range open {
		if known < 0 && headed(l.Header[column]) && (best < 0 || len(labels[column].Names) > len(labels[best].Names)) {
			best = column
		}
	}
	return best
}

// crossingColumns finds the two columns that cross and tell the most rows apart. The first may be known.
func crossingColumns(labels []Labels, open []int, known int) (a, b int, crossed bool) {
	open = items.Filter(open, func(column int) bool { return labels[column].repeats() })
	firsts := open
	if known >= 0 {
		firsts = []int{known}
	}
	most := 0
	for _, first := range firsts {
		for _, second := range open {
			if known < 0 && second <= first || !labels[first].crosses(labels[second]) {
				continue
			}
			if pairs := labels[first].pairs(labels[second]); pairs > most {
				a, b, most = first, second, pairs
			}
		}
	}
	return a, b, most > 0
}

// orient says which of two crossing columns has the samples, and which the features; or -1 twice.
func (l Table) orient(a, b int, known LongColumns, labels []Labels, axis func([]string) Axis) (sample, feature int) {
	// Each test is true of a column of samples, given the other column. The surest comes first.
	mostly := func(column int, accept func(string) bool) bool { return items.Most(labels[column].Names, accept) }
	for _, isSample := range []func(own, other int) bool{
		func(own, other int) bool { return own == known.Sample || other == known.Feature },
		func(own, _ int) bool { return axis(labels[own].Names).Fit.Strong },
		func(_, other int) bool { return heading.NamesFeatures(l.Header[other]) },
		func(own, _ int) bool {
			return heading.NamesSamples(l.Header[own]) || heading.NamesSubjects(l.Header[own])
		},
		func(_, other int) bool {
			return mostly(other, heading.IsFeatureID) || heading.AreGeneSymbols(labels[other].Names)
		},
		func(own, _ int) bool { return mostly(own, heading.IsSampleID) },
	} {
		switch first, second := isSample(a, b), isSample(b, a); {
		case first && !second:
			return a, b
		case second && !first:
			return b, a
		}
	}
	return -1, -1
}

// NamesItsValues reports whether a heading such as "count" or "expression" stands over numbers.
func (l Table) NamesItsValues() bool {
	return slices.ContainsFunc(l.valueColumns(), func(column int) bool { return isValueHeading(l.Header[column]) })
}

func isValueHeading(name string) bool {
	return NamesSignal(name) || namesValue().MatchString(heading.Squash(name))
}
