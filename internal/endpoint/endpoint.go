// Package endpoint reads a study's clinical columns as the outcome and the covariates of a run, and
// guesses which columns a user may want to analyse. It knows how people write such columns; what is then
// done with each kind of outcome is in package outcome.
package endpoint

import (
	"cmp"
	"fmt"
	"math"

	"workbench/internal/cohort"
	"workbench/internal/outcome"
	"workbench/internal/phrase"
)

// Endpoint is the one or two columns that give an outcome.
type Endpoint struct {
	Kind     outcome.Kind
	Column   cohort.Annotation // the number, the class or the time
	Event    cohort.Annotation // whether the time ended in the event; the zero value unless the kind is timed
	Positive string            // the class or event value that counts as 1, as the file spells it

	classes Levels
}

// Reading is one sample's outcome. Absent says why it has none, and then the numbers are NaN.
type Reading struct {
	Observed, Time float64
	Absent         string
}

// The reasons why a sample has no outcome.
const (
	OutcomeMissing   = "the outcome is missing"
	OutcomeNotNumber = "the outcome is not a number"
	EventMissing     = "the event is missing"
)

// Stored returns the endpoint that a run's settings name. A column that the cohort lacks reads as missing.
func Stored(c *cohort.Cohort, source outcome.Source) Endpoint {
	e := Endpoint{Kind: outcome.Number, Positive: source.Positive}
	e.Column, _ = c.Annotation(source.Outcome)
	switch {
	case source.Event != "":
		e.Event, _ = c.Annotation(source.Event)
		e.Kind, e.classes = outcome.Survival, LevelsOf(e.Event, c.Samples)
	case source.Positive != "":
		e.Kind, e.classes = outcome.YesNo, LevelsOf(e.Column, c.Samples)
	}
	return e
}

// Resolve checks a user's flags against a cohort, and settles which value counts as 1. The warnings are
// about that choice.
func Resolve(c *cohort.Cohort, asked outcome.Source) (e Endpoint, warnings []string, err error) {
	e = Stored(c, asked)
	switch {
	case e.Column.Name == "":
		return Endpoint{}, nil, Unknown(c, "outcome", asked.Outcome)
	case asked.Event != "" && e.Event.Name == "":
		return Endpoint{}, nil, Unknown(c, "event column", asked.Event)
	case e.Event.Name == e.Column.Name:
		return Endpoint{}, nil, fmt.Errorf("%q cannot be both the time and the event; give --outcome the column "+
			"of times, and --event the column that says who had the event", e.Column.Name)
	case !e.Kind.Traits().Binary:
		return e, nil, nil
	case asked.Positive != "":
		e.Positive, err = e.classes.find(asked.Positive)
	default:
		e.Positive, warnings, err = evidentEvent(e.classes)
	}
	if err != nil {
		return Endpoint{}, nil, err
	}
	return e, append(warnings, e.classes.thirdValues(e.Positive)...), nil
}

// Unknown is the error for a column that a cohort lacks.
func Unknown(c *cohort.Cohort, role, name string) error {
	if err := c.WhySetAside(name); err != nil {
		return err
	}
	var names []string
	for _, annotation := range c.Annotations {
		names = append(names, annotation.Name)
	}
	return fmt.Errorf("unknown %s %q; choose from: %s; or add one with `workbench ingest --name NAME --outcomes FILE`",
		role, name, cmp.Or(phrase.Nearest(name, names), "(none)"))
}

// Source names the endpoint in the cohort's own spelling.
func (e Endpoint) Source() outcome.Source {
	return outcome.Source{Outcome: e.Column.Name, Event: e.Event.Name, Positive: e.Positive}
}

// HasNumbers reports whether Column holds numbers or times, and not classes.
func (e Endpoint) HasNumbers() bool { return e.Kind.Traits().Timed || !e.Kind.Traits().Binary }

// Classes are the values of the yes/no or event column. A number has none.
func (e Endpoint) Classes() Levels { return e.classes }

// Read returns a sample's outcome.
func (e Endpoint) Read(sample string) Reading {
	absent := func(why string) Reading { return Reading{math.NaN(), math.NaN(), why} }
	traits, cell := e.Kind.Traits(), e.Column.Cell(sample)
	if e.HasNumbers() && !cell.IsNumber() {
		if cell.IsMissing() {
			return absent(OutcomeMissing)
		}
		return absent(OutcomeNotNumber)
	}
	if !traits.Binary {
		return Reading{Observed: cell.Value, Time: math.NaN()}
	}
	class := e.classes.Of(sample)
	switch {
	case class == "" && traits.Timed:
		return absent(EventMissing)
	case class == "":
		return absent(OutcomeMissing)
	}
	reading := Reading{Time: math.NaN()}
	if SameLevel(class, e.Positive) {
		reading.Observed = 1
	}
	if traits.Timed {
		reading.Time = cell.Value
	}
	return reading
}
