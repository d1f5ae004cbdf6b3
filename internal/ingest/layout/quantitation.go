package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
)

var (
	notSignal = lazy.Regexp(`call|pval|qval|detect|std|sdev|error|flag|beads|narrays|background|length|pairs|^(min|` +
		`max)|^(sd|se|p)$`)

	// signals are the usual names of the processed value, the surest first.
	signals = []func() *regexp.Regexp{
		lazy.Regexp(`^value$`),
		lazy.Regexp(`^(affymetrix|illumina|agilent|geo|normali[sz]ed)value$`),
		lazy.Regexp(`^(avg|chp)?signal$`),
	}
)

var signalHeading = lazy.Regexp(`^(value|signal|tpm|[fr]pkm|(raw|read|expected|est)?counts?|numreads)$`)

// NamesSignal recognises a heading that names a kind of expression value, not a sample.
func NamesSignal(name string) bool { return signalHeading().MatchString(shortQuantitation(name)) }

// DifferentSignals reports whether two headings name different kinds of value, of which one is known.
func DifferentSignals(a, b string) bool {
	return shortQuantitation(a) != shortQuantitation(b) && (NamesSignal(a) || NamesSignal(b))
}

// shortQuantitation drops the namespace of "GEO:AFFYMETRIX_VALUE".
func shortQuantitation(name string) string {
	return heading.Squash(name[strings.LastIndex(name, ":")+1:])
}

// ChooseQuantitation picks the expression value among the quantitations of the given columns.
// The user may have named it.
func (l Table) ChooseQuantitation(columns []int, quantitations []string, named string) (string, error) {
	kinds := join.Distinct(cohort.Pick(quantitations, columns))
	wordy := func(kind string) bool { return IsWordy(l.Column(slices.Index(quantitations, kind))) }
	plausible := kinds
	var tests []func(string) bool
	if wanted := heading.Squash(named); named != "" {
		tests = append(tests,
			func(kind string) bool { return strings.EqualFold(kind, named) },
			func(kind string) bool { return shortQuantitation(kind) == wanted },
			func(kind string) bool {
				return strings.HasSuffix(heading.Squash(kind), wanted) &&
					!notSignal().MatchString(shortQuantitation(kind))
			})
	} else {
		if len(kinds) > 1 {
			plausible = items.Filter(kinds, func(kind string) bool {
				return !notSignal().MatchString(shortQuantitation(kind)) && !heading.DescribesFeatures(kind) &&
					!heading.NamesFeatures(kind) && !wordy(kind)
			})

		}
		for _, signal := range signals {
			tests = append(tests, func(kind string) bool { return signal().MatchString(shortQuantitation(kind)) })
		}
		tests = append(tests, func(string) bool { return true })
	}
	for _, test := range tests {
		if found := items.Filter(plausible, test); len(found) == 1 {
			return found[0], nil
		}
	}
	problem := "each sample has several quantitations and none is clearly the expression value"
	if named != "" {
		problem = fmt.Sprintf("no single quantitation is called %s", note.Quote(named))
	}
	return "", fmt.Errorf("%s; choose one with --value-column: %s", problem, note.Many(kinds))
}

const quantitationWords = `(avg[._ ])?signal|value|detection([._ ]?p[._ -]?val(ue)?)?|(abs[._ ])?call|` +
	`p[._-]?val(ue)?|(raw[._ ]|read[._ ])?counts?|[fr]pkm|tpm|cpm|bead_stderr|avg_nbeads`

// SplitHeadings reads headings such as "S1.AVG_Signal" and "S1.Detection Pval" as a sample and a quantitation.
func (l Table) SplitHeadings(id int, wanted string, fit join.Fit) (samples, quantitations []string, ok bool) {
	words := quantitationWords
	if wanted != "" {
		words = regexp.QuoteMeta(strings.ToValidUTF8(wanted, "")) + "|" + words
	}
	pattern := regexp.MustCompile(`(?i)^(.+?)[._ :-](` + words + `)$`)
	samples, quantitations = make([]string, len(l.Header)), make([]string, len(l.Header))
	split := 0
	for column, name := range l.Header {
		if parts := pattern.FindStringSubmatch(name); parts != nil && column != id {
			samples[column], quantitations[column] = parts[1], parts[2]
			split++
		} else if fit.Matched[column] || (column != id && heading.HasDigit(name) && !heading.DescribesFeatures(name)) {
			return nil, nil, false
		}
	}
	return samples, quantitations, split > 0 &&
		(wanted != "" || (len(join.Distinct(quantitations)) > 1 && 2*len(join.Distinct(samples)) <= split))
}
