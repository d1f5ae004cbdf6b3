package ingest

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
)

// readQuantitationMatrix reads a MAGE-TAB matrix, whose first header row names samples and whose second names quantitations.
func (r *reader) readQuantitationMatrix(ctx context.Context, doc *document) error {
	at := quantitationRow(doc)
	p := plan{layout: below(doc.head[at], doc.head, doc.dialect)}
	samples := trimmed(doc.head[at-1].Cells)
	if len(samples) != len(p.header) {
		return doc.errorf(p.line, "the two header rows have %d and %d cells; give each column a sample and a quantitation", len(samples), len(p.header))
	}
	r.log.Add("format", "%s: MAGE-TAB matrix with two header rows", doc.shortName())
	return r.readQuantitations(ctx, doc, p, slices.Concat([]string{""}, samples[1:]), p.header)
}

func quantitationRow(doc *document) int {
	at := 1
	for !isQuantitationRow(doc.head[at-1], doc.head[at]) {
		at++
	}
	return at
}

// readQuantitations takes one column of each sample. Both lists are by column; one without a sample is "".
func (r *reader) readQuantitations(ctx context.Context, doc *document, p plan, samples, quantitations []string) error {
	columns := filter(sequence(0, len(samples)), func(column int) bool { return samples[column] != "" })
	if aside := filter(sequence(0, len(samples)), func(column int) bool { return samples[column] == "" && column != p.id }); len(aside) > 0 {
		r.log.Add("columns set aside", "%s", note.Many(cohort.Pick(p.header, aside)))
	}
	names, kinds := join.Distinct(cohort.Pick(samples, columns)), join.Distinct(cohort.Pick(quantitations, columns))
	if len(names) == len(columns) && len(kinds) > 1 && r.ValueColumn == "" {
		r.log.Warn("value column", "each sample has one column, but they are of different kinds: %s", note.Few(kinds))
		p.values = columns
	} else {
		chosen, err := r.chooseQuantitation(doc, p.layout, columns, quantitations)
		if err != nil {
			return err
		}
		p.values = filter(columns, func(column int) bool { return quantitations[column] == chosen })
		if have := setOf(cohort.Pick(samples, p.values)); len(have) < len(names) {
			return doc.errorf(p.line, "no column of %s for %s; choose another with --value-column",
				note.Quote(chosen), note.Few(filter(names, func(name string) bool { return !have[name] })))
		}
	}
	_, err := r.readColumns(ctx, doc, p, cohort.Pick(samples, p.values))
	return err
}

var (
	notSignal = lazy.Regexp(`call|pval|qval|detect|std|sdev|error|flag|beads|narrays|background|length|pairs|^(min|max)|^(sd|se|p)$`)

	// signals are the usual names of the processed value, the surest first.
	signals = []func() *regexp.Regexp{
		lazy.Regexp(`^value$`),
		lazy.Regexp(`^(affymetrix|illumina|agilent|geo|normali[sz]ed)value$`),
		lazy.Regexp(`^(avg|chp)?signal$`),
	}
)

// shortQuantitation drops the namespace of "GEO:AFFYMETRIX_VALUE".
func shortQuantitation(name string) string {
	return heading.Squash(name[strings.LastIndex(name, ":")+1:])
}

// chooseQuantitation picks the expression value among the quantitations of the given columns.
func (r *reader) chooseQuantitation(doc *document, l layout, columns []int, quantitations []string) (string, error) {
	kinds := join.Distinct(cohort.Pick(quantitations, columns))
	wordy := func(kind string) bool { return isWordy(columnOf(l.body, slices.Index(quantitations, kind))) }
	plausible := kinds
	var tests []func(string) bool
	if wanted := heading.Squash(r.ValueColumn); r.ValueColumn != "" {
		tests = append(tests,
			func(kind string) bool { return strings.EqualFold(kind, r.ValueColumn) },
			func(kind string) bool { return shortQuantitation(kind) == wanted },
			func(kind string) bool {
				return strings.HasSuffix(heading.Squash(kind), wanted) && !notSignal().MatchString(shortQuantitation(kind))
			})
	} else {
		if len(kinds) > 1 {
			plausible = filter(kinds, func(kind string) bool {
				return !notSignal().MatchString(shortQuantitation(kind)) && !heading.DescribesFeatures(kind) && !heading.NamesFeatures(kind) && !wordy(kind)
			})
		}
		for _, signal := range signals {
			tests = append(tests, func(kind string) bool { return signal().MatchString(shortQuantitation(kind)) })
		}
		tests = append(tests, func(string) bool { return true })
	}
	for _, test := range tests {
		if found := filter(plausible, test); len(found) == 1 {
			r.noteQuantitation(found[0], kinds)
			return found[0], nil
		}
	}
	problem := "each sample has several quantitations and none is clearly the expression value"
	if r.ValueColumn != "" {
		problem = fmt.Sprintf("no single quantitation is called %s", note.Quote(r.ValueColumn))
	}
	return "", doc.errorf(l.line, "%s; choose one with --value-column: %s", problem, note.Many(kinds))
}

func (r *reader) noteQuantitation(chosen string, kinds []string) {
	if others := filter(kinds, func(kind string) bool { return kind != chosen }); len(others) > 0 {
		r.log.Add("value column", "%s; set aside: %s", note.Quote(chosen), note.Few(others))
	} else {
		r.log.Add("value column", "%s", note.Quote(chosen))
	}
}

const quantitationWords = `(avg[._ ])?signal|value|detection([._ ]?p[._ -]?val(ue)?)?|(abs[._ ])?call|p[._-]?val(ue)?|(raw[._ ]|read[._ ])?counts?|[fr]pkm|tpm|cpm|bead_stderr|avg_nbeads`

// splitHeadings reads headings such as "S1.AVG_Signal" and "S1.Detection Pval" as a sample and a quantitation.
func splitHeadings(p plan, wanted string, fit join.Fit) (samples, quantitations []string, ok bool) {
	words := quantitationWords
	if wanted != "" {
		words = regexp.QuoteMeta(strings.ToValidUTF8(wanted, "")) + "|" + words
	}
	pattern := regexp.MustCompile(`(?i)^(.+?)[._ :-](` + words + `)$`)
	samples, quantitations = make([]string, len(p.header)), make([]string, len(p.header))
	split := 0
	for column, name := range p.header {
		if parts := pattern.FindStringSubmatch(name); parts != nil && column != p.id {
			samples[column], quantitations[column] = parts[1], parts[2]
			split++
		} else if fit.Matched[column] || (column != p.id && hasDigit(name) && !heading.DescribesFeatures(name)) {
			return nil, nil, false
		}
	}
	return samples, quantitations, split > 0 && (wanted != "" || (len(join.Distinct(quantitations)) > 1 && 2*len(join.Distinct(samples)) <= split))
}
