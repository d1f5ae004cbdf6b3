package dataset

import (
	"fmt"
	"regexp"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

var (
	subjectName = regexp.MustCompile(`(?i)^(patient|pat|pt|subject|u?subj|individual|donor|participant|person|` +
		`volunteer|case|animal|mouse|rat)` +
		`[^a-z0-9]*(id|identifier|no|nr|num|number|code|name|barcode)?[^a-z0-9]*$`)
	// visitLabel matches a title such as "P12V3" or "P12 week 4", and captures its subject.
	visitLabel = regexp.MustCompile(`(?i)^(.*?\d)[ _.,-]*(?:v|visit|tp|timepoint|day|week|month)[ _.-]?\d+$`)
)

// RepeatWarning says if several of the samples seem to come from one subject.
func RepeatWarning(c *cohort.Cohort, samples []string) string {
	const harm = "ungrouped errors will be far too good"
	const addPatients = "so give run --group with a patient column (`ingest --name NAME --outcomes FILE` adds one)"
	for _, annotation := range c.Annotations {
		if !subjectName.MatchString(annotation.Name) {
			continue
		}
		if labels := labelsOf(annotation, samples); repeats(labels) {
			return fmt.Sprintf("the column %q repeats (%d samples from %d subjects): %s, so give run --group %s",
				annotation.Name, len(labels), cohort.CountDistinct(labels), harm, phrase.ShellWord(annotation.Name))
		}
	}
	if patients := patientsOfBarcodes(samples); repeats(patients) {
		return fmt.Sprintf("the barcodes repeat their patient (%d samples from %d patients): %s, %s",
			len(patients), cohort.CountDistinct(patients), harm, addPatients)
	}
	sources, labels := []string{"the sample ids"}, [][]string{samples}
	for _, annotation := range c.Annotations {
		sources, labels = append(sources, fmt.Sprintf("the values of %q", annotation.Name)), append(labels,
			labelsOf(annotation, samples))
	}
	for i, titles := range labels {
		if subjects, example := subjectsOfVisits(titles); 2*len(subjects) > len(samples) && repeats(subjects) {
			return fmt.Sprintf("%s, such as %q, look like %d visits by %d subjects: %s, %s",
				sources[i], example, len(subjects), cohort.CountDistinct(subjects), harm, addPatients)
		}
	}
	return ""
}

func patientsOfBarcodes(samples []string) []string {
	var patients []string
	for _, sample := range samples {
		if _, patient, ok := cohort.Barcode(sample); ok {
			patients = append(patients, patient)
		}
	}
	return patients
}

func labelsOf(annotation cohort.Annotation, samples []string) []string {
	var labels []string
	for _, sample := range samples {
		if cell := annotation.Cell(sample); !cell.IsMissing() {
			labels = append(labels, cell.Text)
		}
	}
	return labels
}

func subjectsOfVisits(titles []string) (subjects []string, example string) {
	for _, title := range titles {
		if parts := visitLabel.FindStringSubmatch(title); parts != nil {
			subjects, example = append(subjects, parts[1]), title
		}
	}
	return subjects, example
}

// repeats ignores a column of one or two values, which is a category such as case and control.
func repeats(labels []string) bool {
	return cohort.CountDistinct(labels) >= FewestSamples && cohort.CountDistinct(labels) < len(labels)
}
