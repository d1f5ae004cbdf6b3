// Package page writes a run, a screen or a check of quality as one self-contained HTML page.
package page

import (
	"html/template"
	"io"
	"slices"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// view is what page.html shows.
type view struct {
	Kind    string
	Heading string
	Title   string
	Date    string
	Alerts  []string // why the run may no longer stand
	Cohorts []fact   // only a prediction has two to tell apart

	Summary       summary
	Accuracy      section
	Training      *result   // nil unless the run is a prediction
	Genes         *genes    // nil without a ranking of the features
	Patients      *patients // nil for a simulation
	PatientsFirst bool      // the predictions are what the reader came for
	Tuning        section
	InSample      *result // nil unless the run is an analysis
	Account       []topic // what a model report must state
	Trail         trail
}

// section is tables, and then figures.
type section struct {
	Results  []result
	Pictures []picture
}

// fact is a named statement. One with no text is shown as not recorded.
type fact struct {
	Name, Text string
	Code       string // a command or a digest
	Items      []string
}

type picture struct {
	Title, Caption string
	Cohort         string // whom it is about, on a page that has two cohorts
	SVG            template.HTML
}

func pictureOf(f figure.Figure) picture {
	return picture{Title: f.Title, Caption: f.Caption, SVG: template.HTML(f.SVG())}
}

// Write writes the page of a finished run. If the page cannot be made, it writes nothing.
func Write(w io.Writer, d report.Dossier) error {
	s := newStudy(d)
	v, err := s.view()
	if err != nil {
		return err
	}
	frame := document{Title: v.Title}
	for _, run := range s.runs() {
		frame.Methods = append(append(frame.Methods, run.judged.Methods()...), run.judged.Guess.Method)
	}
	if v.Patients != nil {
		frame.Details = v.Patients.Details
	}
	return render(w, frame, "page.html", v)
}

func (s study) view() (view, error) {
	v := view{
		Kind: string(s.Kind), Heading: s.heading(), Title: s.Title(), Date: readableTime(s.StartedAt),
		Alerts: s.Alerts(), Cohorts: s.cohorts(), Summary: s.summary(),
		Accuracy: section{Results: s.results()}, Training: s.trainingResult(), Genes: s.genes(),
		Patients: s.patients(), PatientsFirst: s.Kind == record.KindPrediction && !s.isValidation(),
		Tuning: section{Results: s.tuningResults()}, InSample: s.inSampleResult(),
		Account: s.account(), Trail: s.trail(),
	}
	if s.isValidation() {
		v.Kind = "validation"
	}
	return v, s.placePictures(&v)
}

// placePictures gives each of the run's figures to the section that it belongs to.
func (s study) placePictures(v *view) error {
	names := s.gallery.Names()
	if s.isValidation() { // how the model did comes before what it predicted
		names = slices.Concat(names[1:], names[:1])
	}
	for _, name := range names {
		f, err := s.gallery.Draw(name)
		if err != nil {
			return err
		}
		drawn := pictureOf(f)
		drawn.Cohort = s.cohortOf(s.stored)
		switch {
		case name == figure.OfFeatures:
			v.Genes.Picture = &drawn
		case figure.IsAboutTuning(name):
			v.Tuning.Pictures = append(v.Tuning.Pictures, drawn)
		case v.Summary.Picture == nil:
			v.Summary.Picture = &drawn
		default:
			v.Accuracy.Pictures = append(v.Accuracy.Pictures, drawn)
		}
	}
	return nil
}
