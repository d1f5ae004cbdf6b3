package page

import (
	"workbench/internal/cohort"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// study is all that is stored about the run on the page.
type study struct {
	stored
	model     stored // the analysis that made a prediction; otherwise the run itself
	inSample  report.Comparison
	views     []record.BlendWeight
	ranking   *record.FeatureRanking
	paths     []record.Path
	guarantee *record.Guarantee
	events    []record.Event
	gallery   figure.Gallery
}

// stored is a run with its data and its main evaluation.
type stored struct {
	report.Subject
	judged  report.Comparison
	version record.Version
	data    cohort.Cohort // without expression values; empty for a random design
}

func newStudy(d report.Dossier) study {
	history := d.History
	if len(history) < 2 { // a history of this run alone would only repeat its errors
		history = nil
	}
	return study{
		stored: newStored(d.Stored, d.Data), model: newStored(d.Model, d.ModelData),
		inSample: d.Comparison(record.InSample), paths: d.Paths, guarantee: d.Guarantee, events: d.Events,
		views:   d.Model.Views(),
		gallery: figure.NewGallery(d.Stored, history).WithRanking(d.Ranking), ranking: d.Ranking,
	}
}

func newStored(s report.Stored, data report.Data) stored {
	return stored{Subject: s.Subject, judged: s.Judged(), version: data.Version, data: data.Cohort}
}

// runs lists the run, after its parent if it has one.
func (s study) runs() []stored {
	if s.Kind == record.KindPrediction {
		return []stored{s.model, s.stored}
	}
	return []stored{s.stored}
}

// datasets lists one run for each version that the page rests on, the training data first.
func (s study) datasets() []stored {
	switch s.Reference() {
	case "":
		return nil
	case s.model.Reference():
		return []stored{s.model}
	}
	return s.runs()
}

func (s stored) pav() report.Row { return s.judged.Row(report.PAV) }
