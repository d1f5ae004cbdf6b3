package quality

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"
	"sync"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// AutoGroup is the value of --group that asks for the patients that FindPatients finds.
const AutoGroup = "auto"

var (
	// subjectName matches such column names as patient, _PATIENT, "Subject ID" and bcr_patient_barcode.
	subjectName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^[^a-z0-9]*(x_|(bcr|cases|study|unique|tcga)[^a-z0-9]*)?` +
			`(patient|pat|pt|subject|u?subj|individual|donor|participant|person|volunteer|cases?|animal|mouse|rat)` +
			`[^a-z0-9]*(submitter[^a-z0-9]*id|id|uuid|identifier|no|nr|num|number|code|name|barcode)?` +
			`([^a-z0-9]+ch1)?[^a-z0-9]*$`)
	})
	// visitLabel matches a title such as "P12V3", "P12 week 4" or "P12_post", and captures its subject.
	visitLabel = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(.*?\d)[ _.,-]*(?:(?:v|visit|tp|timepoint|day|week|month)[ _.-]?\d+|` +
			`baseline|follow[ _-]?up|(?:pre|post)(?:[ _-]?treatment)?)$`)
	})
)

// Patients says which patient each sample came from, as far as a cohort shows it.
type Patients struct {
	Source string // where that shows, such as `the column "_PATIENT"`; empty if it shows nowhere
	Column string // the column to group by, if there is one

	of       map[string]string // by sample
	visit    string            // an example, if titles showed them
	barcodes bool
}

// FindPatients looks for a column that names patients, then for TCGA barcodes, then for titles or ids like visits.
// It takes the first in which a patient repeats, or else the first. Give it the whole cohort, whatever is analysed.
func FindPatients(c *cohort.Cohort) Patients {
	var candidates []Patients
	for _, column := range c.Annotations {
		if subjectName().MatchString(column.Name) {
			candidates = append(candidates, patientsInColumn(column, c.Samples))
		}
	}
	sources := textSources(c)
	for _, read := range []func(textSource, []string) Patients{patientsInBarcodes, patientsInVisits} {
		for _, source := range sources {
			candidates = append(candidates, read(source, c.Samples))
		}
	}
	var first Patients
	for _, candidate := range candidates {
		distinct := map[string]bool{}
		for _, patient := range candidate.of {
			distinct[patient] = true
		}
		switch {
		case len(distinct) < 3: // One or two values are a category, such as case and control.
		case len(distinct) < len(candidate.of):
			return candidate
		case !first.Found():
			first = candidate
		}
	}
	return first
}

// textSource is the sample ids, or a column, as text that may hold a patient's name.
type textSource struct {
	name string
	text func(sample string) string
}

func textSources(c *cohort.Cohort) []textSource {
	sources := []textSource{{"the sample ids", func(sample string) string { return sample }}}
	for _, column := range c.Annotations {
		if hasWords(column, c.Samples) {
			text := func(sample string) string { return column.Cells[sample].Text }
			sources = append(sources, textSource{fmt.Sprintf("the values of %q", column.Name), text})
		}
	}
	return sources
}

// hasWords stops at the first number, which keeps a screen of many outcomes quick.
func hasWords(column cohort.Annotation, samples []string) bool {
	for _, sample := range samples {
		if cell := column.Cell(sample); !cell.IsMissing() {
			return !cell.IsNumber()
		}
	}
	return false
}

func patientsInColumn(column cohort.Annotation, samples []string) Patients {
	p := Patients{Source: fmt.Sprintf("the column %q", column.Name), Column: column.Name, of: map[string]string{}}
	for _, sample := range samples {
		if cell := column.Cell(sample); !cell.IsMissing() {
			p.of[sample] = cell.Text
		}
	}
	return p
}

