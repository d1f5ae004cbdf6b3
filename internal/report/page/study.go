package page

import (
	"context"
	"fmt"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// study is all that is stored about the run on the page.
type study struct {
	stored
	model     stored // the analysis that made a prediction; otherwise the run itself
	inSample  report.Comparison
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

func load(ctx context.Context, store *db.Store, run record.Run) (s study, err error) {
	if run.Status != record.Done {
		return s, fmt.Errorf("run %d is %s, so it has no results; `workbench show %[1]d` prints what is known of it", run.ID, run.Status)
	}
	if s.stored, err = loadRun(ctx, store, run); err != nil {
		return s, err
	}
	s.model = s.stored
	switch run.Kind {
	case record.KindAnalysis:
		s.inSample, err = report.Compare(ctx, store, run, record.InSample)
	case record.KindPrediction:
		s.model, err = loadParent(ctx, store, run)
	case record.KindSimulation:
		s.guarantee, err = store.Guarantee(ctx, run.ID)
	}
	if err != nil {
		return s, err
	}
	if s.paths, err = store.Paths(ctx, run.ID, run.MainEvaluation(), ""); err != nil {
		return s, err
	}
	if s.events, err = store.Events(ctx, db.EventFilter{RunID: run.ID}); err != nil {
		return s, err
	}
	s.gallery, err = figure.Load(ctx, store, run)
	return s, err
}

func loadParent(ctx context.Context, store *db.Store, run record.Run) (stored, error) {
	parent, err := store.Run(ctx, run.ParentID)
	if err != nil {
		return stored{}, err
	}
	return loadRun(ctx, store, parent)
}

func loadRun(ctx context.Context, store *db.Store, run record.Run) (s stored, err error) {
	if s.Subject, err = report.Load(ctx, store, run); err != nil {
		return s, err
	}
	if s.judged, err = report.Compare(ctx, store, run, run.MainEvaluation()); err != nil || run.Dataset == "" {
		return s, err
	}
	if s.version, err = store.Version(ctx, run.Reference()); err != nil {
		return s, err
	}
	content, err := store.Content(ctx, s.version)
	if err != nil {
		return s, err
	}
	s.data = content.Cohort
	s.data.Sources, err = store.Sources(ctx, s.version)
	return s, err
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
