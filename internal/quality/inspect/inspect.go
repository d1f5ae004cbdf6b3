// Package inspect looks a dataset over before any run: the checks of package quality, each sample's values
// (samples.go), the principal components (components.go), and the columns that go with them (columns.go, batches.go).
package inspect

import (
	"cmp"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// The topics that only an inspection finds.
const (
	TopicOutlier    = "outlier"
	TopicMissing    = "missing values"
	TopicBatch      = "batch effect"
	TopicConfounded = "confounding"
)

// fewestSamples is the least that has two components.
const fewestSamples = 3

// Request says what to inspect, and as which run would see it.
type Request struct {
	Dataset   string // its name, for messages
	Outcome   string // may be empty
	Group     string // may be empty, or quality.AutoGroup
	Transform string
	Excluded  []record.Exclusion
}

// Inspection is all that was found.
type Inspection struct {
	Request    // with the names as the dataset spells them, and only the exclusions that applied
	Features   int
	Findings   []quality.Finding
	Samples    []Sample
	Components []Component
	Columns    []Column // those with something to compare, the outcome among them; the strongest first
}

// Inspect takes over the cohort's values, and transforms them in place.
func Inspect(whole *cohort.Cohort, request Request) (Inspection, error) {
	in := Inspection{Request: request, Features: len(whole.Features)}
	c := in.leaveOutExcluded(whole)
	if len(c.Samples) < fewestSamples {
		return in, fmt.Errorf("%s has only %s to compare, and qc needs at least %d",
			in.Dataset, phrase.Count(len(c.Samples), "sample"), fewestSamples)
	}
	patients := quality.FindPatients(whole)
	groups, err := in.resolveGroups(c, patients)
	if err != nil {
		return in, err
	}
	if err := in.resolveOutcome(c); err != nil {
		return in, err
	}
	raw := quality.TakeSurvey(c.Values)
	for i := range c.Samples {
		if err := quality.Transform(&c.Matrix, i, in.Transform); err != nil {
			return in, err
		}
	}
	survey := quality.TakeSurvey(c.Values)
	if low, high := survey.Range(); max(-low, high) > 1e100 {
		return in, fmt.Errorf("the values of %s run from %g to %g, too large to square; correct or rescale them",
			in.Dataset, low, high)
	}
	var distances []float64
	if in.Components, distances, err = principalComponents(c.Values); err != nil {
		return in, err
	}
	in.Samples = describeSamples(c, survey, distances)
	// Repeat visits are no independent evidence, whether or not the user has grouped them yet.
	units := groups
	if units == nil || isTechnical(in.Group) {
		units = labels(patients.Annotation(c.Samples), c.Samples)
	}
	in.Columns = in.compareColumns(c, units, patients.Column)

	scale := quality.CheckScale(c.Samples, raw, in.Transform)
	in.Findings = slices.Concat(
		quality.FindCopies(c.Samples, c.Values).Check(c.Samples, groups), patients.Check(c.Samples, groups),
		scale, quality.CheckColumns(c, c.Samples), in.checkOutliers(scale), in.checkMissing(), in.checkBatches())
	return in, nil
}

func (in *Inspection) leaveOutExcluded(whole *cohort.Cohort) *cohort.Cohort {
	positions, out := cohort.Positions(whole.Samples), map[string]bool{}
	in.Excluded = slices.DeleteFunc(slices.Clone(in.Excluded), func(e record.Exclusion) bool {
		_, out[e.Sample] = positions[e.Sample]
		return !out[e.Sample]
	})
	c := *whole
	c.Samples, c.Values = nil, nil
	for i, id := range whole.Samples {
		if !out[id] {
			c.Samples, c.Values = append(c.Samples, id), append(c.Values, whole.Values[i])
		}
	}
	return &c
}

// resolveGroups returns nil without a group.
func (in *Inspection) resolveGroups(c *cohort.Cohort, patients quality.Patients) ([]string, error) {
	column, found := c.Annotation(in.Group)
	switch {
	case in.Group == "":
		return nil, nil
	case found:
		in.Group = column.Name
		return labels(column, c.Samples), nil
	case in.Group != quality.AutoGroup:
		return nil, unknownColumn(c, "group column", in.Group)
	case !patients.Found():
		return nil, fmt.Errorf("--group auto found no patients in the columns, barcodes or titles of %s; "+
			"name the column that has them, or add one with `workbench ingest --name NAME --outcomes FILE`", in.Dataset)
	}
	return labels(patients.Annotation(c.Samples), c.Samples), nil
}

// labels puts a sample without a value in a group of its own.
func labels(column cohort.Annotation, samples []string) []string {
	texts := slices.Clone(samples)
	for i, id := range samples {
		if cell := column.Cell(id); !cell.IsMissing() {
			texts[i] = cell.Text
		}
	}
	return texts
}

func (in *Inspection) resolveOutcome(c *cohort.Cohort) error {
	if in.Outcome == "" {
		return nil
	}
	column, found := c.Annotation(in.Outcome)
	if !found {
		return unknownColumn(c, "outcome", in.Outcome)
	}
	in.Outcome = column.Name
	if _, usable := readColumn(column, c.Samples); !usable {
		return fmt.Errorf("outcome %q has neither numbers that vary nor classes that several samples share; "+
			"`workbench describe` shows the columns", column.Name)
	}
	return nil
}

func unknownColumn(c *cohort.Cohort, role, wanted string) error {
	var names []string
	for _, column := range c.Annotations {
		names = append(names, column.Name)
	}
	return fmt.Errorf("unknown %s %q; choose from: %s", role, wanted, cmp.Or(phrase.Nearest(wanted, names), "(none)"))
}