func patientsInBarcodes(source textSource, samples []string) Patients {
	p := Patients{Source: "the TCGA barcodes in " + source.name, of: map[string]string{}, barcodes: true}
	for _, sample := range samples {
		if patient, _ := readBarcode(source.text(sample)); patient != "" {
			p.of[sample] = patient
		}
	}
	return p
}

// patientsInVisits passes over a column of conditions, such as "IL2 day 3", in which few titles serve many samples.
func patientsInVisits(source textSource, samples []string) Patients {
	p := Patients{Source: source.name, of: map[string]string{}}
	subjects := map[string]string{} // by title
	titles := 0
	for _, sample := range samples {
		title := source.text(sample)
		subject, seen := subjects[title]
		if !seen {
			subject = subjectOfVisit(title)
			subjects[title] = subject
		}
		if subject != "" {
			p.of[sample], p.visit = subject, title
		}
		if subject != "" && !seen {
			titles++
		}
	}
	if 4*len(p.of) < len(samples) || 3*titles <= len(p.of) {
		return Patients{}
	}
	return p
}

func subjectOfVisit(title string) string {
	// Accessions and plain numbers, which most ids are, need no regular expression.
	afterDigit := title[max(0, strings.IndexAny(title, "0123456789")):]
	if strings.Trim(afterDigit, "0123456789") == "" {
		return ""
	}
	if parts := visitLabel().FindStringSubmatch(title); parts != nil {
		return parts[1]
	}
	return ""
}

// Found reports whether the cohort shows its patients.
func (p Patients) Found() bool { return p.Source != "" }

// Of returns a sample's patient, or its own id if it shows none.
func (p Patients) Of(sample string) string { return cmp.Or(p.of[sample], sample) }

// Annotation gives every sample's patient as a column named AutoGroup.
func (p Patients) Annotation(samples []string) cohort.Annotation {
	column := cohort.Annotation{Name: AutoGroup, Cells: make(map[string]cohort.Cell, len(samples))}
	for _, sample := range samples {
		column.Cells[sample] = cohort.Cell{Text: p.Of(sample), Value: math.NaN()}
	}
	return column
}

// Check reports patients with several of the samples. Nil groups mean an analysis without --group. The user's own
// groups are taken on trust, unless they part samples whose barcodes name one patient.
func (p Patients) Check(ids, groups []string) []Finding {
	if !p.Found() || groups != nil && !p.barcodes {
		return nil
	}
	if groups == nil {
		groups = ids
	}
	known, groupOf, parted := 0, map[string]string{}, map[string]bool{}
	for i, id := range ids {
		if patient, shown := p.of[id]; shown {
			known++
			groupOf[patient] = cmp.Or(groupOf[patient], groups[i])
			parted[patient] = parted[patient] || groupOf[patient] != groups[i]
		}
	}
	var named []string
	for _, id := range ids {
		if parted[p.of[id]] {
			named = append(named, id)
		}
	}
	if len(named) == 0 {
		return nil
	}
	cause := fmt.Sprintf("%s repeats (%d samples from %d subjects)", p.Source, known, len(groupOf))
	switch {
	case p.barcodes:
		cause = fmt.Sprintf("%s show %d samples from %d patients", p.Source, known, len(groupOf))
	case p.visit != "":
		cause = fmt.Sprintf("%s, such as %q, look like %d visits by %d subjects",
			p.Source, p.visit, known, len(groupOf))
	}
	return []Finding{{TopicRepeats, named, fmt.Sprintf(
		"%s: ungrouped errors will be far too good, so give run --group %s (%s)",
		cause, phrase.ShellWord(cmp.Or(p.Column, AutoGroup)), p.example(named))}}
}

// example names the samples of the first patient who has several.
func (p Patients) example(repeated []string) string {
	var samples []string
	for _, id := range repeated {
		if p.of[id] == p.of[repeated[0]] {
			samples = append(samples, id)
		}
	}
	return fmt.Sprintf("%s, for one, has %s", p.of[repeated[0]], phrase.Few(samples))
}
