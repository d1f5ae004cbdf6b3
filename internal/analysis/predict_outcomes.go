package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/endpoint"
	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// findEndpoint finds the outcome among the patients' columns. It may be absent, unless the user named it.
func (f *forecast) findEndpoint() (err error) {
	c, named, trainedOn := &f.source.Cohort, f.prediction.Settings.NewColumns, f.trained.endpoint.Source()
	traits := f.trained.endpoint.Kind.Traits()
	switch {
	case named.Event != "" && !traits.Timed:
		return fmt.Errorf("run %d does not predict survival, so --event does not apply", f.run.ID)
	case named.Positive != "" && !traits.Binary:
		return fmt.Errorf("run %d predicts a number, so --positive does not apply", f.run.ID)
	}
	if strings.EqualFold(named.Group, quality.AutoGroup) {
		named.Group = ""
	}
	for _, name := range []string{named.Outcome, named.Event, named.Group} {
		if _, found := c.Annotation(name); name != "" && !found {
			return endpoint.Unknown(c, "column", name)
		}
	}
	source := outcome.Source{
		Outcome:  cmp.Or(named.Outcome, trainedOn.Outcome),
		Event:    cmp.Or(named.Event, trainedOn.Event),
		Positive: cmp.Or(named.Positive, trainedOn.Positive),
	}
	f.endpoint = endpoint.Stored(c, source)
	if named.Positive == "" {
		f.doubtCoding()
		return nil
	}
	var doubts []string
	f.endpoint, doubts, err = endpoint.Resolve(c, source)
	for _, text := range doubts {
		f.doubts = append(f.doubts, record.Warning{Topic: "outcome", Text: text})
	}
	return err
}

// strangeClasses lists the values of the patients' yes/no or event column that the training samples never
// had. Nobody can tell which of them means yes, unless the user says.
func (f *forecast) strangeClasses() []string {
	if f.prediction.Settings.NewColumns.Positive != "" {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(f.endpoint.Classes().Values), func(class string) bool {
		return f.trained.endpoint.Classes().Spelling(class) != ""
	})
}

func (f *forecast) doubtCoding() {
	if strange := f.strangeClasses(); len(strange) > 0 {
		f.doubts = append(f.doubts, warningf("outcome", "%s in %s holds %s, which run %d never saw, so the predictions are "+
			"not compared with it; say with --positive which value stands for %q",
			f.endpoint.Classes().Name, f.version, phrase.Few(strange), f.run.ID, f.run.Settings.Positive))
	}
	if f.endpoint.Kind.Traits().Timed && f.endpoint.Column.Name != "" && f.endpoint.Event.Name == "" {
		f.doubts = append(f.doubts, warningf("outcome", "%s has %s but no column %s, so the predictions are not compared "+
			"with it; name the column of events with --event", f.version, f.endpoint.Column.Name, f.run.Settings.Event))
	}
}

// readOutcome gives a patient's outcome only if it can be compared with their prediction.
func (f *forecast) readOutcome(sample string) endpoint.Reading {
	reading := f.endpoint.Read(sample)
	if f.unitsClash() || len(f.strangeClasses()) > 0 || reading.Time < 0 {
		reading.Observed, reading.Time = math.NaN(), math.NaN()
	}
	return reading
}

func (f *forecast) unitsClash() bool {
	theirs, ours := f.endpoint.Column.Unit, f.run.Unit
	return theirs != "" && ours != "" && !strings.EqualFold(theirs, ours)
}
