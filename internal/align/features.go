// Package align brings a new cohort into line with a model's training data. It matches their features (features.go),
// tests the cohort for a shift (shift.go) and moves it onto the training scale (rescale.go).
package align

import (
	"fmt"
	"regexp"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// The topics of warnings. They are stored with runs, so they never change.
const (
	TopicFeatureIDs = "feature ids"
	TopicShift      = "shift"
	TopicAligned    = "aligned"
)

// Absent is the column of a feature that a dataset lacks.
const Absent = -1

// Match says where a dataset has each of some wanted features.
type Match struct {
	Columns  []int    // for each wanted feature, its position in the dataset, or Absent
	Absent   []string // the wanted features that it lacks
	Warnings []record.Warning
}

var (
	// ensemblID captures what stands before and after the version in ENSG00000182378.14_PAR_Y.
	ensemblID = regexp.MustCompile(`^(ENS[A-Z]*\d{6,})\.\d+(_PAR_Y|#\d+)?$`)
	// placeholder matches the id that ingest gives to a row without one.
	placeholder = regexp.MustCompile(`^row_\d+$`)
)

// MatchFeatures finds the wanted features among those offered by the named dataset. An id matches itself. Failing that,
// it matches one that differs only in letter case or Ensembl version, if no third id on either side does so too.
func MatchFeatures(wanted, offered []string, dataset string) Match {
	m := Match{Columns: make([]int, len(wanted))}
	positions := cohort.Positions(offered)
	var unmatched []int
	for j, id := range wanted {
		column, found := positions[id]
		if !found {
			column, unmatched = Absent, append(unmatched, j)
		}
		m.Columns[j] = column
	}
	if len(unmatched) > 0 {
		m.matchLoosely(wanted, offered, unmatched, dataset)
	}
	m.warnOfOrder(wanted, offered, dataset)
	return m
}

func (m *Match) warn(format string, args ...any) {
	m.Warnings = append(m.Warnings, record.Warning{Topic: TopicFeatureIDs, Text: fmt.Sprintf(format, args...)})
}

// looseForm is an id in capitals and without an Ensembl version.
func looseForm(id string) string {
	id = strings.ToUpper(id)
	if strings.HasPrefix(id, "ENS") && strings.Contains(id, ".") {
		return ensemblID.ReplaceAllString(id, "$1$2")
	}
	return id
}

func byLooseForm(ids []string) map[string][]int {
	positions := make(map[string][]int, len(ids))
	for j, id := range ids {
		form := looseForm(id)
		positions[form] = append(positions[form], j)
	}
	return positions
}

func (m *Match) matchLoosely(wanted, offered []string, unmatched []int, dataset string) {
	rivals, candidates := byLooseForm(wanted), byLooseForm(offered)
	var byCase, byVersion, ambiguous []string
	for _, j := range unmatched {
		id, form := wanted[j], looseForm(wanted[j])
		if len(candidates[form]) != 1 || len(rivals[form]) != 1 {
			m.Absent = append(m.Absent, id)
			if len(candidates[form]) > 0 {
				ambiguous = append(ambiguous, id)
			}
			continue
		}
		m.Columns[j] = candidates[form][0]
		if other := offered[m.Columns[j]]; strings.EqualFold(id, other) {
			byCase = append(byCase, id+" with "+other)
		} else {
			byVersion = append(byVersion, id+" with "+other)
		}
	}
	if len(byVersion) > 0 {
		m.warn("matched %s in %s by ignoring the Ensembl version, such as %s; "+
			"a gene's definition can change between versions",
			phrase.Count(len(byVersion), "feature"), dataset, byVersion[0])
	}
	if len(byCase) > 0 {
		m.warn("matched %s in %s by ignoring letter case, such as %s; check that both datasets are of one species",
			phrase.Count(len(byCase), "feature"), dataset, byCase[0])
	}
	if len(ambiguous) > 0 {
		m.warn("left %s unmatched in %s, where ignoring letter case and Ensembl versions is not one to one: %s; "+
			"spell the ids alike in both files",
			phrase.Count(len(ambiguous), "feature"), dataset, phrase.Few(ambiguous))
	}
}

// warnOfOrder names the matches that rest on the order of rows in the files, which is not stored.
func (m *Match) warnOfOrder(wanted, offered []string, dataset string) {
	repeatedWanted, repeatedOffered := repeatedIDs(wanted), repeatedIDs(offered)
	var repeated, blank []string
	listed := map[string]bool{}
	for j, id := range wanted {
		if m.Columns[j] == Absent {
			continue
		}
		stem := unnumbered(id)
		switch {
		case strings.HasPrefix(id, "row_") && placeholder.MatchString(id):
			blank = append(blank, id)
		case !listed[stem] && (repeatedWanted[stem] || repeatedOffered[unnumbered(offered[m.Columns[j]])]):
			repeated, listed[stem] = append(repeated, stem), true
		}
	}
	const remedy = "that is wrong unless both files list them in the same order, so give each row an id of its own, " +
		"or leave them out with run --features"
	if len(repeated) > 0 {
		m.warn("the rows of %s (%s) were matched in %s by their order; %s",
			phrase.Count(len(repeated), "repeated id"), phrase.Few(repeated), dataset, remedy)
	}
	if len(blank) > 0 {
		m.warn("rows without an id (%s) were matched in %s by their position; %s", phrase.Few(blank), dataset, remedy)
	}
}

// repeatedIDs finds the ids that ingest had to number, as A, A#2, A#3.
func repeatedIDs(ids []string) map[string]bool {
	repeated := map[string]bool{}
	for _, id := range ids {
		if stem := unnumbered(id); stem != id {
			repeated[stem] = true
		}
	}
	// Without a plain A, the numbers are the file's own.
	confirmed := map[string]bool{}
	for _, id := range ids {
		if repeated[id] {
			confirmed[id] = true
		}
	}
	return confirmed
}

func unnumbered(id string) string {
	mark := strings.LastIndexByte(id, '#')
	if mark > 0 && mark < len(id)-1 && strings.Trim(id[mark+1:], "0123456789") == "" {
		return id[:mark]
	}
	return id
}
